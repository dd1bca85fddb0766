"""The formats that a track can be written in, for the command line and the page alike.

The engine is imported only when one is written, so that --help is quick and works without it.
"""

import io
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, Generic, TypeVar

if TYPE_CHECKING:
    from visemes import Track

    from .characters import Character

Result = TypeVar("Result")

RHUBARB_LAYOUTS = ("tsv", "xml", "json", "dat")


@dataclass(frozen=True)
class Format(Generic[Result]):
    """`write` is given a result, its recording and the file. It must pickle, since it runs in the workers."""

    suffix: str
    write: Callable[[Result, Path, BinaryIO], None]
    needs_words: bool = False
    names_recording: bool = False
    # Stands for what else it writes, where the options do not show that.
    contents: str = ""
    # The files that it has read, such as a character's.
    inputs: tuple[Path, ...] = ()


def named(name: str, character: Callable[[], "Character | None"] = lambda: None) -> Format["Track"]:
    """One of NAMES, with its default options. `character` is called only for a format that needs one."""
    if name == "glb":
        return glb(character())
    return PLAIN.get(name) or rhubarb(name.removeprefix("rhubarb-"))


def glb(character: "Character | None") -> Format["Track"]:
    """None is the built-in character."""
    return Format(".glb", partial(_write_glb, character))


def rhubarb(layout: str, **settings: Any) -> Format["Track"]:
    """The settings are those of `to_rhubarb`."""
    return Format(f".{layout}", partial(_write_rhubarb, layout, settings), names_recording=layout in ("xml", "json"))


def _write_json(track: "Track", _: Path, file: BinaryIO) -> None:
    text = io.TextIOWrapper(file, encoding="utf-8", newline="\n")
    try:
        track.write(text)
    finally:
        text.detach()


def _write_text(converter: str, track: "Track", _: Path, file: BinaryIO) -> None:
    from visemes import formats

    file.write(getattr(formats, converter)(track).encode())


def _write_live_link(track: "Track", _: Path, file: BinaryIO) -> None:
    from .exports import live_link_rows

    file.writelines(row.encode() for row in live_link_rows(track))


def _write_glb(character: "Character | None", track: "Track", _: Path, file: BinaryIO) -> None:
    from .characters import bake, load_character

    file.write(bake(character or load_character(None), track))


def _write_rhubarb(layout: str, settings: dict[str, Any], track: "Track", recording: Path, file: BinaryIO) -> None:
    from .exports import to_rhubarb

    file.write(to_rhubarb(track, layout, sound_file=recording, **settings).encode())


PLAIN: dict[str, Format["Track"]] = {
    "json": Format(".json", _write_json),
    "textgrid": Format(".TextGrid", partial(_write_text, "to_textgrid")),
    "srt": Format(".srt", partial(_write_text, "to_srt"), needs_words=True),
    "vtt": Format(".vtt", partial(_write_text, "to_vtt"), needs_words=True),
    "livelink-csv": Format(".csv", _write_live_link),
}
NAMES = (*PLAIN, "glb", *(f"rhubarb-{layout}" for layout in RHUBARB_LAYOUTS))
