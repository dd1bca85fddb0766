"""Removes speakers' labels and notes whose turn each starts. It leaves the colons of ordinary prose."""

import html
import re
from collections import Counter
from typing import NamedTuple

from .. import cmudict
from .edits import Edit, EditedText
from .markdown import COMMA, FULL_STOP, is_item
from .vocabulary import CUES, HEADINGS, PERSONAL, ROLES, is_given_name

_NAME = r"(?P<name>[^\W\d_][\w.'’-]{0,24}(?:,? [\w.'’#&-]{1,24}){0,4})"
_NOTE = r"(?: ?[(\[][^()\[\]\n]{1,60}[)\]]){0,2}"
_LABEL = re.compile(
    rf"(?:^[ \t]*(?:[-–—•*] |\[[\d:.]{{4,12}}\] |\d\d?:\d\d(?::\d\d)? )?|(?P<inline>(?<=[.!?…]) ))"
    rf"(?P<label>\[?{_NAME}\]?{_NOTE}(?: ?:|(?<=[A-ZÁÉÍÓÚÑ]{{3}})\.?(?:—|\.-| [-–—](?= ))))(?=\s|$|[A-Z¿¡])",
    re.M,
)
_SCREENPLAY_NAME = re.compile(rf"^[ \t]*(?P<label>@?{_NAME}{_NOTE})[ \t]*\n(?=[ \t]*\S)", re.M)
# WebVTT's tag. Within a line it must be followed by a sentence, since `a <v and b> c` is not one.
_VOICE = re.compile(r"(?:^[ \t]*|(?=<v[^<>\n]{2,99}>[A-Z¿¡]))(<v(?:\.[\w.-]+)?(?: +([^<>\n]{1,200}))?>)", re.M)
_BRACKETED_NAME = re.compile(rf"^[ \t]*(?P<label>\[{_NAME}\]) (?=\S)", re.M)
_SENTENCE = re.compile(rf"[\s{COMMA}\"'“‘«.…—]*(?:[(\[*¿¡]|(?P<letter>\w))")
_PARTICLES = frozenset(["of", "the", "de", "del", "la", "el", "van", "von", "and", "y", "eta", "&"])
_ABSTRACT_NOUN = re.compile(r"\w{3,}(?:tions?|sions?|ity|ness|ments?|ing|ly|ance|ence|ción|ciones|dad|mente|tasuna)")


class _Label(NamedTuple):
    start: int
    end: int
    name: str
    speech: str
    is_inline: bool
    is_listed: bool

    @property
    def words(self) -> list[str]:
        return re.findall(r"[^\W\d_]+", self.name.lower())

    @property
    def is_person(self) -> bool:
        words = self.words
        return words[0] in ROLES or words[-1] in ROLES or is_given_name(words[0])

    @property
    def has_sentence(self) -> bool:
        start = _SENTENCE.match(self.speech)
        ends = re.search(r"[.!?…—][\"'”’»)\]*]*$|[.!?…] ", self.speech.rstrip())
        return bool(start and not re.match(r"\d", first := start["letter"] or "") and not first.islower() and ends)


def remove_voices(script: EditedText) -> None:
    voices = list(_VOICE.finditer(script.text))
    for voice in voices:
        script.start_turn(voice.start(1), html.unescape(voice[2] or ""))
    script.apply(Edit(*voice.span(1)) for voice in voices)


def remove_labels(script: EditedText) -> None:
    labels = [label for label in _labels(script.text) if _may_be_name(label)]
    counts = Counter(label.name.lower() for label in labels if label.has_sentence and not label.is_listed)
    shouted = script.text.isupper()
    sure = {label for label in labels if _is_sure(label, counts[label.name.lower()], shouted)}
    in_dialogue = any(not label.is_inline for label in sure)
    likely = {it for it in labels if _is_likely(it, counts, in_dialogue=in_dialogue, shouted=shouted)}
    # Several unknown names, with nobody who addresses anyone, are more often a list of places or products.
    if script.lang == "en" and (len(labels) == 1 or any(not label.is_inline for label in likely)):
        likely |= {it for it in labels if it.has_sentence and not it.is_listed and _is_proper_name(it)}
    has_voices = bool(script.turns)
    for label in _bracketed_names(script.text):
        script.start_turn(label.start, label.name)
    edits = []
    for label in labels:
        if label.is_inline and not (in_dialogue and (label in sure or label.name.isupper())):
            continue
        is_speaker = label in sure or label in likely
        if not (label in sure and label.name.isupper()):
            script.doubt(label.start, label.end, said=not is_speaker)
        may_be_speaker = is_speaker or script.word_at(label.start) in script.maybe_unsaid
        if label in sure or (may_be_speaker and not has_voices):
            script.start_turn(label.start, label.name.removesuffix("."))
        if is_speaker:
            edits.append(Edit(label.start, label.end, f"{FULL_STOP} "))
    script.apply(edits)


def _labels(text: str) -> list[_Label]:
    found = []
    for match in _LABEL.finditer(text):
        speech = text[match.end() : match.end() + 500].lstrip().partition("\n")[0]
        found.append(_Label(*match.span("label"), match["name"], speech, bool(match["inline"]), is_item(match[0])))
    # A screenplay has the name on a line of its own, in capitals, which a heading may have too.
    alone = [match for match in _SCREENPLAY_NAME.finditer(text) if match["name"].isupper()]
    counts = Counter(match["name"] for match in alone)
    for match in alone:
        speech = text[match.end() : match.end() + 500].partition("\n")[0].strip()
        label = _Label(*match.span("label"), match["name"], f"{speech}.", False, False)
        is_cue = label.is_person or counts[label.name] > 1 or speech[0] == "(" or match["label"].endswith(")")
        if is_cue and not speech.isupper() and not label.name.endswith("."):
            found.append(label)
    return found


def _bracketed_names(text: str) -> list[_Label]:
    """As in "[Ana] Hello". They are removed later with the directions, which are written the same way."""
    labels = [_Label(*it.span("label"), it["name"], "…", False, False) for it in _BRACKETED_NAME.finditer(text)]
    names = [label for label in labels if _may_be_name(label) and CUES.isdisjoint(label.words)]
    if not any(label.is_person for label in names):
        return []
    # An ordinary word that comes once is a sound, as in "[Thunder] Run!".
    counts = Counter(label.name for label in names)
    return [
        label
        for label in names
        if label.is_person
        or counts[label.name] > 1
        or len(label.name.split()) > 1
        or _is_proper_name(label._replace(name=label.name.title()))
    ]


def _may_be_name(label: _Label) -> bool:
    words = label.words
    if not label.speech or (words[0] in HEADINGS and words[-1] not in ROLES) or words[0] in PERSONAL - ROLES:
        return False
    if words[-1] in HEADINGS and len(words) > 1:
        return False
    capitalised = all(not word[0].islower() or word in _PARTICLES for word in label.name.split())
    is_role = len(words) == 1 or (len(words) == 2 and not label.name[0].islower() and words[0] not in _PARTICLES)
    return (capitalised and not label.name[0].islower()) or (is_role and words[-1] in ROLES)


def _is_proper_name(label: _Label) -> bool:
    """The dictionary has both names and words, but only a word comes with inflections."""
    if not label.name.isalpha() or not label.name.istitle() or _ABSTRACT_NOUN.fullmatch(word := label.words[0]):
        return False
    stems = {word, word[:-1], word[:-2]} if word.endswith(("e", "y", "s", "ed")) else {word}
    forms = (stem + ending for stem in stems for ending in ("s", "es", "ies", "ed", "ing", "ly") if len(stem) > 2)
    return len(word) > 2 and not any(form != word and cmudict.look_up(form) for form in forms)


def _is_sure(label: _Label, count: int, shouted: bool) -> bool:
    if label.is_listed and not label.name.isupper():
        return False
    in_capitals = label.name.isupper() and not shouted
    return (label.is_person and (in_capitals or label.has_sentence)) or (count > 1 and label.has_sentence)


def _is_likely(label: _Label, counts: Counter[str], *, in_dialogue: bool, shouted: bool) -> bool:
    """The name is not a known one, or what follows is not a whole sentence."""
    addresses = not PERSONAL.isdisjoint(re.findall(r"\w+", label.speech.lower())) or bool({*"!?"} & {*label.speech})
    if label.is_listed:
        return label.is_person and addresses
    if label.is_person:
        return addresses or in_dialogue or label.speech[0].isupper()
    if in_dialogue and label.name.isupper() and not shouted and label.speech[0].isalpha():
        return True
    if not label.has_sentence or _ABSTRACT_NOUN.fullmatch(label.words[-1]):
        return False
    if len(label.name) == 1:
        return len(counts) > 1 or addresses
    # Three capitals are more often an abbreviation than a name.
    return in_dialogue or addresses or (label.name.isupper() and not shouted and len(label.name) > 3)
