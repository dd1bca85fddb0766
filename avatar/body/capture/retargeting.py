"""Turns a BVH file's frames into poses that fit any humanoid."""

import numpy as np
from numpy.typing import NDArray

from ..bones import BONES, INDEX, LEG, PARENT, SIDES, TRUNK
from ..procedural.posing import STANCE
from ..quaternions import IDENTITY, Array, Y, about, angle, inverse, multiply, rotate, twist
from .arms import elbow_roll, lift_shoulder, share_twist
from .bvh import Bvh
from .skeleton import CaptureSkeleton

_HIGHEST_RATE = 61
_BLOCK_FRAMES = 1000
_SAMPLED_FRAMES = 1000
# In degrees. The first frame is a rest pose if it is further than this from the second, and the next step is much
# smaller.
_IMPOSSIBLE_STEP = 20
# The share of frames, in percent, in which a foot may be below the floor.
_BELOW_FLOOR = 5


def retarget(bvh: Bvh, name: str) -> tuple[NDArray[np.float32], Array, float]:
    """The (frames, bones, 4) rotations, the (frames, 3) offsets and the frame time.

    The motion begins at the origin, facing +Z. No rotation changes its sign from one frame to the next.
    """
    skeleton = CaptureSkeleton(bvh, name)
    step = int(np.ceil(1 / (bvh.frame_time * _HIGHEST_RATE)))
    values = bvh.values[_opens_with_a_rest_pose(skeleton, bvh.values) :: step]
    _, sample = skeleton.evaluate(values[:: len(values) // _SAMPLED_FRAMES + 1])
    heading = next((about(Y, -twist(sample[bone][0], Y)) for bone in TRUNK[:-2] if bone in sample), IDENTITY)
    rolls = {side + "UpperArm": elbow_roll(sample, side) for side in SIDES}

    rotations = np.empty((len(values), len(BONES), 4), np.float32)
    hips, ankles = np.zeros((len(values), 3)), np.zeros(len(values))
    for start in range(0, len(values), _BLOCK_FRAMES):
        block = slice(start, start + _BLOCK_FRAMES)
        places, turns = skeleton.evaluate(values[block])
        turns = {bone: multiply(heading, turn, rolls.get(bone, IDENTITY)) for bone, turn in turns.items()}
        rotations[block] = _relative(turns, standing=skeleton.stands)
        if skeleton.stands:
            hips[block] = rotate(heading, places["hips"])
            ankles[block] = np.minimum(places["leftFoot"][:, 1], places["rightFoot"][:, 1])
    for side in SIDES:
        share_twist(rotations, side)
        lift_shoulder(rotations, side)
    flips = np.where(np.vecdot(rotations[1:], rotations[:-1]) < 0, -1, 1).astype(np.int8)
    rotations[1:] *= np.cumprod(flips, axis=0, dtype=np.int8)[..., None]

    if skeleton.stands:
        hips -= (hips[0, 0], np.percentile(ankles, _BELOW_FLOOR) + skeleton.hips_above_ankles, hips[0, 2])
        hips /= skeleton.hip_height
    return rotations, hips, bvh.frame_time * step


def _opens_with_a_rest_pose(skeleton: CaptureSkeleton, values: NDArray[np.float32]) -> bool:
    if len(values) < 3:
        return False
    turns = np.array(list(skeleton.evaluate(values[:3])[1].values()))
    first, second = angle(multiply(inverse(turns[:, :-1]), turns[:, 1:])).max(axis=0)
    return bool(first > max(_IMPOSSIBLE_STEP, 4 * second))


def _relative(turns: dict[str, Array], *, standing: bool) -> Array:
    """A bone that the file lacks keeps the stance. Without legs, the hips stay still and the spine takes their turn."""
    frames = len(next(iter(turns.values())))
    rotations = np.tile(STANCE.rotations, (frames, 1, 1))
    world = {"hips": turns["hips"] if standing else IDENTITY}
    rotations[:, 0] = world["hips"]
    for bone, parent in PARENT.items():
        if bone in turns and (standing or not bone.endswith(LEG)):
            world[bone] = turns[bone]
            rotations[:, INDEX[bone]] = multiply(inverse(world[parent]), world[bone])
        else:
            world[bone] = multiply(world[parent], STANCE.rotations[INDEX[bone]])
    return rotations
