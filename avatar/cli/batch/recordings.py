"""Finding the recordings of a batch, and giving each result a name of its own."""

import glob
import itertools
import os
import unicodedata
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from visemes import InputError, open_audio, read_text

from ...inputs import Identity, identity

# In a folder, a file with one of these is reported if it cannot be read. Any other is taken only if it has sound.
_AUDIO_SUFFIXES = frozenset(
    """.aac .ac3 .aif .aifc .aiff .amr .ape .au .awb .bwf .caf .dts .eac3 .ec3 .flac .m4a .m4b .mka .mp2 .mp3 .oga .ogg
    .opus .ra .spx .w64 .wav .weba .wma .wv
    .3g2 .3gp .asf .avi .dv .f4v .flv .m2t .m2ts .m4v .mkv .mov .mp4 .mpe .mpeg .mpg .mxf .ogv .rm .rmvb .trp .vob .webm
    .wmv .wtv""".split()  # noqa: SIM905
)
# Source code has these too, so they count only if the file is not text.
_SHARED_SUFFIXES = frozenset({".ts", ".mts", ".mod"})


@dataclass(frozen=True)
class Recording:
    path: Path
    # Its place in the folder that was named, or just its name.
    relative: Path


def find_recordings(paths: Iterable[Path], on_error: Callable[[Exception], None]) -> list[Recording]:
    """Files as given, and the audio in folders and their subfolders, each once."""
    found: dict[str, Recording] = {}
    for path in itertools.chain.from_iterable(map(_expanded, paths)):
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
            recordings = [Recording(file, file.relative_to(path)) for file in _walk(path, on_error) if _is_audio(file)]
            if not recordings:
                on_error(InputError(f"{path}: no audio in this folder; name one that holds recordings"))
        else:
            recordings = [Recording(path, Path(path.name))]
        for recording in recordings:
            found.setdefault(str(recording.path.absolute()), recording)
    return list(found.values())


def result_names(recordings: list[Recording], suffix: str) -> list[Path]:
    """`<stem><suffix>`. Recordings that share a stem keep their extensions, and are numbered if that is not enough."""
    stems = [recording.relative.parent / recording.relative.stem for recording in recordings]
    counts = Counter(map(_key, stems))
    taken = {key for key, count in counts.items() if count == 1}
    names = []
    for recording, name in zip(recordings, stems, strict=True):
        if counts[_key(name)] > 1:
            numbered = (Path(f"{recording.relative}.{number}") for number in itertools.count(2))
            name = next(free for free in itertools.chain([recording.relative], numbered) if _key(free) not in taken)
            taken.add(_key(name))
        names.append(Path(f"{name}{suffix}"))
    return names


def _expanded(path: Path) -> list[Path]:
    """Windows' shells leave * and ? to the program. Brackets are ordinary there."""
    if os.path.lexists(path):
        return [path]
    return sorted(map(Path, glob.glob(str(path).replace("[", "[[]")))) or [path]  # noqa: PTH207 (it may be absolute)


def _key(name: Path) -> str:
    """On Windows and macOS, names that differ only in case or in the coding of accents are one file."""
    return unicodedata.normalize("NFC", str(name)).casefold()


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
    if path.suffix.lower() in _AUDIO_SUFFIXES:
        return True
    if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises where the link's target may not be read)
        warnings.warn(f"{path}: is left out, since it links to nothing that can be read", stacklevel=1)
        return False
    try:
        open_audio(path).close()
    except InputError:
        return path.suffix.lower() in _SHARED_SUFFIXES and not _is_text(path)
    return True


def _is_text(path: Path) -> bool:
    try:
        read_text(path)
    except InputError:
        return False
    return True
