"""Where a BVH file's joints are, in its own world."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ..quaternions import IDENTITY, Array, X, Y, Z, about, multiply, rotate
from .bvh import Joint

_AXES = {"x": X, "y": Y, "z": Z}


def solve(joints: list[Joint], values: NDArray[np.float32], wanted: Iterable[int]) -> tuple[Array, Array]:
    """The (frames, wanted, 3) places and (frames, wanted, 4) rotations. With no frames, those of the offsets alone."""
    frames = max(len(values), 1)
    known: dict[int | None, tuple[Array, Array]] = {None: (np.zeros((frames, 3)), np.tile(IDENTITY, (frames, 1)))}

    def world(index: int | None) -> tuple[Array, Array]:
        if index is not None and index not in known:
            joint = joints[index]
            place, rotation = world(joint.parent)
            offset, turns = np.tile(joint.offset, (frames, 1)), []
            for channel, column in joint.channels if len(values) else ():
                if channel.endswith("rotation"):
                    turns.append(about(_AXES[channel[0]], values[:, column]))
                elif channel.endswith("position"):
                    offset[:, "xyz".index(channel[0])] = values[:, column]
            known[index] = place + rotate(rotation, offset), multiply(rotation, *turns)
        return known[index]

    places, rotations = zip(*map(world, wanted), strict=True)
    return np.stack(places, axis=1), np.stack(rotations, axis=1)


def settle_offsets(joints: list[Joint], values: NDArray[np.float32]) -> list[Joint]:
    """Where every joint has position channels, exporters disagree on which holds the length of a bone.

    A bone's length is taken from the channels, unless they stay near zero.
    """
    settled = []
    for joint in joints:
        offset, channels = joint.offset.copy(), joint.channels
        positions = {"xyz".index(name[0]): column for name, column in channels if name.endswith("position")}
        if joint.parent is not None and positions:
            usual = np.median(values[:, list(positions.values())], axis=0)
            if np.linalg.norm(usual) >= 0.1 * np.linalg.norm(offset):
                offset[list(positions)] = usual
            elif abs(values[:, list(positions.values())]).max() < 0.1 * np.linalg.norm(offset):
                channels = [(name, column) for name, column in channels if not name.endswith("position")]
        settled.append(Joint(joint.name, joint.parent, offset, channels))
    return settled
