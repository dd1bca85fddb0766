"""Parses SSML's XML. Nothing is fetched, and a document cannot define entities."""

import re
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from ...phonetics.languages import primary_language
from ...text.accents import AMERICAN, BRITISH, CASTILIAN, LATIN_AMERICAN
from ...util.checks import check_text
from ...util.errors import InputError
from ...util.limits import MAX_SPOKEN_CHARACTERS, check_limit

_BLANK = re.compile(r"[\s\ufeff]*")
# An XML declaration, a comment or a document type may come first.
_START = re.compile(
    r"(?:<\?.*?\?>\s*|<!--.*?-->\s*)*+<(?:!DOCTYPE\s+(?:\w+:)?speak\b|(?:\w+:)?speak(?:[\s/>]|$))", re.S | re.I
)
_MAX_DEPTH = 100
_CODES = {code: message for message, code in expat.errors.codes.items()}
_ENTITY_ADVICE = "write the character itself, or its number, as in &#160;"


@dataclass(frozen=True)
class Element:
    """`name` and the keys of `attributes` are in small letters. `place` is its line and column, in words."""

    name: str
    attributes: dict[str, str]
    place: str
    content: "list[Element | str]" = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(part if isinstance(part, str) else part.text for part in self.content)

    def required(self, attribute: str, example: str) -> str:
        if not (value := self.attributes.get(attribute, "").strip()):
            raise InputError(f'{self.place}: <{self.name}> has no {attribute}; add one, as in {attribute}="{example}"')
        return value

    def refuse(self, attribute: str, fix: str) -> NoReturn:
        raise InputError(f"{self.place}: {attribute} of <{self.name}> is {self.attributes[attribute][:40]!r}; {fix}")


class Ssml:
    """A text in the Speech Synthesis Markup Language, which `say` takes as it takes a str. `Ssml.parse` makes one."""

    def __init__(self, root: Element) -> None:
        self._root = root

    @classmethod
    def parse(cls, text: str, *, name: str = "the text") -> "Ssml | None":
        """None unless the text begins with `<speak>`. Errors and warnings call it `name`."""
        check_text(text)
        start = len(_BLANK.match(text)[0])  # type: ignore[index]
        if not _START.match(text, start):
            return None
        check_limit(name, "characters", len(text), MAX_SPOKEN_CHARACTERS)
        return cls(_Parser(text, start, name).root())

    @property
    def lang(self) -> str | None:
        """The code of the language that the document states, such as "en"."""
        return primary_language(self._tag) or None

    @property
    def accent(self) -> str | None:
        """The nearest of `LANGUAGE_ACCENTS[lang]`, if the document states a region."""
        lang, _, region = self._tag.partition("-")
        if lang == "en" and region:
            return AMERICAN if region in ("us", "ca") else BRITISH
        return (CASTILIAN if region == "es" else LATIN_AMERICAN) if lang == "es" and region else None

    @property
    def _tag(self) -> str:
        return self._root.attributes.get("xml:lang", "").strip().lower().replace("_", "-")


class _Parser:
    def __init__(self, text: str, start: int, name: str) -> None:
        # XML allows nothing before its declaration, but people indent it.
        skipped = re.split(r"\r\n?|\n", text[:start].replace("\ufeff", ""))
        self._text, self._name = text[start:], name
        self._lines_skipped, self._columns_skipped = len(skipped) - 1, len(skipped[-1])
        self._open = [Element("", {}, name)]
        # Namespaces are not resolved, since Polly's documents use the prefix "amazon" without declaring it.
        self._expat = expat.ParserCreate()
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = lambda name: self._open.pop()
        self._expat.CharacterDataHandler = lambda data: self._open[-1].content.append(data)
        self._expat.buffer_text = True
        self._expat.StartDoctypeDeclHandler = self._doctype
        self._expat.SkippedEntityHandler = lambda name, _: self._fail(f"&{name}; is not XML; {_ENTITY_ADVICE}")

    def root(self) -> Element:
        try:
            # Expat reports half a surrogate pair in its place, as it does a control character.
            self._expat.Parse(re.sub("[\ud800-\udfff]", "\x01", self._text.rstrip()), True)
        except expat.ExpatError as error:
            raise InputError(f"{self._place(error.lineno, error.offset)}: {self._problem(error)}") from None
        return next(part for part in self._open[0].content if isinstance(part, Element))

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open) > _MAX_DEPTH:
            self._fail(f"tags are nested over {_MAX_DEPTH} deep; close some of them")
        lowered = {key.lower(): value for key, value in attributes.items()}
        element = Element(name.lower(), lowered, self._here())
        self._open[-1].content.append(element)
        self._open.append(element)

    def _doctype(self, name: str, system: str | None, public: str | None, has_definitions: int) -> None:
        if has_definitions:
            self._fail("the DOCTYPE has definitions of its own, which are not read; remove it, and write them out")

    def _fail(self, problem: str) -> NoReturn:
        raise InputError(f"{self._here()}: {problem}")

    def _here(self) -> str:
        return self._place(self._expat.CurrentLineNumber, self._expat.CurrentColumnNumber)

    def _place(self, line: int, offset: int) -> str:
        column = offset + 1 + self._columns_skipped * (line == 1)
        return f"{self._name}, line {line + self._lines_skipped}, column {column}"

    def _problem(self, error: expat.ExpatError) -> str:
        errors, cause, element = expat.errors, _CODES.get(error.code), self._open[-1]
        if cause in (errors.XML_ERROR_TAG_MISMATCH, errors.XML_ERROR_NO_ELEMENTS) and element.name:
            opened = element.place.removeprefix(f"{self._name}, ")
            fix = f"add </{element.name}>" + ', or end the tag with "/>"' * (len(self._open) > 2)
            return f"<{element.name}> from {opened} is still open; {fix}"
        if cause == errors.XML_ERROR_UNDEFINED_ENTITY:
            return f"XML has no such entity; {_ENTITY_ADVICE}"
        if cause == errors.XML_ERROR_DUPLICATE_ATTRIBUTE:
            return "this attribute is given twice; remove one"
        if len(self._open) == 1 and self._open[0].content:
            return "there is more after </speak>; put everything inside one <speak>"
        line = re.split(r"\r\n?|\n", self._text)[error.lineno - 1]
        if re.search(r"&#?\w*$", line[: error.offset]):
            return 'an "&" starts no entity; write it as &amp;'
        if line[: error.offset].endswith("<"):
            return 'a "<" starts no tag; write it as &lt;'
        if line[: error.offset].rstrip().endswith("="):
            return 'this value is not in straight quotes; write it as in time="1s"'
        return f"the markup is broken ({cause}); check the tag or the character there"
