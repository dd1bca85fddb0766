"""Writes poses as BVH, on a skeleton of average proportions in a T pose. Lengths are centimetres."""

import numpy as np
from scipy.spatial.transform import Rotation

from avatar.body.bones import FACE, INDEX, PARENT
from avatar.body.quaternions import Array
from avatar.body.rigging.build import AVERAGE_HIP_HEIGHT, AVERAGE_JOINTS

from .inbetweens import RATE

_HIPS = np.array([0, 96, 0])
_TIPS = {"head": (0, 18, 0), "leftToes": (0, 0, 6), "rightToes": (0, 0, 6)}


def bvh_text(rotations: Array, offsets: Array) -> str:
    order: list[str] = []

    def joint(bone: str) -> list[str]:
        order.append(bone)
        if bone == "hips":
            lines = ["OFFSET 0 0 0", "CHANNELS 6 Xposition Yposition Zposition Zrotation Yrotation Xrotation"]
        else:
            lines = [f"OFFSET {_numbers(AVERAGE_JOINTS[bone])}", "CHANNELS 3 Zrotation Yrotation Xrotation"]
        children = [child for child, parent in PARENT.items() if parent == bone and child not in FACE]
        for child in children:
            lines += joint(child)
        if not children:
            lines += ["End Site", "{", f"\tOFFSET {_numbers(_TIPS.get(bone, AVERAGE_JOINTS[bone]))}", "}"]
        return [f"{'JOINT' if bone in PARENT else 'ROOT'} {bone}", "{", *("\t" + line for line in lines), "}"]

    lines = ["HIERARCHY", *joint("hips"), "MOTION", f"Frames: {len(offsets)}", f"Frame Time: {1 / RATE:.7f}"]
    angles = [Rotation.from_quat(rotations[:, INDEX[bone]]).as_euler("ZYX", degrees=True) for bone in order]
    places = _HIPS + offsets * AVERAGE_HIP_HEIGHT
    return "\n".join([*lines, *map(_numbers, np.hstack([places, *angles])), ""])


def _numbers(values: Array | tuple[float, ...]) -> str:
    return " ".join(f"{round(value, 2) + 0:g}" for value in values)
