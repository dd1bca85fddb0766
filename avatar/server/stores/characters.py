"""The characters that a server offers: the built-in ones, those that it was started with, and those uploaded."""

import functools
import hashlib
import logging
import re
import secrets
import shutil
import threading
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import msgspec

import visemes
from visemes.util.storage import jsonio

from ...characters import Character, Mapping, NoMouthError, load_character
from ...characters.character import BUILT_IN as BUILT_IN_FILES
from ...characters.character import is_built_in
from ...characters.mapping.mapping_file import mapping_path
from ...file_store import locked
from ...resources import asset
from ..http.uploads import remove_abandoned

DEFAULT, BUILT_IN, SECOND = "default", "built-in", "built-in-2"
FILES = "files"
_NAMES = {BUILT_IN: "Built-in", SECOND: "Built-in 2"}
_LOOSE_FILES = "upload"
_ENTRY, _MAPPING = "character.json", "mapping.json"
_FORMAT, _VERSION = "avatar-stored-character", 1
_UPLOADED = re.compile(r"([a-z0-9-]{1,40}-)?[0-9a-f]{12}")
_KEPT_LOADED = 4
_log = logging.getLogger(__name__)


class UnknownCharacterError(Exception):
    pass


@dataclass(frozen=True)
class Entry:
    id: str
    name: str
    problem: str | None  # why it cannot speak as it is mapped
    removable: bool


class CharacterStore:
    """An upload is a folder that appears whole, by a rename. Its id comes from its bytes, so it is stored once."""

    def __init__(self, folder: Path, *, models: Sequence[Path] = (), mapping: Path | None = None) -> None:
        """The first of `models` is the default, and `mapping` belongs to it."""
        self.folder = folder
        self._model, self._mapping = next(iter(models), None), mapping
        self._others = {_given_key(path): path for path in models[1:] if path != self._model and not is_built_in(path)}
        self._lock = threading.RLock()
        self._load = functools.lru_cache(_KEPT_LOADED)(_open)
        if mapping is not None:
            Mapping.load(mapping)  # it may not be missing, as one beside the model may
        for key in [DEFAULT, *self._others] if models or mapping else []:
            check_mappable(character := self.load(key))
            if character.problem:
                _log.warning("%s", character.problem)

    def entries(self) -> list[Entry]:
        first = self._built_in(DEFAULT)
        given = self._others if first or not self._model else {DEFAULT: self._model, **self._others}
        permanent = [Entry(DEFAULT, _NAMES[first], None, removable=False)] if first else []
        permanent += [Entry(key, model.name, self._problem(key), removable=False) for key, model in given.items()]
        permanent += [Entry(key, name, None, removable=False) for key, name in _NAMES.items() if key != first]
        uploads = sorted(self._uploads(), key=lambda entry: (entry.name.casefold(), self.added(entry.id), entry.id))
        return _numbered(permanent + uploads)

    def added(self, key: str) -> float:
        """When an upload arrived, in seconds since 1970."""
        try:
            return (self.folder / key / FILES).stat().st_mtime
        except OSError:
            return 0

    def load(self, key: str) -> Character:
        model, mapping = self._files(key)
        with self._lock:
            saved, is_upload = mapping if mapping.exists() else None, bool(_UPLOADED.fullmatch(key))
            return self._load(model, saved, is_upload=is_upload, revision=self.revision(key))

    def revision(self, key: str) -> str:
        """Changes when a file is saved again, so that a reload of the page shows it."""
        stats = [(path, path.stat()) for path in self._files(key) if path.exists()]
        stamps = [(path, stat.st_mtime_ns, stat.st_size, stat.st_ino) for path, stat in stats]
        return hashlib.sha256(ascii(stamps).encode()).hexdigest()[:16]

    def make_room(self) -> None:
        """Creates the folder, and finishes any removal that a killed server left half done."""
        self.folder.mkdir(parents=True, exist_ok=True)
        remove_abandoned(self.folder, ".removed-*")

    def add(self, prepared: Path, entry: Entry) -> Entry:
        """Takes over a folder that `prepare` has accepted."""
        place = self.folder / entry.id
        with self._lock, locked(self.folder):
            if place.exists() and not _read_entry(place):
                self.remove(entry.id)
            if not place.exists():
                prepared.rename(place)
            return next((listed for listed in self.entries() if listed.id == entry.id), entry)

    def remove(self, key: str) -> None:
        with self._lock:
            hidden = self._uploaded(key).rename(self.folder / f".removed-{secrets.token_hex(8)}")
            self._load.cache_clear()
        shutil.rmtree(hidden, ignore_errors=True)

    def save_mapping(self, key: str, mapping: Mapping) -> Character:
        with self._lock:
            character = self.load(key).remapped(mapping)
            _, file = self._files(key)
            file.parent.mkdir(parents=True, exist_ok=True)
            with visemes.atomic_write(file) as stream:
                stream.write(mapping_text(mapping))
            if _UPLOADED.fullmatch(key) and (entry := _read_entry(file.parent)):
                _write_entry(file.parent, entry.name, character.problem)
            return character

    def _problem(self, key: str) -> str | None:
        try:
            return self.load(key).problem
        except visemes.InputError as error:
            return str(error)

    def _built_in(self, key: str) -> str | None:
        """Which of the built-in characters a key stands for, if any."""
        if key == DEFAULT:
            return BUILT_IN if self._model is None else str(self._model) if is_built_in(self._model) else None
        return key if key in _NAMES else None

    def _files(self, key: str) -> tuple[Path, Path]:
        """The model, and where its mapping is saved."""
        if name := self._built_in(key):
            given = self._mapping if name == self._built_in(DEFAULT) else None
            return asset(BUILT_IN_FILES[name]), given or self.folder / f"{name}.{_MAPPING}"
        if key == DEFAULT and self._model:
            return self._model, self._mapping or mapping_path(self._model)
        if model := self._others.get(key):
            return model, mapping_path(model)
        place = self._uploaded(key)
        return place / FILES, place / _MAPPING

    def _uploaded(self, key: str) -> Path:
        if not (_UPLOADED.fullmatch(key) and (self.folder / key).is_dir()):
            raise UnknownCharacterError
        return self.folder / key

    def _uploads(self) -> Iterator[Entry]:
        for place in self.folder.glob("*"):
            if _UPLOADED.fullmatch(place.name) and place.is_dir():
                unreadable = f"{place.name}: is damaged, or was stored by a newer version; drop its file again"
                yield _read_entry(place) or Entry(place.name, place.name, unreadable, removable=True)


def prepare(folder: Path) -> Entry:
    """Checks the upload in `folder / FILES` and describes it. It decodes the user's data, so run it in a worker."""
    character = _open(folder / FILES, None, is_upload=True)
    check_mappable(character)
    digest = hashlib.sha256()
    for path in sorted(path for path in (folder / FILES).rglob("*") if path.is_file()):
        with path.open("rb") as file:
            digest.update(ascii(path.relative_to(folder).parts).encode() + hashlib.file_digest(file, "sha256").digest())
    name = "Key faces" if character.name == _LOOSE_FILES else character.name
    words = "-".join(re.findall(r"[a-z0-9]+", Path(name).stem.lower()))[:40]
    _write_entry(folder, name, character.problem)
    return Entry(f"{words}-{digest.hexdigest()[:12]}".lstrip("-"), name, character.problem, removable=True)


def check_mappable(character: Character) -> None:
    """Refuses a character that has no mouth, unless it has morphs or a skin that the user could map to one."""
    document = character.model.document
    has_morphs = any(part.get("targets") for mesh in document["meshes"] for part in mesh["primitives"])
    if character.problem and not (has_morphs or document.get("skins")):
        raise NoMouthError(character.problem)


def mapping_text(mapping: Mapping) -> bytes:
    return jsonio.encode(mapping.to_json(), indent=2) + b"\n"


def _given_key(model: Path) -> str:
    """Shows refer to it, so it does not depend on the order of the arguments."""
    return f"file-{hashlib.sha256(ascii(model.resolve()).encode()).hexdigest()[:8]}"


def _numbered(entries: list[Entry]) -> list[Entry]:
    """A later character with the name of an earlier one becomes "hero.glb (2)"."""
    seen: Counter[str] = Counter()
    numbered = []
    for entry in entries:
        seen[key := entry.name.casefold()] += 1
        numbered.append(entry if seen[key] == 1 else replace(entry, name=f"{entry.name} ({seen[key]})"))
    return numbered


def _open(model: Path, mapping: Path | None, *, is_upload: bool, revision: str = "") -> Character:
    """`revision` only serves as part of the cache's key. Messages about an upload use the file names that were sent."""
    if not is_upload:
        return load_character(model, mapping=mapping, need_mouth=False)
    first, *others = model.iterdir()
    model, name = (model, _LOOSE_FILES) if others else (first, first.name)
    return load_character(model, mapping=mapping, need_mouth=False, name=name)


def _write_entry(place: Path, name: str, problem: str | None) -> None:
    with visemes.atomic_write(place / _ENTRY) as file:
        file.write(jsonio.encode({"format": _FORMAT, "version": _VERSION, "name": name, "problem": problem}))


class _StoredEntry(msgspec.Struct):
    format: str
    version: int
    name: str
    problem: str | None


def _read_entry(place: Path) -> Entry | None:
    try:
        stored = jsonio.decode((place / _ENTRY).read_bytes(), _StoredEntry, lenient=True)
    except (OSError, jsonio.JsonError):
        return None
    is_readable = (stored.format, stored.version) == (_FORMAT, _VERSION)
    return Entry(place.name, stored.name, stored.problem, removable=True) if is_readable else None
