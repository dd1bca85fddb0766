"""Reads a bone's name, whichever tool wrote it."""

import re
import unicodedata
from dataclasses import dataclass

_LONGEST_NAME = 200
# What a word or a run of words calls a part. Some are ambiguous: a "shoulder" or a "leg" is one of two bones.
_SPELLINGS = {
    "hips": "hips hip pelvis",
    "spine": "spine chest torso abdomen back",
    "neck": "neck",
    "head": "head",
    "jaw": "jaw lowerjaw jawroot jawbone",
    "eye": "eye eyeball faceeye",
    "clavicle": "clavicle collar collarbone clav",
    "shoulder": "shoulder shldr",
    "arm": "arm",
    "upperarm": "upperarm uparm armupper humerus bicep",
    "lowerarm": "lowerarm lowarm loarm armlower forearm elbow radius",
    "wrist": "wrist",
    "hand": "hand",
    "leg": "leg",
    "upperleg": "upperleg upleg legupper thigh femur",
    "lowerleg": "lowerleg lowleg loleg leglower foreleg shin calf knee tibia",
    "ankle": "ankle",
    "foot": "foot",
    "toes": "toes toe toebase ball",
    "thumb": "thumb handthumb thumbfinger",
    "index": "index handindex indexfinger forefinger",
    "middle": "middle mid handmiddle middlefinger",
    "ring": "ring handring ringfinger",
    "little": "little pinky pinkie handpinky littlefinger pinkyfinger",
    "finger": "finger",
}
_PARTS = {spelling: part for part, spellings in _SPELLINGS.items() for spelling in spellings.split()}
# MMD's names. A name must come before any shorter name that it contains.
_JAPANESE = {
    "左": "left",
    "右": "right",
    "足首": "ankle",
    "手首": "wrist",
    "足先EX": "toes",
    "つま先": "toes",
    "捩": "twist",
    "先": "end",
    "上半身": "spine",
    "首": "neck",
    "頭": "head",
    "目": "eye",
    "あご": "jaw",
    "顎": "jaw",
    "肩": "clavicle",
    "腕": "upperarm",
    "ひじ": "elbow",
    "肘": "elbow",
    "足": "thigh",
    "ひざ": "knee",
    "膝": "knee",
    "親指": "thumb",
    "人差指": "index",
    "人指": "index",
    "中指": "middle",
    "薬指": "ring",
    "小指": "little",
}
_SIDES = {"l": "left", "left": "left", "lf": "left", "r": "right", "right": "right", "rt": "right"}
_HELPERS = re.compile(
    "twist|roll|end|nub|tip|top|site|ik|pole|target|mch|ctrl|tweak|share|helper|adjust|corrective|collider|hair"
    "|lid|eyelid|brow|lash|upperjaw"
)
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\da-zA-Z_]+")


@dataclass(frozen=True)
class Name:
    """`side` is left, right or empty. Of two bones that name the same part, the one of lower `penalty` is meant."""

    part: str
    side: str
    number: str
    penalty: int
    words: tuple[str, ...]


def read_name(name: str) -> Name | None:
    """None if it is no part of a body, or only a helper of one."""
    text = re.split("[:|]", unicodedata.normalize("NFKC", name[-_LONGEST_NAME:]))[-1]
    if not text.isascii():
        for japanese, english in _JAPANESE.items():
            text = text.replace(japanese, f" {english} ")
    words = [word for found in _WORD.findall(text) for word in _without_joined_side(found.lower())]
    side = next((_SIDES[word] for word in words if word in _SIDES), "")
    words = [word for word in words if word not in _SIDES]
    runs = [(start, start + length) for length in (2, 1) for start in reversed(range(len(words) - length + 1))]
    for start, end in runs:
        if part := _PARTS.get("".join(words[start:end])):
            others = words[:start] + words[end:]
            if any(_HELPERS.fullmatch(word) for word in [*others, "".join(words[max(start - 1, 0) : end])]):
                return None
            # Where a rig has two sets of bones, the skin hangs on Rigify's DEF and on MMD's D.
            deforms = "def" in others or others == ["d"]
            number = next((word for word in words[end:] if word.isdecimal()), "")
            # MakeHuman joins bones with dummies, whose names begin with two underscores.
            penalty = sum(not word.isdecimal() for word in others) + text.startswith("__") - 10 * deforms
            return Name(part, side, number, penalty, tuple(words))
    return None


def _without_joined_side(word: str) -> list[str]:
    """Parts such as lfemur and LEFTARM."""
    for side in _SIDES:
        if word not in _PARTS and word.startswith(side) and word[len(side) :] in _PARTS:
            return [side, word[len(side) :]]
    return [word]
