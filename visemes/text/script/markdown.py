"""Removes Markdown. Parsers give no positions within a line, which the words' numbers need, so this uses patterns."""

import re

from .edits import EditedText

# A pause that the layout calls for and no punctuation shows. They are control characters, which are never said.
FULL_STOP, COMMA = "\x01", "\x02"

_FRONT_MATTER = re.compile(r"\A\ufeff?---\n(?:[\w-]+:.*\n(?:[ \t-].*\n)*){1,50}---$", re.M)
_CODE_BLOCK = re.compile(r"^[ \t]*(```|~~~)[\w+#-]+[ \t]*\n(?:(?![ \t]*\1).*\n)*[ \t]*\1", re.M)
_FENCE = re.compile(r"^[ \t]*(?:```+|~~~+)[\w+#-]*[ \t]*$", re.M)
_TABLE_RULE = re.compile(r"^[ \t]*\|?(?: ?:?-+:? ?\|)+(?: ?:?-+:? ?)?[ \t]*$", re.M)
_RULE = re.compile(r"^[ \t]*([-*_=])(?: ?\1){2,}[ \t]*$", re.M)
_DEFINITION = re.compile(r"^ {0,3}\[[^\]\n^]{1,99}\]: +<?(?:https?:|www\.|[/#.])\S*(?: +[\"'(].*)?$", re.M)
_QUOTE = re.compile(r"^[ \t]*(?:>(?! ?[\d=]) ?)+", re.M)
_HEADING = re.compile(r"^ {0,3}(?:#{1,6} |#{2,6}(?=[^\W\d]))(?P<kept>.*?)(?: #+)?$", re.M)
_TABLE_ROW = re.compile(r"^[ \t]*\|(?P<kept>.*)\|[ \t]*$", re.M)
_ITEM = re.compile(r"^[ \t]*(?:[-*+•‣◦▪] |\d{1,2}[.)] (?![a-z]))", re.M)
_BULLET = re.compile(r"^[ \t]*(?:[-*+] \[[ xX]\]|[*+•‣◦▪](?= +\D)|\*(?= ))", re.M)
_ITEM_NUMBER = re.compile(r"^[ \t]*(\d{1,2}[.)]) (?![a-z])", re.M)

_TARGET = r"\((?:[^()\s]|\([^()\s]{0,200}\)){1,2000}(?: +\"[^\"\n]{0,200}\")?\)"
_IMAGE = re.compile(rf"!\[[^\[\]\n]{{0,500}}\]{_TARGET}")
_FOOTNOTE = re.compile(rf"\[\^[\w-]{{1,30}}\]:?|\[\[?\d{{1,3}}\]?\]{_TARGET}|【[^】\n]{{1,60}}】")
_LINK = re.compile(rf"\[(?P<kept>[^\[\]]{{1,500}})\]{_TARGET}")
_REFERENCE_LINK = re.compile(r"\[(?P<kept>[^\[\]=/\n]{1,500})\]\[(?P<label>[\w -]{0,50})\]")
_AUTOLINK = re.compile(r"<(?P<kept>https?://[^\s<>]+|[\w.+-]+@[\w.-]+)>")
_CODE = re.compile(r"(?<![\w`])(`{1,3})(?P<kept>[^`\n]{1,500})\1(?![\w`])")
_EMPHASIS = re.compile(
    r"(?<![\w*\\])(\*{1,3}|_{1,3}|~~|==)(?![\s*_~=])(?P<kept>(?:(?!\1|\n\n)[\s\S]){1,1000})(?<![\s\\])\1(?![\d*_])"
    r"(?:(?<=[*~=])|(?!\w))"
)
_ESCAPE = re.compile(r"\\(?=[*_#`\[\]()!.+~>$\"'{}-])|\\$", re.M)
_SHORTCODE = re.compile(r"(?<!\S):[a-z][a-z0-9_+]{1,30}:(?!\w)")


def remove_blocks(script: EditedText) -> None:
    """A block of code in a named language is not read out."""
    for pattern in (_FRONT_MATTER, _CODE_BLOCK, _FENCE, _TABLE_RULE, _RULE, _DEFINITION, _QUOTE):
        script.replace(pattern)
    script.unwrap(_HEADING, FULL_STOP)
    rows = _TABLE_ROW.search(script.text)
    script.unwrap(_TABLE_ROW, FULL_STOP)
    if rows:
        script.replace(re.compile(r"\|"), f"{COMMA} ")


def remove_links(script: EditedText) -> None:
    """The text of a link is said, and its address is not."""
    labels = {line[line.index("[") + 1 : line.index("]")].lower() for line in _DEFINITION.findall(script.text)}
    script.replace(_IMAGE)
    script.replace(_FOOTNOTE)
    script.unwrap(_LINK)
    script.unwrap(_AUTOLINK)
    if any((link["label"] or link["kept"]).lower() in labels for link in _REFERENCE_LINK.finditer(script.text)):
        script.unwrap(_REFERENCE_LINK)


def remove_emphasis(script: EditedText) -> None:
    script.unwrap(_CODE)
    # Twice, for italics within bold.
    script.unwrap(_EMPHASIS)
    script.unwrap(_EMPHASIS)
    script.replace(_ESCAPE)
    script.replace(_SHORTCODE)


def is_item(line: str) -> bool:
    return _ITEM.match(line) is not None


def remove_bullets(script: EditedText) -> None:
    """An item's number is said. A dash stays, since it also marks a change of speaker in captions."""
    script.replace(re.compile(rf"(?<=\S)[ \t]*\n(?={_ITEM.pattern[1:]})"), f"{FULL_STOP}\n")
    for number in _ITEM_NUMBER.finditer(script.text):
        script.doubt(*number.span(1), said=True)
    script.replace(_BULLET)
