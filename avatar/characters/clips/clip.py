"""A track as keys on one character's morphs, bones and textures, whatever file they go to."""

from collections.abc import Iterator, Mapping

import numpy as np

from visemes import CURVES, InputError, Track
from visemes.util.checks import check_type

from ..character import Character
from ..loading.container import Array, Json
from .keys import Keys, linear_keys, step_keys

# In morph weight.
KEY_ERROR, MAX_KEY_ERROR = 0.01, 0.2
_CLOSURE_ERROR = 0.001
# A jaw bone turns about this far for a weight of 1.
_DEGREES_PER_WEIGHT = 20
_IS_MOUTH = np.array([name.startswith(("jaw", "mouth", "tongue", "viseme")) for name in CURVES])

Tracks = Track | Mapping[str, Track]


class Clip:
    """With a `key_error` of 0, every frame is a key."""

    def __init__(self, name: str, character: Character, track: Track, key_error: float) -> None:
        if not 0 <= key_error <= MAX_KEY_ERROR:
            raise InputError(f"the key error is {key_error}; give 0 to {MAX_KEY_ERROR}")
        frames = len(track.pitch)
        curves = np.zeros((max(frames, 1), len(CURVES)), np.float32)
        for index, curve in enumerate(CURVES):
            curves[:frames, index] = track.curves.get(curve, 0)
        self.name, self.fps, self.times = name, track.fps, np.arange(len(curves)) / track.fps
        self._table, self._error = character.table, key_error
        self._pose = character.rig.pose(curves)
        # This is the pose without the mouth's curves. On any rig, a value that differs from it is part of the mouth.
        self._mouthless = character.rig.pose(curves * ~_IS_MOUTH) if key_error else self._pose
        self._is_closed = np.pad(track.closures(), (0, len(curves) - frames))

    def weights(self) -> Iterator[tuple[int, Keys]]:
        """By node. All of its morphs share their keys, as glTF requires."""
        for node, values in self._pose.weights.items():
            yield node, self._keys(values, self._mouthless.weights[node])

    def morphs(self, *, rounding: float = 0) -> Iterator[tuple[Json, Keys]]:
        """By row of the rig table, without morphs that stay 0. Each has its own keys.

        `rounding` is the part of the error that is left for the file's own numbers.
        """
        by_signal: dict[int, Keys] = {}
        for morph in self._table["morphs"]:
            if morph["value"] not in by_signal:
                columns = (pose.weights[morph["node"]][:, [morph["target"]]] for pose in (self._pose, self._mouthless))
                by_signal[morph["value"]] = self._keys(*columns, rounding=rounding)
            if (keys := by_signal[morph["value"]]).values.any():
                yield morph, keys

    def rotations(self) -> Iterator[tuple[int, Keys]]:
        # Unit quaternions are half as far apart as their angle.
        unit = np.radians(_DEGREES_PER_WEIGHT) / 2
        for node, values in self._pose.rotations.items():
            yield node, self._keys(values, self._mouthless.rotations[node], unit=unit, norm=2)

    def translations(self) -> Iterator[tuple[int, Keys]]:
        for node, values in self._pose.translations.items():
            # A model's units are unknown, so the error is a share of the bone's travel.
            travel = float(np.linalg.norm(np.ptp(values, axis=0))) or 1
            yield node, self._keys(values, self._mouthless.translations[node], unit=travel, norm=2)

    def textures(self) -> Iterator[tuple[int, Keys]]:
        """By material: offset and scale, each held until the next key."""
        for material, values in self._pose.textures.items():
            frames = step_keys(values) if self._error else slice(None)
            yield material, Keys(self.times[frames], values[frames])

    def _keys(
        self, values: Array, mouthless: Array, *, unit: float = 1, norm: float = np.inf, rounding: float = 0
    ) -> Keys:
        if self._error <= rounding:
            return Keys(self.times, values)
        is_strict = self._is_closed & (not np.array_equal(values, mouthless))
        tolerances = unit * (np.where(is_strict, min(_CLOSURE_ERROR, self._error), self._error) - rounding)
        frames = linear_keys(values, tolerances, norm=norm)
        return Keys(self.times[frames], values[frames])


def clips(character: Character, tracks: Tracks, key_error: float) -> Iterator[Clip]:
    """A track without a name is called "speech". The arguments are checked at once, and each clip is made when due."""
    named = tracks if isinstance(tracks, Mapping) else {"speech": tracks}
    check_type("the character", character, Character, "a Character, such as load_character(path)")
    for track in named.values():
        check_type("the track", track, Track, "a Track, such as Track.load(path)")
    return (Clip(name, character, track, key_error) for name, track in named.items())
