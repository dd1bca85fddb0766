"""What the studio keeps on disk: shows, motions and pictures."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import visemes
from visemes.util import jsonio

from ..body import MOTIONS, Motion
from ..file_store import FileStore
from .show import MAX_BYTES, Show

FIRST_SHOW = "My show"
PICTURE_TYPES = {
    **{f".{kind}": f"image/{kind}" for kind in ("avif", "bmp", "gif", "jpeg", "png", "webp")},
    ".jpg": "image/jpeg",
    **dict.fromkeys((".mp4", ".m4v", ".mov"), "video/mp4"),
    **dict.fromkeys((".webm", ".mkv"), "video/webm"),
    ".ogv": "video/ogg",
}
# What a show refers to by name, for each kind of thing that can be deleted.
USES: dict[str, Callable[[Show], list[str]]] = {
    "characters": lambda show: [show.character],
    "motions": lambda show: [binding.value for binding in show.bindings if binding.action == "motion"],
    "pictures": lambda show: [show.picture.file] if show.picture.source == "file" else [],
    "speakers": lambda show: [show.voice.speaker],
}
_MUTE = {"format": "talking-avatar-mute", "version": 1}
_OPEN = {"format": "talking-avatar-studio", "version": 1}


class Library:
    def __init__(self, folder: Path) -> None:
        self.shows = FileStore(folder / "shows", "show", [".json"])
        self.motions = FileStore(folder / "motions", "motion", [".bvh"])
        self.pictures = FileStore(folder / "pictures", "picture", PICTURE_TYPES)
        self._notes = FileStore(folder, "note", [".json"])
        self._loaded: dict[str, Motion] = {}

    def last_open(self) -> str | None:
        """The show that was open, or failing that, any."""
        names = self.shows.names()
        with suppress(visemes.InputError, OSError, ValueError, LookupError, TypeError):
            if (name := jsonio.decode(self._notes.find("open").read_bytes())["show"]) in names:
                return str(name)
        return next(iter(names), None)

    def remember_open(self, name: str) -> None:
        self._notes.write("open", [jsonio.encode({**_OPEN, "show": name})])

    def was_muted(self) -> bool:
        with suppress(visemes.InputError, OSError, ValueError, LookupError, TypeError):
            return jsonio.decode(self._notes.find("mute").read_bytes())["muted"] is True
        return False

    def remember_mute(self, is_muted: bool) -> None:
        self._notes.write("mute", [jsonio.encode({**_MUTE, "muted": is_muted})])

    def show(self, name: str) -> Show:
        path = self.shows.find(name)
        try:
            with path.open("rb") as file:
                return Show.from_file(file.read(MAX_BYTES + 1), name=path.name)
        except OSError as error:
            raise visemes.InputError(f"{path}: cannot be read ({error.strerror}). Check its permissions.") from None

    def shows_using(self, kind: str, name: str) -> list[str]:
        """`kind` is one of USES."""
        found = []
        for show in self.shows.names():
            with suppress(visemes.InputError):
                if name in USES[kind](self.show(show)):
                    found.append(show)
        return found

    def motion_names(self) -> list[str]:
        return [*MOTIONS, *(name for name in self.motions.names() if name not in MOTIONS)]

    def motion(self, name: str) -> Motion:
        if name not in self._loaded:
            self._loaded[name] = Motion.load(name if name in MOTIONS else self.motions.find(name))
        return self._loaded[name]

    def add_motion(self, data: bytes, *, file: str) -> str:
        motion = Motion.parse(data, file)
        name = self.motions.add(file.rpartition(".")[0] or file, [data], taken=MOTIONS)
        self._loaded[name] = motion
        return name

    def remove_motion(self, name: str) -> None:
        self.motions.find(name).unlink()
        self._loaded.pop(name, None)
