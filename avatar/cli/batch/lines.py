"""What differs from line to line of a batch: its seed, and what its row in a sheet asks for."""

import argparse
import os
import unicodedata
import zlib
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Any

from visemes import InputError, Profile
from visemes.phonetics.languages import language_code

from ...inputs import file_key
from ...staging.cues.intensity import split_intensity
from ...track_formats import Format, clip_name
from ..arguments import formats, options
from ..terminal import messages
from .recordings import Recording
from .sheets import Row

if TYPE_CHECKING:
    from visemes import Track

_CHARACTER_SUFFIXES = (".glb", ".vrm", ".gltf", ".zip")
_CHARACTER_FOLDER = "characters"


@dataclass
class Lines:
    """For the commands that make tracks. Each of a sheet's characters is loaded once."""

    args: argparse.Namespace
    _formats: dict[Path, "Format[Track] | InputError"] = field(default_factory=dict)
    _models: dict[tuple[Path, str], Path | None] = field(default_factory=dict)
    _without_model: set[str] = field(default_factory=set)

    def settings(self, recording: Recording, *, is_batch: bool) -> dict[str, Any]:
        """Keyword arguments for the engine, in place of those that the options give."""
        settings: dict[str, Any] = {}
        # With a delay, a track must equal what `avatar live` gives, and a live voice has no file name to take a seed
        # from.
        if self.args.seed is None and is_batch and vars(self.args).get("delay") is None:
            name = clip_name(recording.relative.with_suffix("").as_posix())
            settings["seed"] = zlib.crc32(unicodedata.normalize("NFC", name).encode())
        if (row := recording.row) and row.lang:
            settings["lang"] = language_code(row.lang)
        if row and row.emotion:
            name, intensity = split_intensity(row.emotion, self._own_styles, default=self.args.intensity)
            settings["style"] = {options.emotion_named(name, self._own_styles, where="the emotion"): intensity}
            # The intensity is now in the style, so it must not scale the expression as well.
            settings["gestures"] = options.gestures(self.args)
        return settings

    def own_format(self, recording: Recording) -> "Format[Track] | None":
        """The format for the row's character, if it has one and the format needs one."""
        row = recording.row
        if not (row and row.character and formats.needs_character(self.args) and (path := self._model(row))):
            return None
        if path not in self._formats:
            try:
                self._formats[path] = formats.track_format(self.args, path)
            except InputError as problem:
                self._formats[path] = problem
        if isinstance(found := self._formats[path], InputError):
            raise found
        return found

    @cached_property
    def _own_styles(self) -> tuple[str, ...]:
        return tuple(Profile.load(self.args.speaker).styles) if self.args.speaker else ()

    def _model(self, row: Row) -> Path | None:
        """The cell is a model's file, or a name such as Alice for alice.glb beside the sheet or in characters/."""
        name = row.character
        if Path(name).suffix.lower() in _CHARACTER_SUFFIXES or name.startswith("built-in") or {"/", "\\"} & set(name):
            return path if os.path.exists(path := row.path(name)) else Path(name)  # noqa: PTH110 (it may be too long)
        key = (row.sheet.parent, name)
        if key not in self._models:
            self._models[key] = _model_named(name, row.sheet.parent)
        if found := self._models[key]:
            return found
        if name not in self._without_model:
            self._without_model.add(name)
            used = self.args.character or "the built-in character"
            messages.warning(f"{row.place}: there is no {name}.glb or .vrm beside the sheet, so {name} gets {used}")
        return None


def speaker_of(recording: Recording) -> str | None:
    """The name of the row's character. A model's file gives its stem."""
    name = (recording.row and recording.row.character) or ""
    path = PureWindowsPath(name)
    return (path.stem if path.suffix.lower() in _CHARACTER_SUFFIXES else name) or None


def _model_named(name: str, sheet_folder: Path) -> Path | None:
    wanted = {file_key(name + suffix) for suffix in _CHARACTER_SUFFIXES}
    for folder in (sheet_folder, sheet_folder / _CHARACTER_FOLDER):
        if found := sorted(path for path in folder.glob("*") if file_key(path.name) in wanted):
            return found[0]
    return None
