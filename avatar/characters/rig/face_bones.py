"""Blinks and brows by bones, for a face that has no morphs for them."""

import re
from math import radians

import numpy as np

from ...body.quaternions import X, Y, inverse, rotate
from ..anatomy import Anatomy
from ..loading.container import Array, Json
from ..mapping.controls import Controls
from ..mapping.mapping_file import Mapping
from .bones import BoneRotations
from .signals import Signals, Terms

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_WORDS = {"Brow": {"brow", "brows", "eyebrow", "eyebrows"}, "Eyelid": {"lid", "lids", "eyelid", "eyelids"}}
_NOT_THESE = {"lower", "low", "lo", "bottom", "bot", "btm", "b", "under", "down", "end", "mch", "org"}
# In heights of the head.
_BLINK, _RAISE, _FROWN = 0.05, 0.03, 0.02
_MOST_LID_TURN = radians(55)


class FaceBones:
    """Adds to `turns` and to `slides`. `moved` has the nodes of "blinks" and of "brows"."""

    def __init__(self, anatomy: Anatomy, signals: Signals, turns: BoneRotations, facing: Array, face: Json) -> None:
        self._anatomy, self._signals, self._turns, self._facing = anatomy, signals, turns, facing
        self._height = face["height"]
        self._places = rotate(facing, anatomy.geometry.world[:, :3, 3]) - face["center"]
        self.slides: list[Json] = []
        self.moved: dict[str, list[int]] = {"blinks": [], "brows": []}

    def add(self, mapping: Mapping, controls: Controls, blink_dampers: list[int]) -> None:
        for feature, part, start in (("blinks", "Eyelid", "eyeBlink"), ("brows", "Brow", "brow")):
            by_morphs = any(shape.startswith(start) for shape in (*controls.shapes, *mapping.shapes))
            for side in ("Left", "Right"):
                nodes = self._nodes(side, part, mapping, by_name=not by_morphs)
                self.moved[feature] += nodes
                for rank, node in enumerate(nodes):
                    if part == "Eyelid":
                        self._blink(node, side, blink_dampers)
                    else:
                        self._raise(node, side, rank / (len(nodes) - 1) if len(nodes) > 1 else 0.5)

    def _nodes(self, side: str, part: str, mapping: Mapping, *, by_name: bool) -> list[int]:
        """From the nose outward. A bone's place tells its side more surely than its name."""
        nodes, key = self._anatomy.nodes, side.lower() + part
        if key in mapping.bones:
            label = mapping.bones[key]
            return [] if not label or (node := nodes.find(label)) is None else [node]
        words = {node: {word.lower() for word in _WORD.findall(nodes.names[node])} for node in nodes.joints if by_name}
        named = {node for node, own in words.items() if own & _WORDS[part] and not own & _NOT_THESE}
        outward = self._places[:, 0] * (1 if side == "Left" else -1)
        topmost = [node for node in named if outward[node] > 0 and named.isdisjoint(nodes.tree.path(node)[:-1])]
        return sorted(topmost, key=lambda node: (outward[node], node))

    def _blink(self, node: int, side: str, dampers: list[int]) -> None:
        """A lid that is hinged behind itself turns over the eye, and any other slides down."""
        geometry, drop = self._anatomy.geometry, _BLINK * self._height
        reach = rotate(self._facing, geometry.points[geometry.follows(node)] - geometry.world[node, :3, 3])[:, 2].max(
            initial=0
        )
        if reach > drop / 2:
            self._turns.turn(node, X, {"eyeBlink" + side: min(drop / reach, _MOST_LID_TURN)}, dampers)
        else:
            self._slide(node, {"eyeBlink" + side: -_BLINK}, dampers)

    def _raise(self, node: int, side: str, outer: float) -> None:
        raised: Terms = {"browInnerUp": _RAISE * (1 - outer), "browOuterUp" + side: _RAISE * outer}
        self._slide(node, raised | {"browDown" + side: -_FROWN * (1 - outer / 2)}, [])

    def _slide(self, node: int, terms: Terms, times: list[int]) -> None:
        nodes, up = self._anatomy.nodes, rotate(inverse(self._facing), Y) * self._height
        if (parent := nodes.parents[node]) is not None:
            up = np.linalg.pinv(self._anatomy.geometry.world[parent, :3, :3]) @ up
        shift = {"by": up.tolist(), "value": self._signals.add(terms, within=(-1, 1), times=times)}
        self.slides.append({"node": node, "rest": nodes.translations[node].tolist(), "shifts": [shift]})
