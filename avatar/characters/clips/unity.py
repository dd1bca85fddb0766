"""Writes a Unity animation clip, as the YAML text of an .anim file."""

from collections.abc import Iterator

import numpy as np

from visemes import Track
from visemes.util.storage import jsonio

from ..character import Character
from ..loading.container import Array
from .clip import KEY_ERROR, clips
from .gltf_clip import warn_of_textures
from .keys import Keys

_HEADER = "%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n--- !u!74 &7400000\nAnimationClip:"
_FLOW_KEY = "      - {time: %s, value: %s, inSlope: %s, outSlope: %s}"
_BLOCK_KEY = "      - time: %s\n        value: %s\n        inSlope: %s\n        outSlope: %s"
_SKINNED_MESH_RENDERER = 137
_FULL_WEIGHT = 100
_WEIGHT_DECIMALS, _BONE_DECIMALS, _TIME_DECIMALS = 2, 6, 6
# Rounding a key's value and rounding its slopes each move the curve by up to half of the last decimal.
_WEIGHT_ROUNDING = 10**-_WEIGHT_DECIMALS / _FULL_WEIGHT
# A slope that is wrong by 1 at both ends bends a segment by this much, for each second of its length.
_BEND = 0.1


def unity_clip(character: Character, track: Track, *, name: str = "speech", key_error: float = KEY_ERROR) -> str:
    """For an Animator on the object that holds the model's root nodes."""
    [clip] = clips(character, {name: track}, key_error)
    warn_of_textures(character)
    # Unity is left-handed. UniVRM mirrors z of a VRM 0.x, and importers mirror x of any other model.
    mirror = np.array((1, 1, -1) if "VRM" in character.model.document.get("extensions", {}) else (-1, 1, 1))

    def bones(moved: Iterator[tuple[int, Keys]], factors: Array) -> list[str]:
        return [
            line
            for node, keys in moved
            for line in (*_curve(keys, factors, _BONE_DECIMALS), f"    path: {_path(character, node)}")
        ]

    morphs: list[str] = []
    for morph, keys in clip.morphs(rounding=_WEIGHT_ROUNDING):
        morphs += _curve(keys, np.array(_FULL_WEIGHT), _WEIGHT_DECIMALS)
        morphs += [
            f"    attribute: {_quoted('blendShape.' + morph['name'])}",
            f"    path: {_path(character, morph['node'])}",
            f"    classID: {_SKINNED_MESH_RENDERER}",
            "    script: {fileID: 0}",
        ]
    curves = {
        "Rotation": bones(clip.rotations(), np.append(-mirror, 1)),
        "CompressedRotation": [],
        "Euler": [],
        "Position": bones(clip.translations(), mirror),
        "Scale": [],
        "Float": morphs,
        "PPtr": [],
    }
    lines = [_HEADER, "  m_ObjectHideFlags: 0", f"  m_Name: {_quoted(name)}", "  serializedVersion: 6"]
    lines += ["  m_Legacy: 0", "  m_Compressed: 0", "  m_UseHighQualityCurve: 1"]
    for kind, body in curves.items():
        lines += [f"  m_{kind}Curves:{'' if body else ' []'}", *body]
    lines += [f"  m_SampleRate: {clip.fps:g}", "  m_WrapMode: 0", "  m_AnimationClipSettings:"]
    lines += [
        "    serializedVersion: 2",
        "    m_StartTime: 0",
        f"    m_StopTime: {_number(clip.times[-1], _TIME_DECIMALS)}",
    ]
    lines += ["    m_LoopTime: 0", "  m_EditorCurves: []", "  m_EulerEditorCurves: []", "  m_Events: []", ""]
    return "\n".join(lines)


def _curve(keys: Keys, factors: Array, decimals: int) -> Iterator[str]:
    """Unity's curves are cubic. With each segment's slope at both of its ends, they are straight.

    A key has only the fields that playback needs, and Unity gives the others their defaults.
    """
    values, spans = (keys.values.astype(float) * factors).round(decimals), np.diff(keys.times)
    slopes = np.pad(np.diff(values, axis=0) / spans[:, None], ((1, 1), (0, 0)))
    slope_decimals = np.pad(np.maximum(decimals + np.ceil(np.log10(_BEND * spans)), 0).astype(int), 1)
    spelled = list(map(_value, slopes.tolist(), slope_decimals.tolist()))
    # Unity itself never writes one flow mapping inside another, so a bone's key is a block.
    layout = _FLOW_KEY if values.shape[1] == 1 else _BLOCK_KEY
    yield "  - curve:\n      serializedVersion: 2\n      m_Curve:"
    for index, (time, value) in enumerate(zip(keys.times.tolist(), values.tolist(), strict=True)):
        yield layout % (_number(time, _TIME_DECIMALS), _value(value, decimals), *spelled[index : index + 2])
    yield "      m_PreInfinity: 2\n      m_PostInfinity: 2"


def _value(row: list[float], decimals: int) -> str:
    numbers = [_number(part, decimals) for part in row]
    if len(numbers) == 1:
        return numbers[0]
    return "{" + ", ".join(f"{axis}: {number}" for axis, number in zip("xyzw", numbers, strict=False)) + "}"


def _number(value: float, decimals: int) -> str:
    text = f"{value:z.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def _path(character: Character, node: int | None) -> str:
    names = []
    while node is not None:
        names.append(character.nodes.names[node])
        node = character.nodes.parents[node]
    return _quoted("/".join(reversed(names)))


def _quoted(text: str) -> str:
    """A JSON string is also a YAML string."""
    return jsonio.encode(text, ascii_only=text.isascii() or max(text) <= "\uffff").decode()
