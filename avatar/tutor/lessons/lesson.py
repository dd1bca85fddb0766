"""The sentences of each lesson: a teacher's, and the shipped ones."""

import os
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from ..texts import check_accent, check_language, sentence_key
from .shipped import for_accent, shipped
from .teacher_files import REFERENCE, Fault, read_folder

MAX_SENTENCES = 10_000


@dataclass(frozen=True)
class Sentence:
    text: str
    sounds: tuple[str, ...] = ()  # that it was written to train
    pair: tuple[str, ...] = ()  # two of its words that differ in one sound
    is_teachers: bool = False
    recording: Path | None = None  # of a native speaker
    other_recordings: tuple[Path, ...] = ()

    @property
    def recordings(self) -> tuple[Path, ...]:
        return (self.recording, *self.other_recordings) if self.recording else ()


@dataclass(frozen=True)
class Lesson:
    lang: str
    sentences: tuple[Sentence, ...]
    reference: Path | None = None  # the teacher's matrix, from `avatar reference`
    problems: tuple[str, ...] = ()  # with the teacher's files, which are then left out
    faults: tuple[Fault, ...] = ()  # the same, each with its path and cause

    def find(self, text: str) -> Sentence | None:
        """The sentence with this text, ignoring capitals and punctuation."""
        return self._by_key.get(sentence_key(text))

    def recording_of(self, text: str) -> Path | None:
        return found.recording if (found := self.find(text)) else None

    @cached_property
    def _by_key(self) -> dict[str, Sentence]:
        return {sentence_key(it.text): it for it in reversed(self.sentences)}


def load_lesson(lang: str, *, data_dir: Path | None = None, accent: str | None = None) -> Lesson:
    """The teacher's sentences, from `data_dir`/lessons/`lang`, come first.

    Shipped sentences that train a sound which `accent` lacks are left out.
    """
    rows = for_accent(shipped(check_language(lang), "avatar-lesson")["sentences"], check_accent(accent, lang))
    ours = {sentence_key(row["text"]): Sentence(row["text"], tuple(row["sounds"]), tuple(row["pair"])) for row in rows}
    if data_dir is None:
        return Lesson(lang, tuple(ours.values()))
    folder = data_dir / "lessons" / lang
    faults: list[Fault] = []
    theirs: dict[str, Sentence] = {}
    for count, (text, recordings) in enumerate(read_folder(folder, faults)):
        if count == MAX_SENTENCES:
            detail = f"has over {MAX_SENTENCES:,} sentences, and the rest are left out; remove some"
            faults.append(Fault(folder, "many-sentences", detail))
            break
        key = sentence_key(text)
        known = ours if key in ours else theirs
        sentence = known.setdefault(key, Sentence(text, is_teachers=True))
        if every := (*sentence.recordings, *recordings):
            known[key] = replace(sentence, recording=every[0], other_recordings=every[1:])
    reference, distinct = folder / REFERENCE, tuple(dict.fromkeys(faults))
    found = reference if os.path.isfile(reference) else None  # noqa: PTH113 (Path.is_file may raise PermissionError)
    return Lesson(lang, (*theirs.values(), *ours.values()), found, tuple(map(str, distinct)), distinct)
