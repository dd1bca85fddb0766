"""A motion that fits any humanoid."""

import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path, PurePath
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

import visemes

from ..resources import asset
from .bones import BONES, BodyPose, lineage
from .capture.bvh import read_bvh
from .capture.retargeting import retarget
from .procedural.posing import STANCE
from .quaternions import Array, unit

# Left and right are the viewer's.
MOTIONS = ("wave", "point-left", "point-right", "shrug", "nod", "bow")

# The arms, the upper trunk, and the rest, by the bone that each begins with.
_PARTS = np.array(
    [next((top for top in ("leftShoulder", "rightShoulder", "chest") if top in lineage(bone)), "") for bone in BONES]
)
_STILL = np.cos(np.radians(0.5) / 2)


@dataclass(frozen=True, eq=False)
class Motion:
    """`rotations` and `offsets` hold a BodyPose for each frame. `moved` marks the bones that the motion controls."""

    MOST_BYTES: ClassVar[int] = 128 * 2**20

    name: str
    rotations: NDArray[np.float32]
    offsets: Array
    frame_time: float
    moved: NDArray[np.bool_]

    @classmethod
    def load(cls, source: str | os.PathLike[str]) -> "Motion":
        """One of MOTIONS, or the path of a BVH file."""
        if source in MOTIONS:
            return _shipped(source)
        try:
            with Path(source).open("rb") as file:
                # `read` allocates as many bytes as it is asked for, so it is given the file's size. A pipe reports a
                # size of 0.
                size = os.fstat(file.fileno()).st_size or cls.MOST_BYTES
                data = file.read(min(size, cls.MOST_BYTES) + 1)
        except OSError as error:
            raise visemes.InputError(
                f"{source}: cannot be read ({error.strerror}); name a BVH file, or one of {', '.join(MOTIONS)}"
            ) from error
        return cls.parse(data, str(source))

    @classmethod
    def parse(cls, data: bytes, name: str) -> "Motion":
        """The bytes of a BVH file, and its name."""
        if len(data) > cls.MOST_BYTES:
            raise visemes.InputError(f"{name}: is over {cls.MOST_BYTES >> 20} MB; export a shorter part of the motion")
        rotations, offsets, frame_time = retarget(read_bvh(visemes.decode_text(data, name=name), name), name)
        still = abs(np.vecdot(rotations, STANCE.rotations.astype(np.float32))).min(axis=0) > _STILL
        return cls(PurePath(name).stem, rotations, offsets, frame_time, np.isin(_PARTS, _PARTS[~still]))

    @property
    def duration(self) -> float:
        return (len(self.offsets) - 1) * self.frame_time

    def pose(self, time: float) -> BodyPose:
        """Outside the motion, its first or last pose."""
        last = len(self.offsets) - 1
        frame, share = divmod(min(max(time / self.frame_time, 0), last), 1)
        before, after = int(frame), min(int(frame) + 1, last)
        return BodyPose(
            unit(self.rotations[before] * (1 - share) + self.rotations[after] * share),
            self.offsets[before] * (1 - share) + self.offsets[after] * share,
        )


@cache
def _shipped(name: str) -> Motion:
    return Motion.load(asset(f"motions/{name}.bvh"))
