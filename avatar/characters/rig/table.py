"""Makes the rig table, the one statement of how curves move a character. docs/reference/characters.md describes it."""

from visemes import CURVES

from ...body import Skeleton
from ...body.quaternions import IDENTITY, Y, about, multiply
from ..anatomy import Anatomy
from ..colours import colour_table
from ..loading.container import Array, Json
from ..loading.morphs import blend
from ..mapping.controls import Controls
from ..mapping.mapping_file import Mapping
from ..mapping.poses import ARKIT_POSES, SIDEWAYS_DEGREES
from .bones import BoneRotations, moved_by_morphs
from .face_bones import FaceBones
from .framing import framing
from .morph_drivers import MorphDrivers
from .signals import Signals

FORMAT, VERSION = "avatar-rig", 1
# The jaw bone's rotation when `jawOpen` is 1. Speech opens it about half as far.
_JAW_DEGREES = 25.0


def make_table(anatomy: Anatomy, mapping: Mapping, controls: Controls, skeleton: Skeleton) -> Json:
    morphs, geometry, vrm = anatomy.morphs, anatomy.geometry, anatomy.vrm
    humanoid = anatomy.humanoid(mapping)
    facing = multiply(about(Y, mapping.turn_degrees or 0), _facing(anatomy, humanoid, skeleton))
    signals = Signals()
    drivers = MorphDrivers(signals, morphs, geometry, controls)
    turns = BoneRotations(signals, anatomy.nodes, geometry, humanoid, facing)
    if "head" in humanoid:
        turns.head()
    else:
        drivers.turn_head()

    for side in ("Left", "Right"):
        # On some rigs the morphs turn the eyeballs, and on others only the lids.
        if (eye := humanoid.get(side.lower() + "Eye")) is not None:
            look = geometry.travel(morphs.weights(controls.shapes.get("eyeLookOut" + side, {})))
            by_morphs = look.any() and moved_by_morphs(eye, look, geometry, degrees=SIDEWAYS_DEGREES)
            if not by_morphs and (not vrm or vrm.gaze_by_bones or not look.any()):
                turns.eye(side, vrm.gaze if vrm and vrm.gaze_by_bones else None, drivers.dampers("LookAt"))
    if "jaw" in humanoid and _needs_jaw(anatomy, mapping, controls, humanoid["jaw"]):
        degrees = _JAW_DEGREES if mapping.jaw_degrees is None else mapping.jaw_degrees
        turns.jaw(degrees, lips_part=controls.mouth != "jaw")

    lips = blend(*((controls.visemes[viseme], 1) for viseme in ("PP", "U")))
    view = framing(geometry, facing, humanoid.get("head"), geometry.travel(morphs.weights(lips)))
    face_bones = FaceBones(anatomy, signals, turns, facing, view["face"])
    face_bones.add(mapping, controls, drivers.dampers("Blink"))
    return {
        "format": FORMAT,
        "version": VERSION,
        "curves": list(CURVES),
        "signals": signals.rows,
        "morphs": drivers.morphs(),
        "bones": turns.rows(),
        "slides": face_bones.slides,
        "textures": drivers.textures(anatomy.model.document.get("materials", [])),
        "colours": colour_table(anatomy.model.document),
        "skeleton": skeleton.to_json(),
        "humanoid": humanoid,
        "facing": facing.tolist(),
        "faceBones": face_bones.moved,
        **view,
    }


def _facing(anatomy: Anatomy, humanoid: dict[str, int], skeleton: Skeleton) -> Array:
    if anatomy.vrm:
        return about(Y, 180) if anatomy.vrm.version == 0 else IDENTITY
    return skeleton.facing if {"leftUpperArm", "rightUpperArm"} <= humanoid.keys() else IDENTITY


def _needs_jaw(anatomy: Anatomy, mapping: Mapping, controls: Controls, jaw: int) -> bool:
    """Whether the jaw bone must turn.

    For example, Character Creator's morphs shape the lips and leave the opening to it.
    """
    opening = controls.visemes["aa"]
    if not opening or "jaw" in mapping.bones or mapping.jaw_degrees is not None:
        return True
    if controls.mouth == "jaw":
        return "jawOpen" not in controls.shapes
    # Unity often takes a lock of hair for a VRM's jaw.
    if anatomy.vrm:
        return False
    travel = anatomy.geometry.travel(anatomy.morphs.weights(opening))
    return not moved_by_morphs(jaw, travel, anatomy.geometry, degrees=_JAW_DEGREES * ARKIT_POSES["aa"]["jawOpen"])
