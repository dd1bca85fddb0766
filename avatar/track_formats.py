"""The formats that a track can be written in, for the command line and the page alike.

The engine is imported only when one is written, so that --help is quick and works without it.
"""

import io
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, Generic, TypeVar

if TYPE_CHECKING:
    from visemes import Track, WordSpan

    from .characters import Character

Result = TypeVar("Result")

RHUBARB_LAYOUTS = ("tsv", "xml", "json", "dat")
SUBTITLES = ("srt", "vtt", "ttml", "stl")
# These are keys on one character's morphs and bones.
KEYED = ("glb", "glb-clip", "unity-anim")


@dataclass(frozen=True)
class Format(Generic[Result]):
    """`write` is given a result, its recording and the file. It must pickle, since it runs in the workers."""

    suffix: str
    write: Callable[[Result, Path, BinaryIO], None]
    needs_words: bool = False
    names_recording: bool = False
    # A digest of whatever else the result depends on, such as the character, where the options do not show it.
    contents: str = ""
    # The files that it has read, such as a character's.
    inputs: tuple[Path, ...] = ()
    # Writes several results, by name, to one file.
    write_all: Callable[[Mapping[str, Result], BinaryIO], None] | None = None


def named(name: str, character: Callable[[], "Character | None"] = lambda: None) -> Format["Track"]:
    """One of NAMES, with its default options. `character` is called only for a format that needs one."""
    if name in KEYED:
        return keyed(name, character())
    return PLAIN.get(name) or rhubarb(name.removeprefix("rhubarb-"))


def keyed(name: str, character: "Character | None", **settings: Any) -> Format["Track"]:
    """One of KEYED. None is the built-in character. The settings are those of `bake`, `bake_clip` or `unity_clip`."""
    if name == "unity-anim":
        return Format(".anim", partial(_write_unity, character, settings))
    write_all = partial(_write_glb, name, character, settings)
    return Format(".glb", partial(_write_one, write_all, "speech" if name == "glb" else None), write_all=write_all)


def subtitles(name: str, **settings: Any) -> Format["Track"]:
    """One of SUBTITLES. The settings are those of `to_srt`, `to_vtt`, `to_ttml` or `to_stl`."""
    return Format(f".{name}", partial(_write_subtitles, name, settings), needs_words=True)


def track_of_words(words: list["WordSpan"], duration: float) -> "Track":
    """A track with words and no curves, which is enough for subtitles."""
    import numpy as np

    from visemes import Track

    nothing = np.zeros(0, np.float32)
    return Track(duration=duration, phones=[], words=words, curves={}, pitch=nothing, energy=nothing)


def live_link(fps: int) -> Format["Track"]:
    return Format(".csv", partial(_write_live_link, fps=fps))


def at_frame_rate(file_format: Format["Track"], fps: float) -> Format["Track"]:
    write_all = partial(_write_all_resampled, file_format.write_all, fps) if file_format.write_all else None
    return replace(file_format, write=partial(_write_resampled, file_format.write, fps), write_all=write_all)


def rhubarb(layout: str, **settings: Any) -> Format["Track"]:
    """The settings are those of `to_rhubarb`."""
    return Format(f".{layout}", partial(_write_rhubarb, layout, settings), names_recording=layout in ("xml", "json"))


def _write_json(track: "Track", _: Path, file: BinaryIO) -> None:
    text = io.TextIOWrapper(file, encoding="utf-8", newline="\n")
    try:
        track.write(text)
    finally:
        text.detach()


def _write_textgrid(track: "Track", _: Path, file: BinaryIO) -> None:
    from visemes import formats

    file.write(formats.to_textgrid(track).encode())


def _write_subtitles(name: str, settings: dict[str, Any], track: "Track", recording: Path, file: BinaryIO) -> None:
    from visemes import formats

    with warnings.catch_warnings(record=True, action="always") as caught:
        written = getattr(formats, f"to_{name}")(track, **settings)
    for warning in caught:
        warnings.warn(f"{clip_name(recording.name)}: {warning.message}", stacklevel=1)
    file.write(written.encode() if isinstance(written, str) else written)


def _write_live_link(track: "Track", _: Path, file: BinaryIO, **rate: int) -> None:
    from .exports import live_link_rows

    file.writelines(row.encode() for row in live_link_rows(track, **rate))


def _write_glb(
    name: str, character: "Character | None", settings: dict[str, Any], tracks: Mapping[str, "Track"], file: BinaryIO
) -> None:
    from .characters import bake, bake_clip, load_character

    file.write((bake if name == "glb" else bake_clip)(character or load_character(None), tracks, **settings))


def _write_one(
    write_all: Callable[..., None], name: str | None, track: "Track", recording: Path, file: BinaryIO
) -> None:
    write_all({name or clip_name(recording.stem): track}, file)


def _write_unity(
    character: "Character | None", settings: dict[str, Any], track: "Track", recording: Path, file: BinaryIO
) -> None:
    from .characters import load_character, unity_clip

    text = unity_clip(character or load_character(None), track, name=clip_name(recording.stem), **settings)
    file.write(text.encode())


def clip_name(file_name: str) -> str:
    """A file's name may have bytes that are not UTF-8."""
    return file_name.encode(errors="replace").decode()


def _write_resampled(write: Callable[..., None], fps: float, track: "Track", recording: Path, file: BinaryIO) -> None:
    write(track.resampled(fps), recording, file)


def _write_all_resampled(write: Callable[..., None], fps: float, tracks: Mapping[str, "Track"], file: BinaryIO) -> None:
    write({name: track.resampled(fps) for name, track in tracks.items()}, file)


def _write_rhubarb(layout: str, settings: dict[str, Any], track: "Track", recording: Path, file: BinaryIO) -> None:
    from .exports import to_rhubarb

    file.write(to_rhubarb(track, layout, sound_file=recording, **settings).encode())


PLAIN: dict[str, Format["Track"]] = {
    "json": Format(".json", _write_json),
    "textgrid": Format(".TextGrid", _write_textgrid),
    **{name: subtitles(name) for name in SUBTITLES},
    "livelink-csv": Format(".csv", _write_live_link),
}
NAMES = (*PLAIN, *KEYED, *(f"rhubarb-{layout}" for layout in RHUBARB_LAYOUTS))
