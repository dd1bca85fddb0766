"""Finding the recordings of a batch, and giving each result a name of its own."""

import glob
import itertools
import os
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from mmap import ACCESS_READ, mmap
from pathlib import Path

from visemes import InputError, open_audio, read_text

from ...inputs import AUDIO_SUFFIXES, Identity, file_key, identity
from ..terminal.messages import describe
from .sheets import Row, is_sheet, read_rows

# Source code has these suffixes too, so they count only if the file is not text.
_SHARED_SUFFIXES = frozenset({".ts", ".mts", ".mod"})
# The suffixes that are tried, in order, for a recording that is named without one.
_USUAL_SUFFIXES = (".wav", ".WAV", ".flac", ".aif", ".aiff", ".ogg", ".opus", ".mp3", ".m4a")


@dataclass(frozen=True)
class Recording:
    path: Path
    # Its place in the folder that was named, or just its name.
    relative: Path
    row: Row | None = None

    def problem(self, problem: Exception) -> Exception:
        """The problem, prefixed with the sheet's row if this recording came from one."""
        return InputError(f"{self.row.place}: {describe(problem, about=self.path)}") if self.row else problem


def find_recordings(paths: Iterable[Path], on_error: Callable[[Exception], None]) -> list[Recording]:
    """Files as given, and the audio in folders and their subfolders, each once."""
    return _find(paths, on_error, _is_audio, "no audio in this folder; name one that holds recordings")


def find_tracks(paths: Iterable[Path], on_error: Callable[[Exception], None]) -> list[Recording]:
    return _find(
        paths,
        on_error,
        partial(is_json_of, "visemes-track"),
        "no tracks in this folder; make them with `avatar animate`",
    )


def find_lines(paths: Iterable[Path], on_error: Callable[[Exception], None]) -> list[Recording]:
    """As `find_recordings`, but a sheet stands for its rows."""
    found = find_recordings(paths, on_error)
    lines = []
    for given in found:
        try:
            lines += _listed(given.path, on_error) if is_sheet(given.path) else [given]
        except InputError as problem:
            on_error(problem)
    return lines


def with_audio_suffix(stem: Path) -> Path | None:
    return next(filter(os.path.isfile, (Path(f"{stem}{suffix}") for suffix in _USUAL_SUFFIXES)), None)


def _find(
    paths: Iterable[Path], on_error: Callable[[Exception], None], is_wanted: Callable[[Path], bool], if_none: str
) -> list[Recording]:
    found: dict[str, Recording] = {}
    for path in itertools.chain.from_iterable(map(_expanded, paths)):
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
            recordings = [Recording(file, file.relative_to(path)) for file in _walk(path, on_error) if is_wanted(file)]
            if not recordings:
                on_error(InputError(f"{path}: {if_none}"))
        else:
            recordings = [Recording(path, Path(path.name))]
        for recording in recordings:
            found.setdefault(str(recording.path.absolute()), recording)
    return list(found.values())


def _listed(sheet: Path, on_error: Callable[[Exception], None]) -> list[Recording]:
    """The recordings in a sheet. A result's name includes folders only where two recordings have the same stem."""
    recordings = []
    for row in read_rows(sheet, on_error):
        path = row.path(row.audio)
        path = path if os.path.isfile(path) else with_audio_suffix(path) or path  # noqa: PTH113
        recordings.append(Recording(path, Path(path.name or "line"), row))
    folders = defaultdict(set)
    for recording in recordings:
        folders[file_key(Path(recording.path.stem))].add(os.path.abspath(recording.path.parent))  # noqa: PTH100
    for index, recording in enumerate(recordings):
        if len(sharing := folders[file_key(Path(recording.path.stem))]) > 1:
            # Two drives on Windows have no folder in common.
            with suppress(ValueError):
                folder = os.path.relpath(recording.path.parent, os.path.commonpath(sharing))
                recordings[index] = replace(recording, relative=folder / recording.relative)
    return recordings


def result_names(recordings: list[Recording], suffix: str) -> list[Path]:
    """`<stem><suffix>`. Recordings that share a stem keep their extensions, and are numbered if that is not enough."""
    stems = [recording.relative.parent / recording.relative.stem for recording in recordings]
    counts = Counter(map(file_key, stems))
    taken = {key for key, count in counts.items() if count == 1}
    names = []
    for recording, name in zip(recordings, stems, strict=True):
        if counts[file_key(name)] > 1:
            numbered = (Path(f"{recording.relative}.{number}") for number in itertools.count(2))
            name = next(free for free in itertools.chain([recording.relative], numbered) if file_key(free) not in taken)
            taken.add(file_key(name))
        names.append(Path(f"{name}{suffix}"))
    return names


def _expanded(path: Path) -> list[Path]:
    """Windows' shells leave * and ? to the program. Brackets are ordinary there."""
    if os.path.lexists(path):
        return [path]
    return sorted(map(Path, glob.glob(str(path).replace("[", "[[]")))) or [path]  # noqa: PTH207 (it may be absolute)


def _walk(folder: Path, on_error: Callable[[Exception], None]) -> Iterator[Path]:
    """Follows links to folders. Real folders go first, so that one with several names is read once, under its own."""
    read_as: dict[Identity | None, Path] = {}
    above = set(map(identity, [*folder.resolve().parents, *folder.absolute().parents])) - {identity(folder)}
    tops = [folder]
    for top in tops:
        for name, folders, files in os.walk(top, onerror=on_error):
            parent, found = Path(name), identity(name)
            if found in above or read_as.setdefault(found, parent) != parent:
                cause = f"is read as {read_as[found]}" if found in read_as else f"holds {folder} itself"
                warnings.warn(f"{parent}: is left out, since the folder that it links to {cause}", stacklevel=1)
                folders.clear()
                continue
            folders[:] = _visible(folders)
            tops += filter(Path.is_symlink, (parent / name for name in folders))
            yield from (parent / name for name in _visible(files))


def _visible(names: list[str]) -> list[str]:
    return sorted(name for name in names if not name.startswith("."))


def _is_audio(path: Path) -> bool:
    # A file with such a suffix is reported if it cannot be read. Any other is taken only if it has sound.
    if path.suffix.lower() in AUDIO_SUFFIXES:
        return True
    if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises where the link's target may not be read)
        warnings.warn(f"{path}: is left out, since it links to nothing that can be read", stacklevel=1)
        return False
    try:
        open_audio(path).close()
    except InputError:
        return path.suffix.lower() in _SHARED_SUFFIXES and not _is_text(path)
    return True


def is_json_of(file_format: str, path: Path) -> bool:
    """Mapping files and other JSON may lie among tracks or profiles. The format's name may be anywhere in a file."""
    if path.suffix.lower() != ".json":
        return False
    with suppress(OSError, ValueError), path.open("rb") as file, mmap(file.fileno(), 0, access=ACCESS_READ) as data:
        return any(data.find(file_format.encode(coding)) >= 0 for coding in ("utf-8", "utf-16-le"))
    return True


def _is_text(path: Path) -> bool:
    try:
        read_text(path)
    except InputError:
        return False
    return True
