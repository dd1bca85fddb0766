"""Writes a character as a GLB with tracks as its animations."""

from copy import deepcopy
from weakref import WeakKeyDictionary

from ..character import Character
from ..errors import reading
from ..loading.container import Json, Writer, write_glb
from ..loading.unpacking import unpacked
from .animation import Animation
from .clip import Tracks, clips
from .keys import Keys

_POINTER, _TRANSFORM = "KHR_animation_pointer", "KHR_texture_transform"
# 18 MB
_MANY_MORPH_ROWS = 1_500_000
# A folder of dialogue bakes one character many times.
_PREPARED: WeakKeyDictionary[Character, tuple[Json, bytes]] = WeakKeyDictionary()


def bake(character: Character, track: Tracks, *, key_error: float = 0) -> bytes:
    """Plain glTF, whose first animation is the track. Several tracks, by name, each become an animation.

    With a `key_error` of 0, every frame is a key. The body stays as it is in the file.
    """
    lines = clips(character, track, key_error)
    with reading(character.model.name):
        if character not in _PREPARED:
            _PREPARED[character] = _prepare(character)
        document, binary = _PREPARED[character]
        writer = Writer(deepcopy(document), binary)
        own = writer.document.pop("animations", [])
        for clip in lines:
            animation = Animation(writer, clip.name)
            for node, keys in clip.weights():
                animation.add({"node": node, "path": "weights"}, keys)
            animation.add_bones(clip)
            for material, keys in clip.textures():
                for pointer in _texture_transforms(writer.document, material):
                    for part, values in (("offset", keys.values[:, :2]), ("scale", keys.values[:, 2:])):
                        target = {"path": "pointer", "extensions": {_POINTER: {"pointer": f"{pointer}/{part}"}}}
                        animation.add(target, Keys(keys.times, values), steps=True)
            animation.finish()

        document, binary = writer.finish()
        document["animations"] = document.get("animations", []) + own
        # The format allows no empty list.
        return write_glb({key: value for key, value in document.items() if value != []}, binary)


def _prepare(character: Character) -> tuple[Json, bytes]:
    document, binary = unpacked(character.model, sparse=_sparse_morphs(character)).finish()
    nodes = character.nodes
    for bone in character.table["bones"] + character.table["slides"]:
        # A node that is animated may not have a matrix.
        index = bone["node"]
        if document["nodes"][index].pop("matrix", None):
            parts = {"translation": nodes.translations, "rotation": nodes.rotations, "scale": nodes.scales}
            document["nodes"][index] |= {key: rows[index].tolist() for key, rows in parts.items()}
    for mesh in document["meshes"]:
        # Older exporters name morphs on a primitive, where importers do not look.
        extras = mesh["primitives"][0].get("extras")
        if isinstance(extras, dict) and "targetNames" in extras and isinstance(mesh.setdefault("extras", {}), dict):
            mesh["extras"].setdefault("targetNames", extras["targetNames"])
    return document, binary


def _sparse_morphs(character: Character) -> set[int]:
    """Godot 3.2 takes a sparse morph for an empty one. So only a heavy model has any, and not where it is animated."""
    document = character.model.document
    driven = {(morph["mesh"], morph["target"], "POSITION") for morph in character.table["morphs"]}
    accessors = {
        accessor: (mesh, target, attribute) in driven
        for mesh, given in enumerate(document["meshes"])
        for primitive in given["primitives"]
        for target, columns in enumerate(primitive.get("targets", []))
        for attribute, accessor in columns.items()
    }
    heavy = sum(document["accessors"][accessor]["count"] for accessor in accessors) > _MANY_MORPH_ROWS
    return {accessor for accessor, is_driven in accessors.items() if heavy and not is_driven}


def _texture_transforms(document: Json, material: int) -> list[str]:
    """Gives the material's colour textures a transform, and returns where those are."""
    given = document["materials"][material]
    textures = {
        "pbrMetallicRoughness/baseColorTexture": given.get("pbrMetallicRoughness", {}).get("baseColorTexture"),
        "emissiveTexture": given.get("emissiveTexture"),
    }
    pointers = []
    for place, texture in textures.items():
        if texture:
            texture.setdefault("extensions", {}).setdefault(_TRANSFORM, {})
            document["extensionsUsed"] = sorted({*document["extensionsUsed"], _POINTER, _TRANSFORM})
            pointers.append(f"/materials/{material}/{place}/extensions/{_TRANSFORM}")
    return pointers
