"""Writes a Unity animation clip, as the YAML text of an .anim file."""

from collections.abc import Iterator

import numpy as np

from visemes import Track
from visemes.util import jsonio

from ..character import Character
from ..loading.container import Array
from .clip import KEY_ERROR, clips
from .gltf_clip import warn_of_textures
from .keys import Keys

_HEADER = "%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n--- !u!74 &7400000\nAnimationClip:"
_SKINNED_MESH_RENDERER = 137
# Broken, and linear on both sides, so the lines stay straight when an animator moves a key.
_LINEAR_TANGENTS = 69
_FULL_WEIGHT = 100


def unity_clip(character: Character, track: Track, *, name: str = "speech", key_error: float = KEY_ERROR) -> str:
    """For an Animator on the object that holds the model's root nodes."""
    [clip] = clips(character, {name: track}, key_error)
    warn_of_textures(character)
    # Unity is left-handed. UniVRM mirrors z of a VRM 0.x, and importers mirror x of any other model.
    mirror = np.array((1, 1, -1) if "VRM" in character.model.document.get("extensions", {}) else (-1, 1, 1))

    def bones(moved: Iterator[tuple[int, Keys]], factors: Array) -> list[str]:
        return [
            line for node, keys in moved for line in (*_curve(keys, factors), f"    path: {_path(character, node)}")
        ]

    morphs: list[str] = []
    for morph, keys in clip.morphs():
        morphs += _curve(keys, np.array(_FULL_WEIGHT))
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
    lines += ["    serializedVersion: 2", "    m_StartTime: 0", f"    m_StopTime: {_number(clip.times[-1])}"]
    lines += ["    m_LoopTime: 0", "  m_EditorCurves: []", "  m_EulerEditorCurves: []", "  m_Events: []", ""]
    return "\n".join(lines)


def _curve(keys: Keys, factors: Array) -> Iterator[str]:
    """Unity's curves are cubic. With each segment's slope at both of its ends, they are straight."""
    values = keys.values.astype(float) * factors
    slopes = np.pad(np.diff(values, axis=0) / np.diff(keys.times)[:, None], ((1, 1), (0, 0)))
    spelled = list(map(_value, slopes.tolist()))
    yield "  - curve:\n      serializedVersion: 2\n      m_Curve:"
    for index, (time, value) in enumerate(zip(keys.times.tolist(), values.tolist(), strict=True)):
        yield (
            f"      - serializedVersion: 2\n        time: {_number(time)}\n        value: {_value(value)}\n"
            f"        inSlope: {spelled[index]}\n        outSlope: {spelled[index + 1]}\n"
            f"        tangentMode: {_LINEAR_TANGENTS}"
        )
    yield "      m_PreInfinity: 2\n      m_PostInfinity: 2\n      m_RotationOrder: 4"


def _value(row: list[float]) -> str:
    if len(row) == 1:
        return _number(row[0])
    return "{" + ", ".join(f"{axis}: {_number(part)}" for axis, part in zip("xyzw", row, strict=False)) + "}"


def _number(value: float) -> str:
    return f"{value:z.6f}".rstrip("0").rstrip(".")


def _path(character: Character, node: int | None) -> str:
    names = []
    while node is not None:
        names.append(character.nodes.names[node])
        node = character.nodes.parents[node]
    return _quoted("/".join(reversed(names)))


def _quoted(text: str) -> str:
    """A JSON string is also a YAML string."""
    return jsonio.encode(text, ascii_only=text.isascii() or max(text) <= "\uffff").decode()
