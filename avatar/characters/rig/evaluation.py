"""Evaluates a rig table. web/src/stage does the same for the page."""

from dataclasses import dataclass

import numpy as np

from ...body import BodyPose, Skeleton
from ...body.quaternions import about, multiply
from ..loading.container import Array, Json


@dataclass(frozen=True)
class RigPose:
    """By glTF node: all of its morphs' weights, its local rotation and its local translation.

    `textures` is by material: the offset and the scale of its textures.
    """

    weights: dict[int, Array]
    rotations: dict[int, Array]
    translations: dict[int, Array]
    textures: dict[int, Array]


class Rig:
    """`rest_weights` are those of each node that has morphs."""

    def __init__(self, table: Json, rest_weights: dict[int, Array], skeleton: Skeleton) -> None:
        self._table, self._skeleton, self._rest_weights = table, skeleton, rest_weights
        self._curves = len(table["curves"])
        self._size = self._curves + len(table["signals"])
        depths = [0] * self._curves
        levels: dict[int, dict[int, Json]] = {}
        for place, signal in enumerate(table["signals"], self._curves):
            sources = [source for source, _ in signal["terms"]] + signal["times"]
            depths.append(1 + max((depths[source] for source in sources), default=0))
            levels.setdefault(depths[-1], {})[place] = signal
        self._levels = [_Level(levels[depth], self._size) for depth in sorted(levels)]
        self._morphs: dict[int, tuple[list[int], list[int]]] = {}
        for morph in table["morphs"]:
            targets, places = self._morphs.setdefault(morph["node"], ([], []))
            targets.append(morph["target"])
            places.append(morph["value"])

    def pose(self, curves: Array, body: BodyPose | None = None) -> RigPose:
        """The last axis of `curves` follows visemes.CURVES. Any axes before it, such as time, stay in the result."""
        frames = np.shape(curves)[:-1]
        # The last value is a 1, for signals with fewer factors than others.
        values = np.ones((*frames, self._size + 1))
        values[..., : self._curves] = np.nan_to_num(curves, posinf=0, neginf=0)
        for level in self._levels:
            level.evaluate(values)

        weights = {}
        for node, (targets, places) in self._morphs.items():
            weights[node] = np.tile(self._rest_weights[node], (*frames, 1))
            weights[node][..., targets] = values[..., places]
        rotations = self._skeleton.rotations(body) if body else {}
        for bone in self._table["bones"]:
            turns = [about(np.array(turn["axis"]), np.degrees(values[..., turn["value"]])) for turn in bone["turns"]]
            rotations[bone["node"]] = multiply(rotations.get(bone["node"], np.array(bone["rest"])), *turns)
        translations = {row["node"]: _shifted(row, values) for row in self._table["slides"]}
        if body and self._skeleton.hips is not None:
            translations[self._skeleton.hips] = self._skeleton.hips_translation(body)
        textures = {row["material"]: _shifted(row, values) for row in self._table["textures"]}
        return RigPose(weights, rotations, translations, textures)


def _shifted(row: Json, values: Array) -> Array:
    return np.asarray(
        np.array(row["rest"]) + sum(values[..., [shift["value"]]] * shift["by"] for shift in row["shifts"])
    )


class _Level:
    """Signals that do not depend on one another, as arrays."""

    def __init__(self, signals: dict[int, Json], size: int) -> None:
        self._places = list(signals)
        self._gains = np.zeros((size + 1, len(signals)))
        self._factors = np.full((len(signals), max(len(signal["times"]) for signal in signals.values())), size)
        for column, signal in enumerate(signals.values()):
            self._gains[size, column] = signal["bias"]
            for source, gain in signal["terms"]:
                self._gains[source, column] += gain
            self._factors[column, : len(signal["times"])] = signal["times"]
        self._low, self._high, self._step = (
            np.array([signal[key] for signal in signals.values()], float) for key in ("min", "max", "step")
        )

    def evaluate(self, values: Array) -> None:
        sums = np.clip(values @ self._gains, self._low, self._high)
        sums = np.where(np.isnan(self._step), sums, sums > self._step)
        values[..., self._places] = sums * values[..., self._factors].prod(axis=-1)
