"""The faces, bodies and camera at each frame of a video."""

import math
from bisect import bisect_right
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import tee
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import visemes
from visemes.util.arrays import runs

from ...body import Body, BodyPose, Motion, Skeleton
from ...staging import Performance
from ...staging.cues.cue import changes
from ...staging.looks import with_looks
from ..scene import Scene
from .camera import Camera
from .shots import Shot
from .stage import SetView, Stage

# If two closures fall on one frame, the one that is later in this list is shown.
_CLOSURES = ("viseme_TH", "viseme_FF", "viseme_PP")
_CLOSED = 0.5
# A frame this near a closure's peak already shows it.
_NEAR_PEAK = 0.01
# A closure that is moved further than this would visibly be out of sync.
_MOST_BORROWED_SECONDS = 0.045
# In heights of the hips.
_SWAY = 0.1
_FOLLOW_SECONDS = 0.15
# The body reads this many seconds past the last picture, at most.
_FORESIGHT = 3
_MOUTH = [index for index, name in enumerate(visemes.CURVES) if name.startswith(("jaw", "mouth", "tongue", "viseme"))]


@dataclass(frozen=True, eq=False)
class Pose:
    """`face` follows visemes.CURVES. `turn` is a matrix that turns the whole character."""

    face: NDArray[np.float32]
    body: BodyPose
    camera: Camera
    turn: NDArray[np.float64] = field(default_factory=lambda: np.eye(4))


class Picture(NamedTuple):
    """A character that is out of shot has no pose. There is a `view` of the set only where it changes."""

    poses: list[Pose | None]
    view: SetView | None


def faces(track: visemes.Track, times: NDArray[np.float64]) -> NDArray[np.float32]:
    """The face at evenly spaced times, as (times, curves). After the track's end, the face is at rest.

    A closure such as /p/ can begin and end between two video frames. The nearer frame then shows the mouth at its most
    closed.
    """
    positions = times * track.fps
    samples = np.arange(len(track.pitch))
    rest = visemes.Frame.rest(0).values
    values = np.tile(rest, (len(times), 1))
    during = positions < len(samples)
    if not during.any():
        return values
    curves = [track.curves.get(name, np.zeros(len(samples), np.float32)) for name in visemes.CURVES]
    for index, curve in enumerate(curves):
        values[during, index] = np.interp(positions[during], samples, curve)
    for name in _CLOSURES:
        index = visemes.CURVES.index(name)
        for start, stop in runs(curves[index] >= _CLOSED):
            peak = start + curves[index][start:stop].argmax()
            first, last = np.searchsorted(positions, [start, stop])
            if values[first:last, index].max(initial=0) < curves[index][peak] - _NEAR_PEAK:
                nearest = min(
                    range(max(first - 1, 0), min(last + 1, len(times))), key=lambda i: abs(positions[i] - peak)
                )
                if abs(positions[nearest] - peak) <= _MOST_BORROWED_SECONDS * track.fps:
                    values[nearest, _MOUTH] = [curves[curve][peak] for curve in _MOUTH]
    return values


def bodies(
    track: visemes.Track,
    times: Iterable[float],
    motions: Iterable[tuple[float, Motion | None]],
    *,
    skeleton: Skeleton,
    beats: float,
    seed: int,
) -> Iterator[BodyPose]:
    """The body hears a frame every 10 ms, as it does live, and each pose is blended from the two around its time.

    `motions` are in order of time. None ends the one that is playing.
    """
    track, body = track.resampled(visemes.FPS), Body(seed, skeleton)
    body.beats = beats
    body.expect(track.frames())
    waiting = deque(motions)
    frames = track.frames()
    heard = 0

    def pose_after(sample: int) -> BodyPose:
        nonlocal heard
        while heard <= sample:
            frame = next(frames, None) or visemes.Frame.rest(heard / track.fps)
            body.hear(frame)
            while waiting and waiting[0][0] <= frame.time:
                if motion := waiting.popleft()[1]:
                    body.play(motion)
                else:
                    body.stop()
            heard += 1
        return body.pose()

    known: dict[int, BodyPose] = {}
    for time in times:
        sample, share = divmod(time * track.fps, 1)
        known = {at: known.get(at) or pose_after(at) for at in (int(sample), int(sample) + 1)}
        before, after = known.values()
        yield before.blended(after, share)


def travels(offsets: Iterable[NDArray[np.float64]], fps: Fraction) -> Iterator[NDArray[np.float64]]:
    """Where a camera operator would aim: still while the hips sway, and gliding after them when they walk off."""
    ease = 1 - math.exp(-1 / (fps * _FOLLOW_SECONDS))
    goal, aim = np.zeros((2, 3))
    for offset in offsets:
        goal = goal + ease * (offset - offset.clip(-_SWAY, _SWAY) - goal)
        aim = aim + ease * (goal - aim)
        yield aim


def pictures(
    performance: Performance, shots: Sequence[Shot], scene: Scene, count: int, *, has_set: bool
) -> Iterator[Picture]:
    times = np.arange(count) * scene.fps.denominator / scene.fps.numerator
    characters = scene.characters(len(performance.people))
    stage, starts = Stage(characters, scene.size), [shot.start for shot in shots]

    def acting(person: int) -> Iterator[tuple[NDArray[np.float32], BodyPose, NDArray[np.float64]]]:
        aims = stage.aims(shots, person)
        track = with_looks(
            performance,
            person,
            aims,
            nods=scene.nods,
            blinks=scene.blinks,
            seed=scene.seed,
            seconds=times[-1] + _FORESIGHT,
        )
        motions = [
            (time, timed.cue.value if timed and timed.time == time and isinstance(timed.cue.value, Motion) else None)
            for time, timed in changes(performance.cues, "motion", person)
        ]
        skeleton, seed = characters[person].skeleton, scene.seed + person
        shown, followed = tee(bodies(track, times.tolist(), motions, skeleton=skeleton, beats=scene.beats, seed=seed))
        return zip(faces(track, times), shown, travels((body.offset for body in followed), scene.fps), strict=True)

    last_view = None
    for time, *actors in zip(times.tolist(), *map(acting, range(len(characters))), strict=True):
        places, view = stage.view(shots[bisect_right(starts, time) - 1], [travel for _, _, travel in actors])
        poses = [place and Pose(face, body, *place) for (face, body, _), place in zip(actors, places, strict=True)]
        yield Picture(poses, view if has_set and view != last_view else None)
        last_view = view
