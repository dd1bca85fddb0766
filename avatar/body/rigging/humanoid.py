"""Finds the bones of a humanoid by their names and their places in the hierarchy."""

from collections.abc import Sequence
from dataclasses import replace

from ..bones import BONES, FINGERS, SIDES, finger_bones
from .names import Name, read_name
from .tree import Tree

# The names that each bone may have, most reliable first. The bones are listed from the end of the limb inward.
_ARM = {
    "Hand": ("wrist", "hand"),
    "LowerArm": ("lowerarm",),
    "UpperArm": ("upperarm", "arm", "shoulder"),
    "Shoulder": ("clavicle", "shoulder"),
}
_LEG = {"Foot": ("ankle", "foot"), "LowerLeg": ("lowerleg", "leg"), "UpperLeg": ("upperleg", "leg", "hips")}
# Rigify calls the whole trunk a spine.
_RIGIFY = {"": "hips", "004": "neck", "005": "neck", "006": "head"}
_MOST_CANDIDATES = 32


def find_humanoid(names: Sequence[str], parents: Sequence[int | None]) -> dict[str, int]:
    """The index of each of BONES that is there. A root's parent is None or -1. A head alone is found too."""
    finder = _Finder(names, Tree(parents))
    for side in SIDES:
        finder.limb(side, _ARM)
        finder.limb(side, _LEG)
        finder.toes(side)
        finder.fingers(side)
    finder.head()
    finder.trunk()
    return {bone: finder.found[bone] for bone in BONES if bone in finder.found}


class _Finder:
    def __init__(self, names: Sequence[str], tree: Tree) -> None:
        self.found: dict[str, int] = {}
        self._tree = tree
        self._names: dict[int, Name] = {node: name for node in tree.order if (name := read_name(names[node] or ""))}
        spine = {node: name for node, name in self._names.items() if name.part == "spine"}
        if {"", "006"} <= {name.number for name in spine.values()}:
            self._names |= {node: replace(name, part=_RIGIFY.get(name.number, "spine")) for node, name in spine.items()}

    def limb(self, side: str, bones: dict[str, tuple[str, ...]]) -> None:
        inner: list[int] = []
        for bone, parts in bones.items():
            node = self._named(parts, side, among=inner) if inner else None
            if node is None and bone != "Shoulder":
                node = self._named(parts, side)
                # A bone without a known name is identified as the parent of the bone that was just found.
                if node is None and len(inner) > 1 and not self._is(inner[-1], "spine", "hips", "neck"):
                    node = inner[-1]
            if node is not None:
                self.found[side + bone] = node
                inner = self._tree.path(node)[:-1]

    def toes(self, side: str) -> None:
        if (foot := self.found.get(side + "Foot")) is not None:
            self._keep(side + "Toes", self._named(("toes", "foot"), side, among=self._tree.below(foot)))

    def fingers(self, side: str) -> None:
        if (hand := self.found.get(side + "Hand")) is None:
            return
        named = [(node, self._names[node]) for node in self._tree.below(hand) if node in self._names]
        # 3ds Max numbers the fingers from 0, and MakeHuman from 1.
        numbered = [(node, int(name.number[0])) for node, name in named if name.part == "finger" and name.number]
        first = min((number for _, number in numbered), default=0)
        for place, finger in enumerate(FINGERS):
            joints = [
                (node, name)
                for node, name in named
                if name.part == finger.lower() and (finger == "Thumb" or not {"metacarpal", "in"} & set(name.words))
            ]
            surest = min((name.penalty for _, name in joints), default=0)
            nodes = [node for node, name in joints if name.penalty <= surest + 1]
            if len({number for _, number in numbered}) > 1:
                nodes = nodes or [node for node, number in numbered if number - first == place]
            chain = [node for node in nodes if nodes[0] in self._tree.path(node)]
            self.found.update(zip(finger_bones(side, finger), chain, strict=False))

    def head(self) -> None:
        # A mesh may be called Head too, but it does not share the arms' ancestors.
        limbs = list(self.found.values())[:1]
        heads = self._candidates("head", "")
        if heads:
            self.found["head"] = max(
                heads,
                key=lambda node: (
                    self._names[node].penalty < 0,
                    len(self._tree.shared_path([node, *limbs])) if limbs else 0,
                    any(self._is(above, "neck") for above in self._tree.path(node)),
                    bool(self._tree.children[node]),
                ),
            )
        face = self._tree.below(self.found["head"]) if heads else None
        self._keep("jaw", self._named(("jaw",), "", among=face))
        for side in SIDES:
            self._keep(side + "Eye", self._named(("eye",), side, among=face))

    def trunk(self) -> None:
        tree, found = self._tree, self.found
        arms, legs = (
            [found[side + bone] for side in SIDES if side + bone in found] for bone in ("UpperArm", "UpperLeg")
        )
        to_chest = tree.shared_path(arms) if len(arms) == 2 else []
        to_head = tree.path(found["head"])[:-1] if "head" in found else to_chest
        to_legs = tree.shared_path([*legs, *to_head[-1:]]) if len(legs) == 2 else []

        hips = self._named(("hips",), "", among=to_legs[::-1][:3])
        if hips is None and not (to_legs and to_legs[-1] in to_chest[-1:] + to_head[-1:]):
            hips = self._named(("hips",), "", among=to_head)
        self._keep("hips", to_legs[-1] if hips is None and to_legs else hips)

        trunk = to_head[to_head.index(found["hips"]) + 1 :] if found.get("hips") in to_head else to_head
        neck = self._named(("neck",), "", among=trunk)
        if neck is None and to_chest and to_chest[-1] in trunk[:-1]:
            neck = next((node for node in trunk if node not in to_chest and not self._is(node, "spine")), None)
        self._keep("neck", neck)
        spine = [node for node in trunk[: None if neck is None else trunk.index(neck)] if node not in to_legs]
        if "hips" not in found:
            spine = [node for node in spine if self._is(node, "spine")]
        if len(spine) > 3:
            spine = [spine[0], spine[len(spine) // 2], spine[-1]]
        found.update(zip(("spine", "chest", "upperChest"), spine, strict=False))

    def _named(self, parts: Sequence[str], side: str, *, among: Sequence[int] | None = None) -> int | None:
        return next((node for part in parts for node in self._candidates(part, side, among)), None)

    def _candidates(self, part: str, side: str, among: Sequence[int] | None = None) -> list[int]:
        """The unassigned nodes that are named as this part, with the likeliest first."""
        taken = set(self.found.values())
        nodes = [
            node
            for node in (self._names if among is None else among)
            if self._is(node, part) and self._names[node].side == side and node not in taken
        ]

        def penalty(node: int) -> tuple[bool, bool, int]:
            # A mesh, or a handle for inverse kinematics, hangs near the root.
            loose = among is None and self._tree.depths[node] < 3 and not self._tree.children[node]
            return self._names[node].penalty >= 0, loose, self._names[node].penalty

        return sorted(nodes, key=penalty)[:_MOST_CANDIDATES]

    def _is(self, node: int, *parts: str) -> bool:
        return node in self._names and self._names[node].part in parts

    def _keep(self, bone: str, node: int | None) -> None:
        if node is not None:
            self.found[bone] = node
