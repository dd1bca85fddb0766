"""Says what was found in a character, and what is missing."""

from pathlib import Path

from .anatomy import Anatomy
from .loading.container import Json
from .loading.morphs import Mix
from .mapping.controls import EMOTION_SHAPES, Controls
from .mapping.mapping_file import Mapping
from .mapping.poses import ARKIT_POSES

FORMAT, VERSION = "avatar-character", 1
_BONES = {"mouth": ("jaw",), "gaze": ("leftEye", "rightEye"), "head": ("head", "neck")}
_MOST_NODES = 2_000


def describe(anatomy: Anatomy, mapping: Mapping, controls: Controls, table: Json, *, problem: str | None) -> Json:
    morphs, nodes, humanoid = anatomy.morphs, anatomy.nodes, table["humanoid"]
    turned = {bone["node"] for bone in table["bones"]}
    moved = table["faceBones"] | {
        feature: [humanoid[bone] for bone in bones if humanoid.get(bone) in turned] for feature, bones in _BONES.items()
    }

    def names(mixes: dict[str, Mix]) -> dict[str, list[str]]:
        return {key: list(morphs.spelled_out(mix)) for key, mix in mixes.items()}

    def means(feature: str, by_morphs: object) -> str | None:
        return "bones" if moved.get(feature) else "morphs" if by_morphs else None

    def shapes(start: str) -> bool:
        return any(shape.startswith(start) for shape in controls.shapes)

    features = {
        "blinks": means("blinks", shapes("eyeBlink")),
        "brows": means("brows", shapes("brow")),
        "gaze": means("gaze", shapes("eyeLook")),
        "head": means("head", controls.head),
        "emotions": means(
            "emotions",
            controls.emotions or any(controls.shapes.keys() & telling for telling in EMOTION_SHAPES.values()),
        ),
    }
    used = {morph["name"] for morph in table["morphs"]}
    bones = sorted(nodes.joints | set(humanoid.values())) if nodes.joints else range(len(nodes.names))
    return {
        "format": FORMAT,
        "version": VERSION,
        "file": Path(anatomy.model.name).name,
        "kind": f"VRM {anatomy.vrm.version}" if anatomy.vrm else anatomy.model.kind,
        "mapping": None if mapping == Mapping() else Path(mapping.name).name,
        "problem": problem,
        "mouth": controls.mouth,
        "visemes": names(controls.visemes) if controls.mouth else {},
        "approximated": [viseme for viseme, mix in controls.visemes.items() if mix and viseme not in controls.own],
        "mixes": {viseme: morphs.spelled_out(mix) for viseme, mix in controls.visemes.items()},
        "poses": {viseme: {f"viseme_{viseme}": 1, **pose} for viseme, pose in ARKIT_POSES.items()},
        "shapes": names(controls.shapes),
        "emotions": names(controls.emotions),
        "bones": {bone: nodes.label(node) for bone, node in humanoid.items()},
        "movedBones": {feature: list(map(nodes.label, bones)) for feature, bones in moved.items() if bones},
        "features": features,
        "missing": [feature for feature, by in {"mouth": controls.mouth, **features}.items() if by is None],
        "morphs": [*morphs.places, *(name for name in morphs.expressions if morphs.materials({name: 1}))],
        "nodes": [nodes.label(node) for node in bones[:_MOST_NODES]],
        "unused": [name for name in morphs.places if name not in used],
    }
