"""What the studio keeps on disk: shows, motions, pictures and recordings."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

import visemes
from visemes.util.storage import jsonio

from ...body import MOTIONS, Motion
from ...file_store import FileStore
from ...inputs import AUDIO_SUFFIXES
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
    "characters": lambda show: [part.character for part in show.cast],
    "motions": lambda show: [binding.value for binding in show.bindings if binding.action == "motion"],
    "pictures": lambda show: [show.picture.file] if show.picture.source == "file" else [],
    "recordings": lambda show: [
        *(item.recording for item in show.rundown),
        *(binding.value for binding in show.bindings if binding.action == "play"),
    ],
    "speakers": lambda show: [part.voice.speaker for part in show.cast],
}
_MUTE = {"format": "talking-avatar-mute", "version": 1}
_MUTE_KEYS = ("muted", "second_muted")
_OPEN = {"format": "talking-avatar-studio", "version": 1}


class Library:
    def __init__(self, folder: Path) -> None:
        self.shows = FileStore(folder / "shows", "show", [".json"])
        self.motions = FileStore(folder / "motions", "motion", [".bvh"])
        self.pictures = FileStore(folder / "pictures", "picture", PICTURE_TYPES)
        self.recordings = FileStore(folder / "recordings", "recording", {*AUDIO_SUFFIXES, ".ts", ".mts"})
        self._notes = FileStore(folder, "note", [".json"])
        self._loaded: dict[str, Motion] = {}

    def last_open(self) -> str | None:
        """The name of the show that was last open, or else of the first stored show. None if there are no shows."""
        names = self.shows.names()
        with suppress(visemes.InputError, OSError, ValueError, LookupError, TypeError):
            if (name := jsonio.decode(self._notes.find("open").read_bytes())["show"]) in names:
                return str(name)
        return next(iter(names), None)

    def remember_open(self, name: str) -> None:
        self._notes.write("open", [jsonio.encode({**_OPEN, "show": name})])

    def were_muted(self) -> list[bool]:
        """Whether each of the two actors was muted when the server last ran."""
        with suppress(visemes.InputError, OSError, ValueError, LookupError, TypeError, AttributeError):
            note = jsonio.decode(self._notes.find("mute").read_bytes())
            return [note.get(key) is True for key in _MUTE_KEYS]
        return [False, False]

    def remember_mute(self, are_muted: Sequence[bool]) -> None:
        self._notes.write("mute", [jsonio.encode({**_MUTE, **dict(zip(_MUTE_KEYS, are_muted, strict=True))})])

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

    def add_recording(self, blocks: Iterable[bytes], *, file: str) -> str:
        if Path(file).suffix.lower() not in self.recordings.suffixes:
            raise visemes.InputError(f"{file}: is not a recording. Use a sound or video file, such as WAV or MP3.")
        return self.recordings.add(file, blocks, check=lambda draft: _check_sound(draft, name=file))

    def recording_versions(self) -> dict[str, object]:
        """For each name, a value that changes when its file does."""
        versions: dict[str, object] = {}
        for name, path in self.recordings.files().items():
            with suppress(OSError):
                versions[name] = (path.stat().st_mtime_ns, path.stat().st_size)
        return versions


def _check_sound(path: Path, *, name: str) -> None:
    try:
        with visemes.open_audio(path) as audio:
            if next(audio.blocks(mix=False), None) is None:
                raise visemes.InputError(f"{path}: has no sound. Choose another file.")
    except visemes.InputError as error:
        raise visemes.InputError(str(error).replace(str(path), name)) from None
