"""What each tag of SSML does. docs/reference/speech.md lists them."""

from ...phonetics.languages import primary_language
from ...util.errors import InputError
from ..prosody.emotions import EMOTIONS
from ..prosody.settings import Prosody
from ..script import MARK, MOTION, Cue, Script
from . import say_as, values
from .document import Element, Ssml
from .phoneme import ALPHABETS, phoneme_words
from .words import WordGatherer

_PARAGRAPH_SECONDS = 0.85
_MOST_SILENCE_SECONDS = 3600
_MOST_WARNINGS = 20
_UNSPOKEN = ("desc", "meta", "metadata")
_TRANSPARENT = ("speak", "token", "w")


def script_of(ssml: Ssml, lang: str, prosody: Prosody) -> Script:
    """`prosody` holds wherever the markup does not change it."""
    return _Reader(ssml._root, lang, prosody).script()


class _Reader:
    def __init__(self, root: Element, lang: str, prosody: Prosody) -> None:
        self._root, self._lang, self._base = root, lang, prosody
        self._words = WordGatherer(lang)
        # An empty <emotion/> holds beyond the tags around it, so the emotion is not passed down with the prosody.
        self._emotion = prosody.emotion
        self._is_azure = "xmlns:mstts" in root.attributes
        self._silence = self._pause = 0.0
        self._warnings: dict[str, str] = {}

    def script(self) -> Script:
        self._read(self._root, self._base)
        return self._words.script(list(self._warnings.values()))

    def _read(self, element: Element, prosody: Prosody) -> None:
        # Azure, Polly and we each have a prefix, and no two tags of one name disagree.
        name = element.name.rpartition(":")[2]
        self._check_language(element)
        match name:
            case "p" | "s" | "paragraph" | "sentence":
                seconds = _PARAGRAPH_SECONDS / prosody.rate if name[0] == "p" else 0
                self._words.end_sentence(seconds)
                self._content(element, prosody)
                self._words.end_sentence(seconds)
                return
            case "sub" | "phoneme" | "say-as":
                self._substituted(element, name, prosody)
                return
            case "emotion" | "express-as":
                self._with_emotion(element, name, prosody)
                return
            case _ if name in _UNSPOKEN:
                return
            case "break":
                self._break(element)
            case "emphasis":
                prosody = prosody._replace(emphasis=values.emphasis(element))
            case "prosody":
                prosody = values.changed_prosody(element, prosody, self._base.rate, is_azure=self._is_azure)
                for attribute in sorted(element.attributes.keys() - {"rate", "pitch", "range", "volume"}):
                    self._warn(element, f"{attribute} of <prosody> is not supported, and is left out")
            case "mark" | "bookmark":
                self._words.add_event(Cue(MARK, element.required("name" if name == "mark" else "mark", "here")))
            case "motion":
                self._words.add_event(Cue(MOTION, element.required("name", "wave")))
            case "voice":
                self._is_azure |= element.attributes.get("name", "").endswith("Neural")
                self._warn(element, "<voice> does not change the voice, so the chosen one speaks")
            case "audio" | "lexicon":
                self._warn(element, f"<{name}> names a file, which is not opened")
            case _ if name not in (*_TRANSPARENT, "lang"):
                self._warn(element, f"<{element.name}> is not supported, so only its text is spoken")
        self._content(element, prosody)

    def _content(self, element: Element, prosody: Prosody) -> None:
        for part in element.content:
            if isinstance(part, Element):
                self._read(part, prosody)
            else:
                self._words.add_text(part, prosody._replace(emotion=self._emotion))
                self._pause *= not any(map(str.isalnum, part))

    def _break(self, element: Element) -> None:
        seconds = values.break_seconds(element)
        self._pause, self._silence = self._pause + seconds, self._silence + seconds
        if self._pause > values.LONGEST_BREAK or self._silence > _MOST_SILENCE_SECONDS:
            limits = f"{values.LONGEST_BREAK} seconds in one place, or {_MOST_SILENCE_SECONDS} in all"
            raise InputError(f"{element.place}: the breaks add up to over {limits}; shorten them, or split the text")
        self._words.add_event(seconds)

    def _with_emotion(self, element: Element, name: str, prosody: Prosody) -> None:
        attributes = ("name", "intensity") if name == "emotion" else ("style", "styledegree")
        is_ours = element.name in ("emotion", "avatar:emotion")
        outer, emotion = self._emotion, None
        if is_ours or attributes[0] in element.attributes:
            emotion = values.emotion(element, *attributes)
        if emotion is None and is_ours:
            element.refuse("name", f"give one of {', '.join(EMOTIONS)}")
        if emotion is None:
            style = element.attributes.get(attributes[0], "")[:40]
            self._warn(element, f"the style {style!r} of <{element.name}> is not supported, and is left out")
        self._emotion = emotion or outer
        self._content(element, prosody)
        if element.text.strip():
            self._emotion = outer

    def _substituted(self, element: Element, name: str, prosody: Prosody) -> None:
        kind = element.required("interpret-as", "characters").lower() if name == "say-as" else ""
        if kind in ("expletive", "bleep"):
            self._content(element, prosody._replace(gain=0))
        elif (parts := self._parts(element, name, kind)) is None:
            self._content(element, prosody)
        else:
            self._cues_within(element, prosody)
            self._words.add_substituted(element.text, parts, prosody._replace(emotion=self._emotion))
            self._pause *= not parts

    def _parts(self, element: Element, name: str, kind: str) -> say_as.Parts | None:
        """None where the text is read as usual."""
        text = element.text.strip()
        if name == "sub":
            return [] if element.attributes.get("alias") == "" else [*element.required("alias", "Doctor").split()]
        if name == "phoneme":
            if not text:
                raise InputError(f"{element.place}: <phoneme> has no text; write the word in it, for the captions")
            if (alphabet := element.attributes.get("alphabet", "ipa").strip().lower()) in ALPHABETS:
                return [*phoneme_words(element, alphabet, self._lang)]
            self._warn(element, f"the alphabet {alphabet[:40]!r} is not supported, so the word is read as usual")
        elif kind in say_as.READERS and text:
            form = element.attributes.get("format", "").strip().lower()
            if (parts := say_as.READERS[kind](text, form, self._lang)) is not None:
                return parts
            self._warn(element, f"{text[:40]!r} cannot be read as {kind}, so it is read as usual")
        elif text and kind not in say_as.READ_AS_USUAL:
            self._warn(element, f"interpret-as={kind[:40]!r} is not supported, so the text is read as usual")
        return None

    def _cues_within(self, element: Element, prosody: Prosody) -> None:
        """Text that is replaced is said as a whole, so an empty tag inside it comes before it."""
        for part in element.content:
            if isinstance(part, Element) and part.text.strip():
                self._warn(part, f"<{part.name}> has no effect inside <{element.name}>, so put it around that")
                self._cues_within(part, prosody)
            elif isinstance(part, Element):
                self._read(part, prosody)

    def _check_language(self, element: Element) -> None:
        tag = element.attributes.get("xml:lang", "").strip()
        if tag and primary_language(tag) != self._lang:
            self._warn(element, f"xml:lang is {tag[:40]!r}, but the voice reads it as {self._lang!r}")

    def _warn(self, element: Element, problem: str) -> None:
        """Each problem is told once, at its first place."""
        if len(self._warnings) < _MOST_WARNINGS:
            self._warnings.setdefault(problem, f"{element.place}: {problem}")
