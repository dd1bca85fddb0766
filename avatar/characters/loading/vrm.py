"""What a VRM 0 or VRM 1 file says about its face, in the terms of VRM 1."""

from dataclasses import dataclass, field

from ...body import BONES
from .container import Json

_PRESETS_OF_VRM_0 = {
    "a": "aa", "i": "ih", "u": "ou", "e": "ee", "o": "oh",
    "blink": "blink", "blink_l": "blinkLeft", "blink_r": "blinkRight",
    "joy": "happy", "angry": "angry", "sorrow": "sad", "fun": "relaxed",
    "lookup": "lookUp", "lookdown": "lookDown", "lookleft": "lookLeft", "lookright": "lookRight",
}  # fmt: skip
_THUMB_OF_VRM_0 = {"ThumbProximal": "ThumbMetacarpal", "ThumbIntermediate": "ThumbProximal"}
_RANGES = ("HorizontalInner", "HorizontalOuter", "VerticalDown", "VerticalUp")


@dataclass(frozen=True)
class Expression:
    """`binds` has a weight for each (mesh, target), and `textures` an offset and a scale for each material.

    `overrides` has "block" or "blend" for any of "Blink", "LookAt" and "Mouth".
    """

    binds: dict[tuple[int, int], float]
    textures: dict[int, list[float]] = field(default_factory=dict)
    binary: bool = False
    overrides: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Vrm:
    """`gaze` has, for each direction, the degrees of an eye bone or the weight of an expression per degree of gaze."""

    version: int
    humanoid: dict[str, int]
    expressions: dict[str, Expression]
    gaze_by_bones: bool
    gaze: dict[str, float]


def read_vrm(document: Json) -> Vrm | None:
    extensions = document.get("extensions", {})
    if "VRMC_vrm" in extensions:
        return _read_1(extensions["VRMC_vrm"], document)
    return _read_0(extensions["VRM"], document) if "VRM" in extensions else None


def _read_1(vrm: Json, document: Json) -> Vrm:
    meshes = {index: node.get("mesh", -1) for index, node in enumerate(document["nodes"])}
    groups = vrm.get("expressions", {})
    expressions = {
        name: Expression(
            {
                (meshes.get(bind["node"], -1), bind["index"]): float(bind["weight"])
                for bind in given.get("morphTargetBinds", [])
            },
            {
                bind["material"]: _four(*bind.get("offset", (0, 0)), *bind.get("scale", (1, 1)))
                for bind in given.get("textureTransformBinds", [])
            },
            bool(given.get("isBinary")),
            {
                part: given["override" + part]
                for part in ("Blink", "LookAt", "Mouth")
                if given.get("override" + part) in ("block", "blend")
            },
        )
        for name, given in (groups.get("custom", {}) | groups.get("preset", {})).items()
    }
    bones = {bone: given.get("node") for bone, given in vrm.get("humanoid", {}).get("humanBones", {}).items()}
    look = vrm.get("lookAt", {})
    by_bones = look.get("type", "bone") == "bone"
    gaze = {way: _slope(look.get("rangeMap" + way), "inputMaxValue", "outputScale", by_bones) for way in _RANGES}
    return Vrm(1, _humanoid(bones, document), expressions, by_bones, gaze)


def _read_0(vrm: Json, document: Json) -> Vrm:
    materials = {material.get("name"): index for index, material in enumerate(document.get("materials", []))}
    expressions = {}
    for group in vrm.get("blendShapeMaster", {}).get("blendShapeGroups", []):
        name = _PRESETS_OF_VRM_0.get(str(group.get("presetName")).lower(), str(group.get("name")))
        binds = {(bind["mesh"], bind["index"]): bind.get("weight", 100) / 100 for bind in group.get("binds") or []}
        textures = {}
        for value in group.get("materialValues") or []:
            if value.get("propertyName") == "_MainTex_ST" and value.get("materialName") in materials:
                # Unity counts v from the bottom.
                width, height, u, v = value["targetValue"]
                textures[materials[value["materialName"]]] = _four(u, 1 - v - height, width, height)
        if binds or textures:
            expressions[name] = Expression(binds, textures, bool(group.get("isBinary")))
    bones = {}
    for given in vrm.get("humanoid", {}).get("humanBones", []):
        bone = str(given.get("bone"))
        part = bone.removeprefix("left").removeprefix("right")
        bones[bone.replace(part, _THUMB_OF_VRM_0.get(part, part))] = given.get("node")
    look = vrm.get("firstPerson", {})
    by_bones = look.get("lookAtTypeName", "Bone") == "Bone"
    gaze = {way: _slope(look.get("lookAt" + way), "xRange", "yRange", by_bones) for way in _RANGES}
    return Vrm(0, _humanoid(bones, document), expressions, by_bones, gaze)


def _humanoid(bones: Json, document: Json) -> dict[str, int]:
    count = len(document["nodes"])
    return {bone: node for bone in BONES if type(node := bones.get(bone)) is int and 0 <= node < count}


def _slope(given: Json | None, run: str, rise: str, by_bones: bool) -> float:
    given = given or {}
    return float(given.get(rise, 10 if by_bones else 1)) / max(float(given.get(run, 90)), 1)


def _four(u: float, v: float, width: float, height: float) -> list[float]:
    return [float(u), float(v), float(width), float(height)]
