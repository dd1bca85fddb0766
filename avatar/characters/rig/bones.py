"""Turns the head, the eyes and the jaw by their bones."""

from math import radians

import numpy as np

from ...body.quaternions import X, Y, Z, from_matrix, inverse, multiply, rotate, unit
from ...body.rigging.humanoid import find_humanoid
from ..loading.container import Array, Json
from ..loading.morphs import Morphs
from ..loading.nodes import Nodes
from ..loading.rest_geometry import RestGeometry
from ..mapping.poses import SIDEWAYS_DEGREES, VERTICAL_DEGREES
from .signals import Signals, Terms

# A head that turns on a still body looks like a puppet's, so the neck and chest take a share.
_SHARES = {"head": 0.58, "neck": 0.32, "chest": 0.1}
_AXES = {"headYaw": Y, "headPitch": X, "headRoll": Z}
# A head with its neck, or a bust, is less than this many times as high as it is deep.
_MOST_SLENDER = 2.5


class BoneRotations:
    """Axes are those of the character once `facing` has turned it to +Z."""

    def __init__(
        self, signals: Signals, nodes: Nodes, geometry: RestGeometry, humanoid: dict[str, int], facing: Array
    ) -> None:
        self._signals, self._nodes, self._humanoid = signals, nodes, humanoid
        self._world, self._facing = geometry.world, facing
        self._turns: dict[int, list[Json]] = {}

    def head(self) -> None:
        humanoid = self._humanoid
        bones = {**humanoid, "chest": humanoid.get("upperChest", humanoid.get("chest", -1))}
        above = self._nodes.tree.path(humanoid["head"])
        shares = {bone: share for bone, share in _SHARES.items() if bones.get(bone) in above}
        shares["head"] += 1 - sum(shares.values())
        for bone, share in shares.items():
            for curve, axis in _AXES.items():
                self.turn(bones[bone], axis, {curve: share})

    def eye(self, side: str, ranges: dict[str, float] | None, dampers: list[int]) -> None:
        """`ranges` are a VRM's."""
        outer, inner, down, up = (
            radians(degrees) * (ranges[way] if ranges else 1)
            for way, degrees in (
                ("HorizontalOuter", SIDEWAYS_DEGREES),
                ("HorizontalInner", SIDEWAYS_DEGREES),
                ("VerticalDown", VERTICAL_DEGREES),
                ("VerticalUp", VERTICAL_DEGREES),
            )
        )
        node, outward = self._humanoid[side.lower() + "Eye"], Y if side == "Left" else -Y
        self.turn(node, outward, {"eyeLookOut" + side: outer, "eyeLookIn" + side: -inner}, dampers)
        self.turn(node, X, {"eyeLookDown" + side: down, "eyeLookUp" + side: -up}, dampers)

    def jaw(self, degrees: float, *, lips_part: bool) -> None:
        self.turn(self._humanoid["jaw"], X, {self._signals.opening(lips_part=lips_part): radians(degrees)})

    def rows(self) -> list[Json]:
        rest = self._nodes.rotations
        return [{"node": node, "rest": rest[node].tolist(), "turns": turns} for node, turns in self._turns.items()]

    def turn(self, node: int, axis: Array, terms: Terms, times: list[int] | None = None) -> None:
        local = unit(rotate(inverse(multiply(self._facing, from_matrix(self._world[node, :3, :3]))), axis))
        value = self._signals.add(terms, within=(-1.5, 1.5), times=times or [])
        self._turns.setdefault(node, []).append({"axis": local.round(7).tolist(), "value": value})


def named_bones(nodes: Nodes, geometry: RestGeometry, morphs: Morphs) -> dict[str, int]:
    """Finds the humanoid bones by name.

    A mesh that is named as a head or an eye counts as one only if its origin is near its middle. A head must also carry
    the whole face.
    """
    humanoid = find_humanoid(nodes.names, nodes.parents)
    head = humanoid.get("head")
    if head not in nodes.joints and "hips" not in humanoid:
        face = [node for mesh, names in morphs.of_mesh.items() if names for node in morphs.nodes[mesh]]
        face += [humanoid[bone] for bone in ("head", "leftEye", "rightEye", "jaw") if bone in humanoid]
        holders = nodes.tree.shared_path(face if head is not None else nodes.shown)
        humanoid.pop("head", None)
        if holders and _is_head(holders[-1], geometry, named=head is not None):
            humanoid["head"] = holders[-1]
    for bone in ("head", "leftEye", "rightEye"):
        if humanoid.get(bone) in nodes.shown and not _turns_in_place(humanoid[bone], geometry):
            del humanoid[bone]
    return humanoid


def moved_by_morphs(node: int, travel: Array, geometry: RestGeometry, *, degrees: float) -> bool:
    """Whether morphs already move the bone's vertices as turning it by `degrees` would.

    True if the bone has no vertices.
    """
    carried = geometry.follows(node)
    reach = np.linalg.norm(geometry.points[carried] - geometry.world[node, :3, 3], axis=1)
    return bool(travel[carried].sum() >= 0.25 * radians(degrees) * reach.sum())


def _is_head(node: int, geometry: RestGeometry, *, named: bool) -> bool:
    if not _turns_in_place(node, geometry):
        return False
    width, height, depth = np.ptp(geometry.points[geometry.follows(node)], axis=0)
    return named or bool(height < _MOST_SLENDER * min(width, depth))


def _turns_in_place(node: int, geometry: RestGeometry) -> bool:
    points = geometry.points[geometry.follows(node)]
    if not len(points):
        return False
    away = np.linalg.norm(geometry.world[node, :3, 3] - (points.min(axis=0) + points.max(axis=0)) / 2)
    return bool(away <= 0.6 * np.ptp(points, axis=0).max())
