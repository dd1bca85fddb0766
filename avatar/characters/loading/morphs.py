"""The morph targets of a model, by name."""

from collections import Counter
from dataclasses import replace

from ..limits import MAX_BINDS, check_limit
from .container import Json
from .model import Model
from .vrm import Expression, Vrm

# How much of each morph, by name.
Mix = dict[str, float]
# A mesh and one of its targets.
Place = tuple[int, int]

EXPRESSION = "expression:"
_MAX_NAME_LENGTH = 200


class Morphs:
    """One name stands for the morphs of that name on every mesh, which is how teeth follow lips.

    A VRM's expressions are named as morphs are, after EXPRESSION.
    """

    def __init__(self, model: Model, shown: list[int], vrm: Vrm | None) -> None:
        document = model.document
        self.nodes: dict[int, list[int]] = {}
        for node in shown:
            self.nodes.setdefault(document["nodes"][node]["mesh"], []).append(node)
        mesh_names = Counter(str(mesh.get("name")) for mesh in document["meshes"])
        self.of_mesh = {mesh: _names(document, mesh, mesh_names) for mesh in sorted(self.nodes)}
        self.places: dict[str, list[Place]] = {}
        for mesh, names in self.of_mesh.items():
            for target, name in enumerate(names):
                self.places.setdefault(name, []).append((mesh, target))

        # Hubs moves these with the loudness of the voice, whatever they are called.
        hubs = (node.get("extensions", {}).get("MOZ_hubs_components", {}) for node in document["nodes"])
        named = (components.get("morph-audio-feedback", {}).get("name") for components in hubs)
        self.audio_driven = [name for name in named if isinstance(name, str) and name in self.places]

        # Exporters leave binds to meshes that were deleted.
        real = {place: place for places in self.places.values() for place in places}
        materials = range(len(document.get("materials", [])))
        self.expressions: dict[str, Expression] = {}
        for name, given in (vrm.expressions if vrm else {}).items():
            binds = {real[place]: weight for place, weight in given.binds.items() if place in real and weight}
            textures = {int(material): to for material, to in given.textures.items() if material in materials}
            check_limit(model.name, "morphs in one expression", len(binds), MAX_BINDS)
            if binds or textures:
                self.expressions[EXPRESSION + name] = replace(given, binds=binds, textures=textures)

    def __contains__(self, name: str) -> bool:
        return name in self.places or name in self.expressions

    def weights(self, mix: Mix) -> dict[Place, float]:
        weights: dict[Place, float] = {}
        for name, gain in mix.items():
            binds = self.expressions[name].binds if name in self.expressions else dict.fromkeys(self.places[name], 1)
            for place, weight in binds.items():
                weights[place] = weights.get(place, 0) + gain * weight
        return weights

    def meshes(self, *mixes: Mix) -> set[int]:
        return {mesh for mix in mixes for mesh, _ in self.weights(mix)}

    def materials(self, *mixes: Mix) -> set[int]:
        used = [self.expressions[name] for mix in mixes for name in mix if name in self.expressions]
        return {material for expression in used for material in expression.textures}

    def spelled_out(self, mix: Mix) -> Mix:
        """With morphs in place of expressions, but for those that are drawn on a texture."""
        drawn = {name: gain for name, gain in mix.items() if self.materials({name: gain})}
        weights = self.weights({name: gain for name, gain in mix.items() if name not in drawn})
        return {self.of_mesh[mesh][target]: round(weight, 4) for (mesh, target), weight in weights.items()} | drawn


def blend(*parts: tuple[Mix, float]) -> Mix:
    total: Mix = {}
    for mix, share in parts:
        for name, gain in mix.items():
            total[name] = total.get(name, 0) + share * gain
    return total


def _names(document: Json, index: int, mesh_names: Counter[str]) -> list[str]:
    """Exporters keep names in three places. A morph without a name of its own is called `mesh#number`."""
    mesh = document["meshes"][index]
    targets = max((primitive.get("targets", []) for primitive in mesh["primitives"]), key=len)
    extras = [owner["extras"] for owner in (mesh, *mesh["primitives"]) if isinstance(owner.get("extras"), dict)]
    given = next((extra["targetNames"] for extra in extras if isinstance(extra.get("targetNames"), list)), None)
    if given is None:
        given = [
            document["accessors"][target["POSITION"]].get("name") if "POSITION" in target else "" for target in targets
        ]
    label = mesh["name"] if mesh.get("name") and mesh_names[str(mesh["name"])] == 1 else f"mesh{index}"
    names: dict[str, None] = {}
    for target in range(len(targets)):
        name = str(given[target] or "")[:_MAX_NAME_LENGTH] if target < len(given) else ""
        # Bare numbers mean different things on different meshes.
        name = name if name and not name.isdigit() else f"{label}#{target}"
        while name in names:
            name += f"#{target}"
        names[name] = None
    return list(names)
