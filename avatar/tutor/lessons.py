"""What the trainer teaches: the sentences of each lesson, and a tip on how each sound is made."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import visemes
from visemes.phonetics.languages import SCORED_LANGUAGES
from visemes.util import jsonio

from .. import resources

LANGUAGES = SCORED_LANGUAGES
MAX_CHARACTERS = 300
MAX_SENTENCES = 10_000
_RECORDINGS = {".aac", ".aif", ".aiff", ".flac", ".m4a", ".mov", ".mp3", ".mp4", ".ogg", ".opus", ".wav", ".webm"}


@dataclass(frozen=True)
class Sentence:
    text: str
    sounds: tuple[str, ...] = ()  # that it was written to train
    pair: tuple[str, ...] = ()  # two of its words that differ in one sound
    is_teachers: bool = False
    recording: Path | None = None  # of a native speaker


@dataclass(frozen=True)
class Lesson:
    lang: str
    sentences: tuple[Sentence, ...]
    reference: Path | None = None  # the teacher's matrix, from `avatar reference`
    problems: tuple[str, ...] = ()  # with the teacher's files, which are then left out

    def recording_of(self, text: str) -> Path | None:
        return next((it.recording for it in self.sentences if _key(it.text) == _key(text)), None)


def check_language(lang: object) -> str:
    if not isinstance(lang, str) or lang not in LANGUAGES:
        raise visemes.InputError(f"lang must be one of {', '.join(LANGUAGES)}.")
    return lang


def tidy(text: str) -> str:
    """One line, without control characters, and the same however its accents were typed."""
    kept = "".join(it for it in text if it.isspace() or unicodedata.category(it) not in ("Cc", "Cs"))
    return " ".join(unicodedata.normalize("NFC", kept).split())


def check_text(text: object) -> str:
    """The sentence as it is scored and stored."""
    if not isinstance(text, str) or not any(map(str.isalnum, text)):
        raise visemes.InputError("The text has no words. Type a word or a sentence.")
    if len(line := tidy(text)) > MAX_CHARACTERS:
        raise visemes.InputError(f"The text is over the limit of {MAX_CHARACTERS} characters. Practise it in parts.")
    return line


def load_lesson(lang: str, *, data_dir: Path | None = None) -> Lesson:
    """The teacher's sentences, from `data_dir`/lessons/`lang`, come first."""
    rows = _shipped(check_language(lang), "avatar-lesson")["sentences"]
    ours = {_key(row["text"]): Sentence(row["text"], tuple(row["sounds"]), tuple(row["pair"])) for row in rows}
    if data_dir is None:
        return Lesson(lang, tuple(ours.values()))
    folder = data_dir / "lessons" / lang
    problems: list[str] = []
    theirs: dict[str, Sentence] = {}
    for count, sentence in enumerate(_teachers_sentences(folder, problems)):
        if count == MAX_SENTENCES:
            problems.append(f"{folder}: has over {MAX_SENTENCES:,} sentences, and the rest are left out; remove some")
            break
        key = _key(sentence.text)
        known = ours if key in ours else theirs
        first = known.setdefault(key, sentence)
        known[key] = replace(first, recording=first.recording or sentence.recording)
    reference = folder / "reference.json"
    sentences = (*theirs.values(), *ours.values())
    return Lesson(lang, sentences, reference if reference.is_file() else None, tuple(dict.fromkeys(problems)))


def _teachers_sentences(folder: Path, problems: list[str]) -> Iterator[Sentence]:
    # macOS leaves a hidden twin beside each file that it copies to a USB stick.
    files = [path for path in sorted(folder.rglob("*")) if not path.name.startswith(".") and path.is_file()]
    recordings = {path.with_suffix(""): path for path in files if path.suffix.lower() in _RECORDINGS}
    scripts = [path for path in files if path.suffix.lower() == ".txt"]
    for stem in sorted(recordings.keys() - {path.with_suffix("") for path in scripts}):
        problems.append(f"{recordings[stem]}: has no sentence; write {stem.name}.txt beside it")
    for path in scripts:
        try:
            script = visemes.formats.read_script(path)
        except visemes.InputError as error:
            problems.append(str(error))
            continue
        recording = recordings.get(path.with_suffix(""))
        for text in filter(None, map(tidy, [script] if recording else script.splitlines())):
            if len(text) > MAX_CHARACTERS:
                problems.append(f"{path}: has a sentence of over {MAX_CHARACTERS} characters; cut it")
            else:
                yield Sentence(text, is_teachers=True, recording=recording)


def _key(text: str) -> str:
    """A transcript may differ from its sentence in capitals and punctuation."""
    return " ".join("".join(it if it.isalnum() else " " for it in tidy(text).casefold()).split())


def _shipped(name: str, kind: str) -> Any:
    """A JSON file of assets/lessons."""
    path = resources.asset(f"lessons/{name}.json")
    document = jsonio.decode(path.read_bytes())
    if (document["format"], document["version"]) != (kind, 1):
        raise visemes.InputError(f"{path}: is not version 1 of {kind}; install talking-avatar again")
    return document


@dataclass(frozen=True)
class Tip:
    example: str  # a word that has the sound, or empty if the language lacks it
    how: str


def load_tips(lang: str) -> dict[str, Tip]:
    """By IPA symbol. Other languages' sounds are there too, since a learner may be heard to make them."""
    check_language(lang)
    document = _shipped("tips", "avatar-tips")
    own = document["languages"][lang]
    return {phone: Tip(own["examples"].get(phone, ""), how) for phone, how in (document["tips"] | own["tips"]).items()}
