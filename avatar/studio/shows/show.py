"""A show's settings, and their file form. docs/reference/studio-api.md describes each.

Places are in metres and angles in degrees, on FreeD's axes: x to the right, y away from the camera, height up.
"""

import dataclasses
from collections.abc import Mapping
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta

import visemes
from visemes.phonetics.languages import TEXT_LANGUAGES
from visemes.util.storage import jsonio

from ..captions.settings import CaptionSettings
from ..control.commands import DEFAULT_BINDINGS, Binding, Character, Value
from ..tracking.zoom_table import ZoomTable
from .refusals import SettingError, refused_setting
from .version_1 import version_1_settings

FORMAT = "talking-avatar-show"
# Version 2 added the second character, the rundown and the captions, among other settings. A version 1 file gets the
# default of each. A new setting needs a new version, since an older program refuses settings that it does not know.
VERSION = 2
MAX_BYTES = 4_000_000
MAX_ITEMS = 200

Metres = Annotated[float, Meta(ge=-200, le=200)]
Size = Annotated[float, Meta(ge=0.05, le=50)]  # from the feet to the crown
Degrees = Annotated[float, Meta(ge=-360, le=360)]
Share = Annotated[float, Meta(ge=0, le=1)]
Strength = Annotated[float, Meta(ge=0, le=2)]
Colour = Annotated[str, Meta(pattern=r"\A#[0-9a-fA-F]{6}\Z")]
# Empty for the colour that the character's file has.
OwnColour = Annotated[str, Meta(pattern=r"\A(#[0-9a-fA-F]{6})?\Z")]
Name = Annotated[str, Meta(max_length=255)]
Port = Annotated[int, Meta(ge=1024, le=65_535)]


_Language = jsonio.one_of(TEXT_LANGUAGES)
_Emotion = jsonio.one_of(("", *visemes.EMOTIONS))


class _Settings(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    pass


class ActorSettings(_Settings, frozen=True):
    microphone: Name = ""  # a label, since each browser has its own ids for devices
    channel: Literal["both", "left", "right"] = "both"
    speaker: Name = ""


class VoiceSettings(ActorSettings, frozen=True):
    """The first actor's settings, and the voice settings that apply to both actors."""

    delay: Annotated[float, Meta(ge=0, le=visemes.MAX_DELAY)] = visemes.DEFAULT_DELAY
    pass_through: bool = False
    sound_offset: Annotated[float, Meta(ge=-0.5, le=0.5)] = 0


class LineSettings(_Settings, frozen=True):
    lang: _Language = "en"  # type: ignore[valid-type]
    voice: Literal["neural", "kokoro", "embedded"] = "neural"
    male: bool = False
    name: Name = ""  # of a Piper or Kokoro voice, which is tried first


class Colours(_Settings, frozen=True):
    skin: OwnColour = ""
    hair: OwnColour = ""
    clothes: OwnColour = ""


class Placement(_Settings, frozen=True):
    x: Metres = 0
    y: Metres = 4.5
    height: Metres = 0
    turn: Degrees = 0
    size: Size = 1.7


class Presenter(_Settings, frozen=True):
    """Where the real presenter's eyes are."""

    x: Metres = -1.3
    y: Metres = 3.9
    height: Metres = 1.6


class Picture(_Settings, frozen=True):
    source: Literal["set", "camera", "file"] = "set"
    camera: Name = ""
    file: Name = ""
    output: Literal["composite", "transparent", "key"] = "composite"
    key_colour: Colour = "#00b140"
    lines: Literal[360, 720, 1080, 2160] = 1080


class Light(_Settings, frozen=True):
    brightness: Strength = 1
    fill: Strength = 1
    rim: Strength = 1
    colour: Colour = "#ffffff"
    direction: Degrees = -30
    elevation: Annotated[float, Meta(ge=0, le=90)] = 35
    shadow: Share = 0.6
    softness: Share = 0.5


class Camera(_Settings, frozen=True):
    x: Metres = 0
    y: Metres = 0
    height: Metres = 1.4
    pan: Degrees = 0
    tilt: Degrees = -6.5
    roll: Degrees = 0
    view: Annotated[float, Meta(ge=0.1, le=170)] = 50  # across the picture


class Offsets(_Settings, frozen=True):
    """Added to what the tracker says. A pan and tilt head knows neither its place nor where zero is."""

    x: Metres = 0
    y: Metres = 0
    height: Metres = 0
    pan: Degrees = 0
    tilt: Degrees = 0
    roll: Degrees = 0


class Tracking(_Settings, frozen=True):
    source: Literal["hand", "udp", "serial"] = "hand"
    port: Port = 40_000
    from_network: bool = False
    device: Name = ""
    baud: Annotated[int, Meta(ge=300, le=4_000_000)] = 38_400
    camera_id: Annotated[int, Meta(ge=0, le=255)] = 255  # FreeD's id for every camera
    delay: Annotated[float, Meta(ge=0, le=2)] = 0
    offsets: Offsets = Offsets()
    zoom_table: ZoomTable | None = None
    sensor_width: Annotated[float, Meta(ge=1, le=100)] = 9.6  # millimetres; this is a 2/3 inch sensor


class Osc(_Settings, frozen=True):
    enabled: bool = False
    port: Port = 9100
    from_network: bool = False


class Item(_Settings, frozen=True):
    """A line of the rundown, or a recording. The `text` of a recording is only a note for the operator."""

    character: Character = 1
    text: Value = ""
    recording: Name = ""
    emotion: _Emotion = ""  # type: ignore[valid-type]
    follow: bool = False  # whether the next item is taken when this one ends


class Part(_Settings, frozen=True):
    """The settings that each character has separately."""

    character: Name = "default"
    name: Annotated[str, Meta(max_length=40)] = ""
    colours: Colours = Colours()
    voice: ActorSettings = ActorSettings()
    lines: LineSettings = LineSettings()
    gestures: visemes.Gestures = visemes.Gestures()
    articulation: Strength = 1
    beats: Strength = 1
    placement: Placement = Placement()


class _SecondLines(LineSettings, frozen=True):
    male: bool = True


class _SecondPlacement(Placement, frozen=True):
    x: Metres = 1.3
    turn: Degrees = -20
    size: Size = 1.78


class Second(Part, frozen=True):
    enabled: bool = False
    character: Name = "built-in-2"
    lines: _SecondLines = _SecondLines()
    placement: _SecondPlacement = _SecondPlacement()


class Show(Part, frozen=True):
    """The settings of the first character are the show's own."""

    voice: VoiceSettings = VoiceSettings()
    second: Second = Second()
    rundown: Annotated[tuple[Item, ...], Meta(max_length=MAX_ITEMS)] = ()
    presenter: Presenter = Presenter()
    picture: Picture = Picture()
    light: Light = Light()
    camera: Camera = Camera()
    tracking: Tracking = Tracking()
    osc: Osc = Osc()
    captions: CaptionSettings = CaptionSettings()
    bindings: Annotated[tuple[Binding, ...], Meta(max_length=1000)] = DEFAULT_BINDINGS

    @property
    def cast(self) -> tuple[Part, ...]:
        return (self, self.second) if self.second.enabled else (self,)

    def changed(self, changes: object, *, name: str = "The settings") -> "Show":
        """A copy with `changes` applied as a JSON Merge Patch. Null resets a setting to its default."""
        try:
            return self._merged(changes, name)
        except visemes.InputError as error:
            raise SettingError(str(error), refused_setting(Show, changes, self._accepts)) from None

    def _accepts(self, changes: object) -> bool:
        try:
            self._merged(changes, "")
        except visemes.InputError:
            return False
        return True

    def _merged(self, changes: object, name: str) -> "Show":
        try:
            merged = _merge(msgspec.to_builtins(self), changes)
            show: Show = jsonio.convert(merged, Show)
        except (jsonio.JsonError, UnicodeError, RecursionError) as error:
            cause = str(error)[:300]
            raise visemes.InputError(f"{name}: {cause}. Correct that setting, or leave it out.") from None
        for part in (merged, merged.get("second", {})):
            if unknown := part.get("gestures", {}).keys() - dataclasses.asdict(show.gestures).keys():
                raise visemes.InputError(f"{name}: {min(unknown)[:40]!r} is not a gesture. Leave it out.")
        if len(show.to_file()) > MAX_BYTES:
            raise visemes.InputError(f"{name}: the show would be over {MAX_BYTES // 10**6} MB. Shorten its texts.")
        return show

    def changes_from(self, earlier: "Show") -> dict[str, Any]:
        """The patch that turns `earlier` into this show, for `changed`."""
        return _difference(msgspec.to_builtins(earlier), msgspec.to_builtins(self))

    def to_file(self) -> bytes:
        """In the oldest version that can hold this show."""
        old = version_1_settings(msgspec.to_builtins(self))
        version, settings = (1, old) if old and jsonio.convert(old, Show) == self else (VERSION, self)
        return jsonio.encode({"format": FORMAT, "version": version, "show": settings}, indent=2) + b"\n"

    @staticmethod
    def from_file(data: bytes, *, name: str) -> "Show":
        if len(data) > MAX_BYTES:
            raise visemes.InputError(f"{name}: is over {MAX_BYTES // 10**6} MB, so it is not a show. Choose another.")
        document = parse_json(data, name=name)
        if not isinstance(document, dict) or document.get("format") != FORMAT or "show" not in document:
            raise visemes.InputError(f"{name}: is not a show. Choose a file that the desk exported.")
        if type(version := document.get("version")) is not int or version < 1:
            raise visemes.InputError(f'{name}: has no known version. Give it "version": {VERSION}.')
        if version > VERSION:
            raise visemes.InputError(
                f"{name}: is a version {version!s:.20} show, and this reads {VERSION}. Update talking-avatar."
            )
        return Show().changed(document["show"], name=name)


def parse_json(data: bytes, *, name: str) -> Any:
    try:
        return _with_whole_numbers(jsonio.decode(visemes.decode_text(data, name=name)))
    except jsonio.JsonError as error:
        raise visemes.InputError(f"{name}: is not JSON ({error}). Correct it.") from None
    except RecursionError:
        raise visemes.InputError(f"{name}: is nested too deeply. Correct it.") from None


def _with_whole_numbers(value: Any) -> Any:
    """JSON has one kind of number, and some programs write a port as 9100.0."""
    match value:
        case dict():
            return {key: _with_whole_numbers(item) for key, item in value.items()}
        case list():
            return [_with_whole_numbers(item) for item in value]
        case float() if value.is_integer() and abs(value) < 2**53:
            return int(value)
    return value


def _difference(old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    changes = {key: value for key, value in new.items() if value != old.get(key)}
    for key, value in changes.items():
        # A zoom table's rows mean nothing without its unit.
        if isinstance(value, dict) and key != "zoom_table":
            changes[key] = _difference(old[key], value)
    return changes


def _merge(old: Any, new: object) -> Any:
    """JSON Merge Patch (RFC 7396)."""
    if not isinstance(new, Mapping):
        return new
    merged = dict(old) if isinstance(old, Mapping) else {}
    for key, value in new.items():
        if value is None:
            merged.pop(key, None)
        else:
            merged[key] = _merge(merged.get(key), value)
    return merged
