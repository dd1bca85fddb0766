"""Decides which morphs show each viseme, shape and emotion."""

from dataclasses import dataclass

from visemes import ARKIT_SHAPES

from ..loading.morphs import EXPRESSION, Mix, Morphs, blend
from ..loading.vrm import Vrm
from . import namings
from .mapping_file import Mapping
from .names import Names
from .poses import ARKIT_POSES, SIDEWAYS_DEGREES, SPEECH_SHAPES, STAND_INS, VERTICAL_DEGREES, VISEMES, VOWELS

_VOWEL_PRESETS = {"aa": "aa", "E": "ee", "I": "ih", "O": "oh", "U": "ou"}
# Any one of these shows the emotion, so that a morph for the whole of it is not needed.
EMOTION_SHAPES = {
    "happy": ("mouthSmileLeft",),
    "sad": ("mouthFrownLeft", "browInnerUp"),
    "angry": ("browDownLeft",),
}
# With fewer ARKit mouth shapes than this, five vowels look better.
_ENOUGH_SHAPES = 8
# A morph that Hubs drives by loudness shows normal speech at 1, while speech takes `jawOpen` only part of the way to 1.
_AUDIO_DRIVEN_GAIN = 1.6


@dataclass(frozen=True)
class Controls:
    """Only `visemes` holds empty mixes. It has all 15, and those that are not in `own` are made of other morphs.

    Meshes in `by_visemes` speak by `visemes`, and the others by `shapes` and `tongue`, so none speaks twice.
    `head` has the mixes for a positive and a negative angle.
    """

    mouth: str | None
    visemes: dict[str, Mix]
    own: set[str]
    by_visemes: set[int]
    shapes: dict[str, Mix]
    tongue: dict[str, Mix]
    emotions: dict[str, Mix]
    head: dict[str, tuple[Mix, Mix]]


def find_controls(morphs: Morphs, names: Names, vrm: Vrm | None, mapping: Mapping, *, jaw_bone: bool) -> Controls:
    given = _named_visemes(morphs, names) | mapping.visemes
    own = _filled(given)
    shapes = _filled(_named_shapes(morphs, names, vrm) | mapping.shapes)
    tongue = _filled({viseme: names.find(alias) for viseme, alias in namings.TONGUE.items()})
    speech = [shapes[shape] for shape in SPEECH_SHAPES if shape in shapes]
    rich = "jawOpen" in shapes and len(speech) >= _ENOUGH_SHAPES
    vowels = len(own.keys() & VOWELS)

    if mapping.mouth or any(mapping.visemes.values()):
        mouth = mapping.mouth or "visemes"
    # An artist's viseme morphs suit a face better than our mix of ARKit shapes, unless the model also has our tongue
    # morphs.
    elif vowels > 2 and {"PP", "FF"} <= own.keys() and not (rich and len(tongue) == len(namings.TONGUE)):
        mouth = "visemes"
    elif rich:
        mouth = "arkit"
    elif vowels > 1 or (vowels and "jawOpen" not in shapes):
        mouth = "visemes"
    else:
        mouth = "arkit" if shapes.keys() & {"mouthPucker", "mouthFunnel"} else "jaw"

    visemes = _all_visemes(given, shapes, tongue, by_shapes=rich or not vowels)
    by_visemes = morphs.meshes(*own.values())
    if mouth != "visemes":
        by_visemes = by_visemes - morphs.meshes(*speech) if mouth == "arkit" else set()
    if mouth == "jaw":
        unused = set(SPEECH_SHAPES) - {"jawOpen", "mouthSmileLeft", "mouthSmileRight"}
        shapes = {shape: mix for shape, mix in shapes.items() if shape not in unused}
    speaks = jaw_bone or (bool(own) if mouth == "visemes" else "jawOpen" in shapes)

    emotions = {
        emotion: names.find(aliases)
        for emotion, aliases in namings.EMOTIONS.items()
        if not shapes.keys() & EMOTION_SHAPES[emotion]
    }
    head = {curve: (names.find(plus), names.find(minus)) for curve, (plus, minus) in namings.HEAD.items()}
    return Controls(
        mouth if speaks else None,
        visemes,
        set(own),
        by_visemes,
        shapes,
        tongue,
        _filled(emotions | mapping.emotions),
        {curve: pair for curve, pair in head.items() if any(pair)},
    )


def _named_visemes(morphs: Morphs, names: Names) -> dict[str, Mix]:
    aliases = next((code for required, code in namings.CODES if names.has(required)), namings.VISEMES)
    found = {viseme: names.find(aliases.get(viseme, "")) for viseme in VISEMES}
    if names.has("tighto"):
        found |= {viseme: names.find(alias) for viseme, alias in namings.LIP_SHAPES.items() if not found[viseme]}
    # A VRM's own presets take precedence over morphs that are found by name.
    return _filled(found) | _filled({viseme: _preset(morphs, name) for viseme, name in _VOWEL_PRESETS.items()})


def _named_shapes(morphs: Morphs, names: Names, vrm: Vrm | None) -> dict[str, Mix]:
    shapes = {shape: names.find_shape(shape) for shape in ARKIT_SHAPES}
    shapes["jawOpen"] = shapes["jawOpen"] or dict.fromkeys(morphs.audio_driven, _AUDIO_DRIVEN_GAIN)
    for side, other in (("Left", "Right"), ("Right", "Left")):
        if not shapes["eyeLookOut" + side]:
            shapes["eyeLookOut" + side] = shapes["eyeLookIn" + other] = blend(
                (names.find(namings.BOTH_EYES[side]), 0.5)
            )
    if not vrm:
        return shapes
    for side, other in (("Left", "Right"), ("Right", "Left")):
        wink, both = _preset(morphs, "blink" + side), blend((_preset(morphs, "blink"), 0.5))
        # The preset for both eyes is preferred, since a wink preset may be on-or-off, or be drawn as a smiling eye.
        shapes["eyeBlink" + side] = both or wink or shapes["eyeBlink" + side]
        for way, preset, degrees, curves in (
            ("HorizontalOuter", side, SIDEWAYS_DEGREES, ("Out" + side, "In" + other)),
            ("VerticalUp", "Up", VERTICAL_DEGREES, ("Up" + side,)),
            ("VerticalDown", "Down", VERTICAL_DEGREES, ("Down" + side,)),
        ):
            if not vrm.gaze_by_bones and (look := _preset(morphs, "look" + preset)):
                shapes |= {"eyeLook" + curve: blend((look, min(vrm.gaze[way] * degrees, 1) / 2)) for curve in curves}
    return shapes


def _all_visemes(
    given: dict[str, Mix], shapes: dict[str, Mix], tongue: dict[str, Mix], *, by_shapes: bool
) -> dict[str, Mix]:
    visemes = {}
    for viseme in VISEMES:
        if viseme in given:
            visemes[viseme] = given[viseme]
            continue
        if by_shapes:
            pose = ARKIT_POSES[viseme]
            if "mouthClose" not in shapes and "mouthClose" in pose:
                pose = pose | {"jawOpen": 0}
            parts = [(shapes[shape], weight) for shape, weight in pose.items() if shape in shapes and weight]
        else:
            usable = (shares for shares in STAND_INS.get(viseme, ()) if all(map(given.get, shares)))
            parts = [(given[other], share) for other, share in next(usable, {}).items()]
        visemes[viseme] = blend(*parts, (tongue.get(viseme, {}), 1))
    return visemes


def _preset(morphs: Morphs, name: str) -> Mix:
    return {EXPRESSION + name: 1.0} if EXPRESSION + name in morphs else {}


def _filled(mixes: dict[str, Mix]) -> dict[str, Mix]:
    return {key: mix for key, mix in mixes.items() if mix}
