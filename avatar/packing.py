"""A character for a page with no server: one GLB that also holds its rig table, idle and motions."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

import visemes

from .body import BONES, MOTIONS, STANCE, Body, Motion
from .body.bones import LEG, TRUNK
from .body.playback import POSE_SECONDS, Playback
from .body.procedural.idle import resting
from .characters import Character
from .characters.loading.container import Json, write_glb

FORMAT, VERSION = "talking-avatar-pack", 1
_MOST_FPS = 30
_IDLE_SECONDS, _IDLE_FPS = 24, 5
# The idle's last seconds ease back to its first pose, so that it loops.
_RETURN_SECONDS = 3
# All characters share the idle. So it leaves out the arms, whose rest pose is fitted to each character.
_IDLE_BONES = np.array([bone in TRUNK or bone.endswith(LEG) for bone in BONES])


def pack(character: Character, motions: Iterable[Motion] = ()) -> bytes:
    """The GLB file's bytes. It includes the shipped motions, except any that one of `motions` replaces by name."""
    document = character.model.document
    extras = document.get("extras")
    added = {"format": FORMAT, "version": VERSION, "rig": page_table(character), **page_motions(motions)}
    extras = (extras if isinstance(extras, dict) else {}) | {"talkingAvatar": added}
    return write_glb(document | {"extras": extras}, character.model.binary)


def page_table(character: Character) -> dict[str, object]:
    """The rig table, the stance with hanging arms, and the poses that the body holds when it is given none."""
    clasped, parted = (resting(character.skeleton.build, clasped=clasped).to_json() for clasped in (True, False))
    return {**character.table, "stance": STANCE.to_json(), "rest": {"clasped": clasped, "parted": parted}}


def page_motions(added: Iterable[Motion] = ()) -> Json:
    """The idle and the motions, in the format that web/src/animation/motion.ts describes."""
    motions = [*map(Motion.load, MOTIONS), *added]
    return {"idle": _idle(), "motions": {motion.name: _motion(motion) for motion in motions}}


def _motion(motion: Motion) -> Json:
    steps = min(len(motion.offsets) - 1, int(np.ceil(motion.duration * _MOST_FPS)))
    poses = [motion.pose(time) for time in np.linspace(0, motion.duration, steps + 1)]
    rotations, offsets = np.array([pose.rotations for pose in poses]), np.array([pose.offset for pose in poses])
    spans = [
        {"bones": np.compress(arm, BONES).tolist(), "start": round(start, 3), "end": round(end, 3)}
        for arm, start, end in Playback(motion).spans or ()
    ]
    return _clip(motion.duration or POSE_SECONDS, rotations, offsets, motion.moved) | {"spans": spans}


@cache
def _idle() -> Json:
    body, poses = Body(), []
    silence = visemes.Animator(delay=0).push(np.zeros(1_600))[0]
    for step in range(_IDLE_SECONDS * visemes.FPS + 1):
        if step % (visemes.FPS // _IDLE_FPS) == 0:
            poses.append(body.pose())
        body.hear(silence)
    progress = np.clip((np.arange(len(poses)) / _IDLE_FPS - _IDLE_SECONDS) / _RETURN_SECONDS + 1, 0, 1)
    kept = 1 - progress**2 * (3 - 2 * progress)
    rotations, offsets = np.array([pose.rotations for pose in poses]), np.array([pose.offset for pose in poses])
    rotations = rotations[0] + (rotations - rotations[0]) * kept[:, None, None]
    offsets = offsets[0] + (offsets - offsets[0]) * kept[:, None]
    return _clip(_IDLE_SECONDS, rotations, offsets, _IDLE_BONES)


def _clip(duration: float, rotations: NDArray[Any], offsets: NDArray[Any], moved: NDArray[np.bool_]) -> Json:
    return {
        "duration": float(duration),
        "step": float(duration) / max(len(offsets) - 1, 1),
        "rotations": {name: _track(rotations[:, bone]) for bone, name in enumerate(BONES) if moved[bone]},
        "offsets": _track(offsets) if moved[0] else None,
    }


def _track(frames: NDArray[Any]) -> list[float]:
    rounded = frames.astype(float).round(4)
    return list((rounded[0] if (rounded == rounded[0]).all() else rounded).ravel().tolist())
