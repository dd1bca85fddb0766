"""A motion as it plays over the idle."""

import math

import numpy as np
from numpy.typing import NDArray

from .bones import BONES, INDEX, SIDES, TRUNK, BodyPose, lineage
from .kinematics.legs import Legs
from .motion import Motion
from .procedural.footwork import Mark
from .procedural.posing import STANCE
from .procedural.submovements import ease
from .quaternions import Array, blend, multiply
from .rigging.build import AVERAGE

# A file of one frame is a pose, which is held this long.
POSE_SECONDS = 2.0
# A capture may end in mid-stride, and is slowed to a halt there.
_BRAKING_SECONDS = 0.3
# In hip heights: a foot that strays no further stands still. So many frames are looked at for that.
_STILL_FOOT, _SAMPLES = 0.04, 60
_AT_STANCE = math.cos(math.radians(1) / 2)
# A motion begins to take an arm once it has gone this share of its furthest from the stance, and takes so many seconds.
_UNDER_WAY, _HANDOVER = 0.15, 0.7
# If a motion keeps an arm low, it takes that arm over as soon as the hands have parted. _LOW is a sum of half angles,
# in radians.
_LOW, _PARTING_SECONDS = 0.5, 0.15
_LEGS = Legs(AVERAGE)
_TRUNK = [INDEX[bone] for bone in TRUNK]
_ARMS = [np.array([side + "Shoulder" in lineage(bone) for bone in BONES]) for side in SIDES]


class Playback:
    """`steps` is true if the motion moves the feet. Such a motion starts at `mark`, and controls the legs itself.

    A motion that starts and ends in the stance, as the shipped ones do, is added to the idle's trunk. Its arms then go
    straight from the idle's pose to the gesture, without passing through the stance. `spans` has the bones of each such
    arm, and the times between which the motion controls it.
    """

    def __init__(self, motion: Motion) -> None:
        self.motion, self.mark = motion, Mark()
        self._braking = min(_BRAKING_SECONDS, motion.duration)
        self._brakes_at = motion.duration - self._braking / 2
        times = np.linspace(0, motion.duration, min(len(motion.offsets), _SAMPLES))
        self.steps = bool(motion.moved[0]) and any(
            math.dist(foot.ankle, standing.ankle) > _STILL_FOOT
            for time in times.tolist()
            for foot, standing in zip(_LEGS.feet(motion.pose(time)), _LEGS.standing, strict=True)
        )
        self.takes_an_arm = any(motion.moved[arm].any() for arm in _ARMS)
        ends = abs(np.vecdot(motion.rotations[[0, -1]], STANCE.rotations))
        self.spans = None
        if not self.steps and len(times) > 2 and ends.min() > _AT_STANCE:
            self.spans = [(arm, *self._span(arm)) for arm in _ARMS if motion.moved[arm].any()]

    def brake(self, time: float) -> None:
        self._brakes_at = min(self._brakes_at, time)

    def has_halted(self, time: float) -> bool:
        return time >= self._brakes_at + self._braking

    def over(self, idle: BodyPose, bearing: Array, time: float) -> BodyPose:
        """The parts that a motion leaves alone go on with the idle, so a nod does not stop the hands."""
        late = min(max(time - self._brakes_at, 0), self._braking)
        pose = self.motion.pose(min(time, self._brakes_at) + late - (late and late**2 / (2 * self._braking)))
        with_bearing, moved = multiply(pose.rotations, bearing), self.motion.moved
        if self.spans is None:
            return BodyPose(
                np.where(moved[:, None], with_bearing, idle.rotations), pose.offset if moved[0] else idle.offset
            )
        rotations = idle.rotations.copy()
        rotations[_TRUNK] = multiply(rotations[_TRUNK], pose.rotations[_TRUNK])
        for arm, first, last in self.spans:
            share = min(time - first, last - time, _HANDOVER) / _HANDOVER
            rotations[arm] = blend(rotations[arm], with_bearing[arm], ease(max(share, 0)))
        return BodyPose(rotations, idle.offset + pose.offset)

    def _span(self, arm: NDArray[np.bool_]) -> tuple[float, float]:
        """When the arm has got under way, and when it is nearly back."""
        motion = self.motion
        cosines = abs(np.vecdot(motion.rotations[:, arm][:, :3], STANCE.rotations[arm][:3]))
        away = np.arccos(cosines.clip(max=1)).sum(axis=1)
        first, last = np.flatnonzero(away >= _UNDER_WAY * away.max())[[0, -1]] * motion.frame_time
        if away.max() < _LOW:
            return _PARTING_SECONDS, motion.duration
        return float(first), float(last)
