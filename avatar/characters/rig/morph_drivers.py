"""Connects curves to morphs and textures."""

from collections import defaultdict
from collections.abc import Collection

from ..loading.container import Json
from ..loading.morphs import Mix, Morphs, Place
from ..loading.rest_geometry import RestGeometry
from ..mapping.controls import Controls
from ..mapping.poses import SPEECH_SHAPES
from .signals import Signals, Terms, both_sides

# A morph for a whole emotion is a caricature at 1, and often shuts the eyes.
_EMOTION_WEIGHT = 0.75
_SMILE_WHEN_HAPPY = 0.55
# A morph moves the mouth if it reaches there with this share of its largest movement.
_REACH = 0.15
# A drawn mouth opens once its viseme is this strong.
_DRAWN_FROM = 0.18
# The gain of a VRM's "block" override. It is high enough to block almost at once, but the change stays continuous.
_BLOCKING = 50
_RADIANS_OF_A_HEAD_MORPH = 0.5


class MorphDrivers:
    def __init__(self, signals: Signals, morphs: Morphs, geometry: RestGeometry, controls: Controls) -> None:
        self._signals, self._morphs, self._geometry, self._controls = signals, morphs, geometry, controls
        self._weights: defaultdict[Place, Terms] = defaultdict(dict)
        self._expressions: defaultdict[str, Terms] = defaultdict(dict)
        self._textures: defaultdict[int, list[tuple[list[float], int]]] = defaultdict(list)
        self._overrides: defaultdict[str, Terms] = defaultdict(dict)
        self._drive_emotions()
        self._drive_speech()
        self._drive_gestures()
        self._drive_vrm_expressions()

    def dampers(self, part: str, *, binary: bool = False) -> list[int]:
        """The signals that "Blink" or "LookAt" is multiplied by, where a VRM's emotions override it."""
        terms = self._overrides[part]
        return [self._signals.add(terms, bias=1, step=0.999 if binary else None)] if terms else []

    def turn_head(self) -> None:
        for curve, pair in self._controls.head.items():
            for mix, sign in zip(pair, (1, -1), strict=True):
                self._drive(mix, self._signals.add({curve: sign / _RADIANS_OF_A_HEAD_MORPH}))

    def morphs(self) -> list[Json]:
        rows = []
        for (mesh, target), terms in sorted(self._weights.items()):
            row = {"mesh": mesh, "target": target, "name": self._morphs.of_mesh[mesh][target]}
            value = self._signals.add(terms, within=(-1 if min(terms.values()) < 0 else 0, 1))
            rows += [{"node": node, **row, "value": value} for node in self._morphs.nodes[mesh]]
        return rows

    def textures(self, materials: list[Json]) -> list[Json]:
        rows = []
        for material, aims in sorted(self._textures.items()):
            texture = materials[material].get("pbrMetallicRoughness", {}).get("baseColorTexture", {})
            given = texture.get("extensions", {}).get("KHR_texture_transform", {})
            rest = [float(number) for number in (*given.get("offset", (0, 0)), *given.get("scale", (1, 1)))]
            shifts = [{"by": [b - a for a, b in zip(rest, aim, strict=True)], "value": value} for aim, value in aims]
            rows.append({"material": material, "rest": rest, "shifts": shifts})
        return rows

    def _drive_speech(self) -> None:
        signals, controls = self._signals, self._controls
        by_shapes = self._morphs.nodes.keys() - controls.by_visemes
        if controls.by_visemes or controls.mouth == "visemes":
            # With no morph for closed lips, the lips close only if all the other visemes are at 0.
            gate = [] if "PP" in controls.own else [signals.lips_free()]
            for viseme, mix in controls.visemes.items():
                value = signals.add({f"viseme_{viseme}": 1}, times=[] if viseme in ("sil", "PP") else gate)
                self._drive(mix, value, controls.by_visemes)
        for viseme, mix in controls.tongue.items():
            self._drive(mix, f"viseme_{viseme}", by_shapes)
        for shape in SPEECH_SHAPES:
            source: str | int = shape
            if shape == "jawOpen" and "mouthClose" not in controls.shapes:
                source = signals.opening(lips_part="mouthLowerDownLeft" in controls.shapes)
            elif shape.startswith("mouthSmile") and controls.mouth == "jaw" and shape in controls.shapes:
                source = signals.add({shape: 1}, times=[signals.lips_free()])
            self._drive(controls.shapes.get(shape, {}), source, by_shapes, drawn=controls.mouth != "visemes")

    def _drive_gestures(self) -> None:
        for shape, mix in self._controls.shapes.items():
            if shape not in SPEECH_SHAPES:
                binary = any(self._morphs.expressions[name].binary for name in mix.keys() & self._morphs.expressions)
                dampers = self.dampers(
                    "Blink" if "Blink" in shape else "LookAt" if "Look" in shape else "", binary=binary
                )
                # On a rig that is not ARKit's, a frown may part the lips.
                if shape.startswith("mouth") and self._controls.mouth != "arkit":
                    dampers = [self._signals.lips_free()]
                self._drive(mix, self._signals.add({shape: 1}, times=dampers) if dampers else shape)

    def _drive_emotions(self) -> None:
        signals, controls = self._signals, self._controls
        smiles = [controls.shapes.get("mouthSmile" + side, {}) for side in ("Left", "Right")]
        if not controls.emotions and not self._morphs.meshes(*smiles) & controls.by_visemes:
            return
        emotions = emotion_signals(signals)
        # The smile's own curve also spreads the lips for speech, which visemes do already.
        unrounded = signals.add({"mouthPucker": -0.85}, bias=1)
        for smile in filter(None, smiles):
            value = signals.add({emotions["happy"]: _SMILE_WHEN_HAPPY}, times=[unrounded, signals.lips_free()])
            self._drive(smile, value, controls.by_visemes, drawn=False)
        for emotion, mix in controls.emotions.items():
            for name, gain in mix.items():
                self._drive_emotion_morph(name, {emotions[emotion]: gain * _EMOTION_WEIGHT})

    def _drive_emotion_morph(self, name: str, terms: Terms) -> None:
        """Drives one morph or expression of an emotion.

        Its parts that move the mouth fade during speech, even if a VRM asks otherwise.
        """
        signals, expression = self._signals, self._morphs.expressions.get(name)
        binary, overrides = (expression.binary, expression.overrides) if expression else (False, {})
        shown = signals.add(terms, step=_EMOTION_WEIGHT / 2 if binary else None)
        for part, way in overrides.items():
            _add(self._overrides[part], shown, -_BLOCKING if way == "block" else -1)
        silent = signals.add({"viseme_sil": 1}, step=0.9 if binary else None)
        sharing = signals.add({"viseme_sil": 0.5, "viseme_PP": -0.9, "viseme_FF": -0.6}, bias=0.5)
        yielding = signals.add({shown: 1}, times=[silent if binary or "Mouth" in overrides else sharing])

        mouth = self._geometry.travel(self._morphs.weights(self._controls.visemes["aa"]))
        for place, weight in self._morphs.weights({name: 1}).items():
            travel = self._geometry.travel({place: 1})
            on_mouth = not mouth.any() or travel[mouth > mouth.max() / 3].max() > _REACH * travel.max()
            _add(self._weights[place], yielding if on_mouth else shown, weight)
        drawn_mouths = self._morphs.materials(*self._controls.visemes.values())
        for material, aim in (expression.textures if expression else {}).items():
            self._textures[material].append((aim, yielding if material in drawn_mouths else shown))

    def _drive_vrm_expressions(self) -> None:
        """Drives a VRM's expressions.

        A binary mouth expression shows while it is the strongest one, and any other binary expression shows above one
        half.
        """
        signals, expressions = self._signals, self._morphs.expressions
        values = {name: signals.add(terms) for name, terms in self._expressions.items()}
        spoken = {name for mix in self._controls.visemes.values() for name in mix}
        rivals = [name for name in values if name in spoken and expressions[name].binary]
        for name, value in values.items():
            if name in rivals:
                leads = [
                    signals.add({value: 1, values[other]: -1}, within=(-1, 1), step=1e-4 if other < name else -1e-4)
                    for other in rivals
                    if values[other] != value
                ]
                value = signals.add({value: 1}, step=_DRAWN_FROM, times=leads)
            elif expressions[name].binary:
                value = signals.add({value: 1}, step=0.5)
            for place, weight in expressions[name].binds.items():
                _add(self._weights[place], value, weight)
            for material, aim in expressions[name].textures.items():
                self._textures[material].append((aim, value))

    def _drive(self, mix: Mix, value: str | int, meshes: Collection[int] | None = None, *, drawn: bool = True) -> None:
        """On `meshes` alone, if they are given. Without `drawn`, not on textures."""
        for name, gain in mix.items():
            places = [place for place in self._morphs.weights({name: 1}) if meshes is None or place[0] in meshes]
            if name not in self._morphs.expressions:
                for place in places:
                    _add(self._weights[place], value, gain)
            elif places or (drawn and self._morphs.materials({name: 1})):
                _add(self._expressions[name], value, gain)


def _add(terms: Terms, value: str | int, gain: float) -> None:
    terms[value] = terms.get(value, 0) + gain


# Every voice carries a trace of each emotion, which should not set off a morph that blocks blinking.
_TRACE = 0.1


def emotion_signals(signals: Signals) -> dict[str, int]:
    """A signal for each emotion, which is near 1 at intensity 1.

    They are computed from shapes that speech does not move. Fear raises the brows as sadness does, and so counts as
    sad.
    """
    happy = signals.add(both_sides(cheekSquint=2.5, browDown=-1.2), bias=-_TRACE)
    angry = signals.add(both_sides(browDown=1.25) | {"browInnerUp": -0.8}, bias=-_TRACE)
    # Brows that rise for emphasis rise at both ends, and are not drawn together.
    knitted = signals.add(both_sides(browDown=20), bias=-0.5)
    sad = signals.add(both_sides(browOuterUp=-0.8) | {"browInnerUp": 1.3}, bias=-_TRACE, times=[knitted])
    return {"happy": happy, "sad": sad, "angry": angry}
