"""Reads morph names, whatever their case, prefix, separators and spelling of the side."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ..loading.morphs import Mix, Morphs, blend
from . import namings
from .poses import VOWELS

_SIDES = {"left": "Left", "right": "Right", "l": "Left", "r": "Right", "lf": "Left", "rt": "Right"}
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\dA-Za-z_]+")
_NAMESPACE = re.compile(r".*(?:[.:|/]|__)(?=.)")
# A name of this length means the same after any prefix.
_UNMISTAKABLE = 7
_MAX_WORDS = 16
_VOWELS_IN_A_SET = 4


def _parts(alias: str) -> list[tuple[str, float]]:
    return [(key, float(gain or 1)) for key, _, gain in (part.partition("*") for part in alias.split("+"))]


def _keys(*tables: dict[str, str]) -> set[str]:
    return {
        key for table in tables for aliases in table.values() for alias in aliases.split() for key, _ in _parts(alias)
    }


_SIDED_KEYS = _keys(namings.SHAPES) - {"mouth", "jaw"} | {shape.lower() for shape in namings.SHAPES}
_KEYS = _SIDED_KEYS.union(
    _keys(namings.VISEMES, namings.LIP_SHAPES, namings.TONGUE, namings.SHAPES, namings.DIRECTIONS, namings.EMOTIONS),
    _keys(namings.BOTH_EYES, *(code for _, code in namings.CODES)),
    (key for pair in namings.HEAD.values() for aliases in pair for key in aliases.split()),
)


class ParsedName(NamedTuple):
    key: str
    side: str


def read_name(name: str) -> tuple[ParsedName, int] | None:
    """The longest known name within a morph's, and how many words before it were passed over."""
    name = re.sub(r"\.\d{3}$", "", unicodedata.normalize("NFKC", name))
    # VALID doubles the side for the outer brow, and Daz joins its `v` to the sound.
    name = re.sub(r"([LR])\1brow", r"\1_outerBrow", name)
    name = re.sub(r"(?i)(ctrl_?)(vsm|v)(?=[a-z]{1,2}$)", r"\1_v_", name)
    words = [word.lower() for word in _WORD.findall(name)][-_MAX_WORDS:]
    namespace = _NAMESPACE.match(name)
    free = len(_WORD.findall(namespace[0])) if namespace else 0
    ends = [len(words)]
    while ends[-1] > 1 and words[ends[-1] - 1] in namings.SUFFIXES:
        ends.append(ends[-1] - 1)
    for start in range(len(words)):
        harmless = all(word in namings.PREFIXES or word.isdigit() for word in words[free:start])
        announced = start > 0 and words[start - 1] in ("viseme", "mth", "phoneme", "v", "mouth")
        for end in reversed(ends):
            for parsed in _parses(words[start:end]):
                if harmless or announced or len(parsed.key) >= _UNMISTAKABLE:
                    return parsed, start
    return None


def _parses(words: list[str]) -> Iterator[ParsedName]:
    whole = "".join(str(int(word)) if word.isdecimal() else word for word in words)
    if whole in _KEYS:
        yield ParsedName(whole, "")
    for spelling, side in _SIDES.items():
        for key in (
            whole.removesuffix(spelling),
            whole.removeprefix(spelling),
            "".join(w for w in words if w != spelling),
        ):
            if key != whole and key in _SIDED_KEYS:
                yield ParsedName(key, side)


def _under_one_label(names: set[str]) -> dict[str, tuple[ParsedName, int]]:
    """Reads names with an unknown prefix or suffix that a set of vowels shares, as in `bob_a`, `bob_e` and `bob_o`."""
    labelled: dict[tuple[str, str], dict[str, ParsedName]] = {}
    for name in sorted(names):
        cuts = [word.start() for word in _WORD.finditer(name)][1:_MAX_WORDS]
        cuts += range(max(len(name) - 3, 1), len(name))
        for cut in cuts:
            for label, core in (((name[:cut], ""), name[cut:]), (("", name[cut:]), name[:cut])):
                if found := read_name(core):
                    labelled.setdefault(label, {})[name] = found[0]
    read: dict[str, tuple[ParsedName, int]] = {}
    for group in sorted(labelled.values(), key=len):
        keys = {parsed.key for parsed in group.values()}
        if sum(not keys.isdisjoint(namings.VISEMES[vowel].split()) for vowel in VOWELS) >= _VOWELS_IN_A_SET:
            read |= {name: (parsed, _MAX_WORDS) for name, parsed in group.items()}
    return read


class Names:
    """Finds morphs by what they are called."""

    def __init__(self, morphs: Morphs) -> None:
        self._morphs = morphs
        read = {name: found for name in (*morphs.places, *morphs.expressions) if (found := read_name(name))}
        read = _under_one_label(set(morphs.places)) | read
        self._meshes: list[dict[ParsedName, str]] = []
        for names in (list(morphs.expressions), *morphs.of_mesh.values()):
            # Of two names that read alike, the plainer one is kept.
            known = sorted((name for name in names if name in read), key=lambda name: read[name][1])
            if known:
                self._meshes.append({read[name][0]: name for name in reversed(known)})

    def has(self, keys: str) -> bool:
        return any(all(ParsedName(key, "") in mesh for key in keys.split()) for mesh in self._meshes)

    def find(self, aliases: str, *, side: str = "") -> Mix:
        """On each mesh, the first alias that it has. With a side, a morph for both sides counts half."""
        found: Mix = {}
        served: set[int] = set()
        for alias in aliases.split():
            for mesh in self._meshes:
                mix = blend(*((_sided(mesh, key, side), gain) for key, gain in _parts(alias)))
                reached = self._morphs.meshes(mix)
                if not reached & served:
                    served |= reached
                    found |= mix
        return found

    def find_shape(self, shape: str) -> Mix:
        base = shape.removesuffix("Left").removesuffix("Right")
        own = (
            self.find(f"{base.lower()} {namings.SHAPES[base]}", side=shape[len(base) :])
            if base in namings.SHAPES
            else {}
        )
        return own or self.find(namings.DIRECTIONS.get(shape, ""))


def _sided(mesh: dict[ParsedName, str], key: str, side: str) -> Mix:
    if side and ParsedName(key, side) in mesh:
        return {mesh[ParsedName(key, side)]: 1.0}
    if ParsedName(key, "") in mesh:
        return {mesh[ParsedName(key, "")]: 0.5 if side else 1.0}
    return (
        {}
        if side
        else {mesh[half]: 1.0 for half in (ParsedName(key, "Left"), ParsedName(key, "Right")) if half in mesh}
    )
