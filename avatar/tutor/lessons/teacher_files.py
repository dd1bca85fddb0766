"""Reads a teacher's folder of sentences and recordings, and names each file that cannot be used."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import visemes

from ...inputs import AUDIO_SUFFIXES
from ..texts import LANGUAGES, MAX_CHARACTERS, has_words, name_key, natural_order, tidy

REFERENCE = "reference.json"
# What systems and editors leave beside a person's files.
_SYSTEM_NAMES, _SYSTEM_PREFIXES = {"thumbs.db", "desktop.ini", "__macosx"}, (".", "~$")
_LIST_MARK = re.compile(r"^(?:\d{1,3}(?:\.-?|\))|[-*•·–]) ", re.MULTILINE)

Cause = Literal[
    "misplaced",
    "unknown-kind",
    "unreadable",
    "bad-text",
    "long-sentence",
    "many-sentences",
    "no-sentence",
    "bad-recording",
    "other-sentence",
    "bad-reference",
]


@dataclass(frozen=True)
class Fault:
    """A file, or a part of one, that is left out. `detail` gives the cause and the fix in English."""

    path: Path
    cause: Cause
    detail: str

    @classmethod
    def of(cls, path: Path, cause: Cause, error: Exception) -> "Fault":
        return cls(path, cause, str(error).removeprefix(f"{path}: "))

    def __str__(self) -> str:
        return f"{self.path}: {self.detail}"


def read_folder(folder: Path, faults: list[Fault]) -> Iterator[tuple[str, list[Path]]]:
    """Each sentence with its recordings, in the natural order of the files. Adds to `faults` on the way."""
    faults += _misplaced(folder.parent)
    scripts: list[Path] = []
    recordings: dict[tuple[Path, str], list[Path]] = defaultdict(list)
    for path in _files(folder, faults):
        if path.suffix.lower() == ".txt":
            scripts.append(path)
        elif path.suffix.lower() in AUDIO_SUFFIXES:
            recordings[_stem(path)].append(path)
        elif path != folder / REFERENCE:
            fix = "save sentences as .txt, and recordings as .wav or .mp3"
            faults.append(Fault(path, "unknown-kind", f"is not a kind of file that a lesson uses; {fix}"))
    stems = set(map(_stem, scripts))
    for path in (path for stem, paths in recordings.items() if stem not in stems for path in paths):
        faults.append(Fault(path, "no-sentence", f"has no sentence; write {path.stem}.txt beside it"))
    for path in scripts:
        said = recordings.get(_stem(path), [])
        yield from ((text, said) for text in _sentences(path, faults, is_recorded=bool(said)))


def _sentences(path: Path, faults: list[Fault], *, is_recorded: bool) -> Iterator[str]:
    try:
        script = visemes.formats.read_script(path)
    except visemes.InputError as error:
        faults.append(Fault.of(path, "bad-text", error))
        return
    # List markers are removed only if there are several, since one line that starts with "1." may hold a Basque
    # ordinal.
    if not is_recorded and len(_LIST_MARK.findall(script)) > 1:
        script = _LIST_MARK.sub("", script)
    # A line without words, such as "---", only lays the file out.
    for text in filter(has_words, map(tidy, [script] if is_recorded else script.splitlines())):
        if len(text) > MAX_CHARACTERS:
            faults.append(Fault(path, "long-sentence", f"has a sentence of over {MAX_CHARACTERS} characters; cut it"))
        else:
            yield text


def _misplaced(lessons: Path) -> list[Fault]:
    if not os.path.isdir(lessons):  # noqa: PTH112 (Path.is_dir raises where permission is lacking)
        return []
    faults: list[Fault] = []
    places = [lessons / lang for lang in LANGUAGES]
    detail = f"is outside the languages' folders; move it into {', '.join(f'lessons/{it}' for it in LANGUAGES)}"
    for path in _entries(lessons, faults):
        # Where the file system ignores capitals, "ES" is the folder "es".
        if not any(place.is_dir() and path.is_dir() and place.samefile(path) for place in places):
            faults.append(Fault(path, "misplaced", detail))
    return faults


def _files(folder: Path, faults: list[Fault], above: tuple[Path, ...] = ()) -> Iterator[Path]:
    """`above` has the folders that led here, since a link may lead back to one of them."""
    if (here := folder.resolve()) in above:
        return
    for path in _entries(folder, faults):
        if os.path.isdir(path):  # noqa: PTH112
            yield from _files(path, faults, (*above, here))
        elif os.path.isfile(path):  # noqa: PTH113
            yield path
        else:
            faults.append(Fault(path, "unreadable", "cannot be read; check its permissions, or what it links to"))


def _entries(folder: Path, faults: list[Fault]) -> list[Path]:
    try:
        paths = [path for path in folder.iterdir() if not _is_system_file(path.name)]
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        faults.append(Fault(folder, "unreadable", f"cannot be read ({error.strerror}); check its permissions"))
        return []
    # By stem, so that "week.txt" comes before "week-2.txt".
    return sorted(paths, key=lambda path: (natural_order(path.stem), natural_order(path.suffix), path.name))


def _is_system_file(name: str) -> bool:
    return name.lower() in _SYSTEM_NAMES or name.startswith(_SYSTEM_PREFIXES) or name.endswith("~")


def _stem(path: Path) -> tuple[Path, str]:
    return path.parent, name_key(path.stem)
