"""The user's own pronunciations. docs/reference/speech.md describes the file."""

import os
import re
from typing import NamedTuple

from ..phonetics.phones import VOWELS, from_arpabet
from ..util.errors import InputError
from ..util.limits import MAX_LINES, check_limit
from ..util.storage.text_files import read_text
from . import cmudict, espeak, ipa
from .pronunciation import Pronunciation, as_ipa, from_sounds, with_usual_stress
from .tokens import token_of

FORMAT, VERSION = "visemes-lexicon", 1
_HEADER = re.compile(rf"#\s*{FORMAT}\s+(\S+)", re.IGNORECASE)
_COMMENT = re.compile(r"^(#(?!\w+\s*=)|;;;).*|\s#(\s.*|$)")
_IPA_LETTER = re.compile("[\u0250-\u02af\u02c8\u02cc\u02d0θðŋ]")
_LONGEST_LINE = 1000


class _Entry(NamedTuple):
    text: str
    is_ipa: bool
    lang: str | None


class Lexicon:
    """Pronunciations that take the place of the built-in ones. `Lexicon.load` reads them from a file."""

    def __init__(self) -> None:
        self._entries: dict[str, list[_Entry]] = {}

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Lexicon":
        lexicon, lang, text = cls(), None, read_text(path)
        check_limit(path, "lines", text.count("\n"), MAX_LINES)
        for number, line in enumerate(map(str.strip, text.split("\n")), 1):
            where = f"{path}, line {number}"
            check_limit(where, "characters", len(line), _LONGEST_LINE)
            if (header := _HEADER.match(line)) and header[1] != str(VERSION):
                raise InputError(
                    f"{where}: a version {header[1]} lexicon, and this reads {VERSION}; upgrade talking-avatar"
                )
            line = _COMMENT.sub("", line).strip()
            if section := re.fullmatch(r"\[\s*(\S+)\s*\]", line):
                lang = section[1].lower()
                try:
                    espeak.voice_for(lang)
                except InputError:
                    raise InputError(f"{where}: {line} is not a language; use a code such as [en] or [es]") from None
            elif line:
                word, entry = _parse(line, lang, where)
                lexicon._entries.setdefault(word, []).append(entry)
        return lexicon

    def _look_up(self, word: str, lang: str) -> list[Pronunciation | str]:
        """A string is a respelling. Entries for the language hide those for every language."""
        entries = self._entries.get(word, [])
        entries = [entry for entry in entries if entry.lang == lang] or [e for e in entries if e.lang is None]
        found = [_from_ipa(entry.text, lang) if entry.is_ipa else entry.text for entry in entries]
        # An entry for every language may have only sounds that this one drops, such as /h/ in Italian.
        return [entry for entry in found if isinstance(entry, str) or entry.phones]


def _parse(line: str, lang: str | None, where: str) -> tuple[str, _Entry]:
    separator = next((mark for mark in "=\t" if mark in line), " ")
    written, _, said = map(str.strip, line.partition(separator))
    # CMUdict numbers its variants: "read(2)".
    word = token_of(re.sub(r"\(\d+\)$", "", written)).core
    if len(written.split()) > 1:
        raise InputError(f"{where}: {written!r} is more than one word; give each word its own line")
    if not word or not token_of(said).core:
        raise InputError(f"{where}: {line!r} lacks a word or its sound; write it like `Nguyen = win`")
    labels = said.split()
    if all(map(from_arpabet, labels)) and any(from_arpabet(label) in VOWELS for label in labels) and len(said) > 2:
        return word, _Entry(as_ipa(cmudict.from_labels(labels)), True, lang)
    if len(labels) > 1 and any(label[-1] in "012" and from_arpabet(label.upper()) for label in labels):
        wrong = next(label for label in labels if not from_arpabet(label))
        raise InputError(f"{where}: {wrong!r} is not ARPAbet; use CMUdict's labels in capitals, such as `JH IH1 F`")
    if said[0] not in "/[" and not _IPA_LETTER.search(said):
        return word, _Entry(said, False, lang)
    sounds, unknown = ipa.parse(said.strip("/[]"), lang or "en")
    if unknown or not sounds:
        raise InputError(f"{where}: {unknown or said!r} is no IPA sound known here; write the nearest, or respell it")
    return word, _Entry(said.strip("/[]"), True, lang)


def _from_ipa(text: str, lang: str) -> Pronunciation:
    return from_sounds(with_usual_stress(ipa.parse(text, lang)[0], lang))
