"""The parameters that an avatar takes: guessed from the URL's options, or read from the avatar's OSC config."""

import re
from dataclasses import dataclass
from pathlib import Path

from visemes import InputError, read_text
from visemes.util.storage import jsonio

from .expressions import PARAMETERS

MAX_BITS = 8
ANNOUNCEMENTS = ("ExpressionTrackingActive", "LipTrackingActive", "EyeTrackingActive")

_ROOT = "/avatar/parameters/"
# A config lists at most 8,192 parameters, in about 300 bytes each.
_MAX_CONFIG_BYTES = 20_000_000
_BIT_SUFFIXES = [str(1 << bit) for bit in range(MAX_BITS)]
# Jerry's VRCFaceTracking templates sync only the jaw's opening, MouthClosed and the eyes as floats. Other players get
# these as three bits, and as a sign too where there is a minus. A * stands for Left and Right.
_TEMPLATES = """EyeSquint* -BrowExpression* NoseSneer CheekPuffLeft -CheekPuffSuck* -JawX JawForward LipSuckUpper
LipSuckLower LipFunnel LipPucker MouthUpperUp* MouthLowerDown -MouthX -SmileFrown* -SmileSad* MouthStretch*
MouthRaiserUpper MouthRaiserLower MouthPress TongueOut"""
_TEMPLATE_PARTS = {
    name.lstrip("-").replace("*", side): [*_BIT_SUFFIXES[:3], *["Negative"] * name.startswith("-")]
    for name in _TEMPLATES.split()
    for side in ("Left", "Right")
}
_V2_NAME = re.compile(rf"(?:.*/)?v2/((?:Head/)?[A-Za-z]+?)(Negative|{'|'.join(_BIT_SUFFIXES)})?")


@dataclass(frozen=True)
class Input:
    """`part` is empty for the value itself, as a float or a plain bool. Otherwise it is Negative, or a bit's worth."""

    address: str
    name: str
    part: str = ""
    is_bool: bool = False


def guessed(prefixes: list[str], *, bits: int | None) -> list[Input]:
    """Without `bits`, the parameters that the common templates take as bits get those."""

    def parts(name: str) -> list[str]:
        if bits is None:
            return ["", *_TEMPLATE_PARTS.get(name, ())]
        return ["", "Negative", *_BIT_SUFFIXES[:bits]] if bits else [""]

    inputs = [
        Input(f"{_ROOT}{prefix}v2/{name}{part}", name, part, is_bool=bool(part))
        for prefix in prefixes
        for name in PARAMETERS
        for part in parts(name)
    ]
    prefixes = list(dict.fromkeys(["", *prefixes]))
    return inputs + [
        Input(f"{_ROOT}{prefix}{name}", name, is_bool=True) for prefix in prefixes for name in ANNOUNCEMENTS
    ]


def read_config(path: Path) -> list[Input]:
    text = read_text(path, max_bytes=_MAX_CONFIG_BYTES)
    try:
        inputs = [found for entry in jsonio.decode(text, lenient=True)["parameters"] if (found := _input(entry))]
    except (ValueError, RecursionError, LookupError, TypeError):
        raise InputError(f"{path}: is not an OSC config; name the avtr_….json in VRChat's OSC folder") from None
    if all(found.name in ANNOUNCEMENTS for found in inputs):
        raise InputError(f"{path}: this avatar has no v2 face tracking parameters; try face=native, or another avatar")
    return inputs


def _input(entry: object) -> Input | None:
    match entry:
        case {"name": str(name), "input": {"address": str(address), "type": "Float" | "Bool" as kind}} if (
            address.startswith("/") and address.isprintable() and len(address) < 1000
        ):
            is_bool = kind == "Bool"
            if (last := name.rpartition("/")[2]) in ANNOUNCEMENTS:
                return Input(address, last, is_bool=is_bool)
            if (found := _V2_NAME.fullmatch(name)) and found[1] in PARAMETERS and (is_bool or not found[2]):
                return Input(address, found[1], found[2] or "", is_bool)
    return None
