"""Writes parts and their skeleton as a GLB that needs no extension or decoder to open."""

from collections.abc import Sequence

import numpy as np

from ..body.skeleton import PREFIX, Skeleton
from ..geometry.maths import MM, Array, Y, length, ramp, unit
from ..geometry.mesh import Mesh
from ..material import Material, Part
from .glb import INDICES, Glb, Json

# Smaller offsets are faded out: nobody sees them, and they would be a third of each morph.
STILL_BELOW = 0.15 * MM
_ASSET = {"version": "2.0", "generator": "talking-avatar", "copyright": "CC0 1.0. Built on MakeHuman's CC0 data."}


def export(parts: Sequence[Part], skeleton: Skeleton) -> bytes:
    glb = Glb()
    skin = _add_skeleton(glb, skeleton)
    materials = {material: _add_material(glb, material) for material in dict.fromkeys(p.material for p in parts)}
    roots = [0]
    for part in parts:
        # A part that one bone carries is that bone's child: it needs no skinning, which is slow without a GPU.
        bones = np.flatnonzero(part.mesh.layers["skin"].any(axis=0))
        node: Json = {"name": part.name, "mesh": _add_mesh(glb, part, materials[part.material], skinned=len(bones) > 1)}
        if len(bones) > 1:
            roots.append(glb.add("nodes", node | {"skin": skin}))
        else:
            child = glb.add("nodes", node | {"translation": (-skeleton.joints[bones[0]]).round(6).tolist()})
            glb.get("nodes", bones[0]).setdefault("children", []).append(child)
    scene = glb.add("scenes", {"name": "Presenter", "nodes": roots})
    extensions = ["KHR_materials_anisotropy", "KHR_materials_specular", "KHR_materials_unlit"]
    return glb.to_bytes({"asset": _ASSET, "scene": scene, "extensionsUsed": extensions})


def _add_skeleton(glb: Glb, skeleton: Skeleton) -> int:
    bones = range(len(skeleton.names))
    for bone, parent, rotation in zip(bones, skeleton.parents, skeleton.at_ease(), strict=True):
        offset = skeleton.joints[bone] - (0 if parent is None else skeleton.joints[parent])
        node: Json = {"name": PREFIX + skeleton.names[bone], "translation": offset.round(6).tolist()}
        if rotation.magnitude() > 1e-6:
            node["rotation"] = rotation.as_quat().round(7).tolist()
        if children := [child for child in bones if skeleton.parents[child] == bone]:
            node["children"] = children
        glb.add("nodes", node)
    inverse_binds = np.tile(np.eye(4, dtype=np.float32).ravel(), (len(bones), 1))
    inverse_binds[:, 12:15] = -skeleton.joints
    matrices = glb.accessor(inverse_binds, target=None)
    return glb.add("skins", {"joints": list(bones), "skeleton": 0, "inverseBindMatrices": matrices})


def _add_material(glb: Glb, material: Material) -> int:
    surface: Json = {"metallicFactor": 0, "roughnessFactor": material.roughness}
    for slot, data in (("baseColorTexture", material.texture), ("metallicRoughnessTexture", material.roughness_map)):
        if data:
            kind = "image/png" if data.startswith(b"\x89PNG") else "image/jpeg"
            image = glb.add("images", {"bufferView": glb.view(data), "mimeType": kind})
            surface[slot] = {"index": glb.add("textures", {"source": image})}
    entry: Json = {"name": material.name, "pbrMetallicRoughness": surface, "doubleSided": material.double_sided}
    entry["extras"] = {"surface": material.surface} | ({"creases": True} if material.creases else {})
    if tint := material.tint:
        surface["baseColorFactor"] = [*tint.factor, 1]
        entry["extras"]["colour"] = {"part": tint.part, "reference": tint.reference}
    if material.blended:
        entry["alphaMode"] = "BLEND"
    if material.surface == "overlay":
        entry["extensions"] = {"KHR_materials_unlit": {}}
    elif material.specular != 1:
        entry["extensions"] = {"KHR_materials_specular": {"specularFactor": material.specular}}
    if material.anisotropy:
        entry.setdefault("extensions", {})["KHR_materials_anisotropy"] = {"anisotropyStrength": material.anisotropy}
    return glb.add("materials", entry)


def _add_mesh(glb: Glb, part: Part, material: int, *, skinned: bool) -> int:
    mesh = part.mesh
    if len(mesh.positions) >= 2**16:
        raise ValueError(f"{part.name} has too many vertices for 16-bit indices")
    if not (abs(mesh.positions) < 3).all():
        raise ValueError(f"{part.name} reaches far away: a ray has missed the surface that it was to land on")
    indices = glb.accessor(mesh.triangles.astype(np.uint16).reshape(-1, 1), target=INDICES)
    attributes = _add_attributes(glb, mesh)
    if skinned:
        joints, weights = _four_bones(mesh.layers["skin"])
        attributes |= {"JOINTS_0": glb.accessor(joints), "WEIGHTS_0": glb.accessor(weights, normalized=True)}
    primitive: Json = {"attributes": attributes, "indices": indices, "material": material}
    entry: Json = {"name": part.name, "primitives": [primitive]}
    if morphs := _stored_morphs(part):
        primitive["targets"] = [{"POSITION": glb.sparse_accessor(offsets)} for offsets in morphs.values()]
        entry |= {"weights": [0] * len(morphs), "extras": {"targetNames": list(morphs)}}
    return glb.add("meshes", entry)


def _stored_morphs(part: Part) -> dict[str, Array]:
    faded = {name: d * ramp(length(d), STILL_BELOW, 2 * STILL_BELOW)[:, None] for name, d in part.mesh.morphs.items()}
    # Rigs look for the whole set on the head, even those that leave it still, such as `viseme_sil`.
    return {name: d.astype(np.float32) for name, d in faded.items() if d.any() or part.name == "Head"}


def _add_attributes(glb: Glb, mesh: Mesh) -> Json:
    normals = mesh.normals()
    normals[length(normals) < 0.5] = Y  # the tip of a lock or a lash has no area to take a normal from
    rgba = np.column_stack([mesh.layers["colour"], mesh.layers.get("alpha", np.ones(len(normals)))])
    attributes = {
        "POSITION": glb.accessor(mesh.positions.astype(np.float32)),
        "NORMAL": glb.accessor(normals.astype(np.float32)),
        "COLOR_0": glb.accessor(np.round(65535 * rgba.clip(0, 1)).astype(np.uint16), normalized=True),
    }
    if "uv" in mesh.layers:
        attributes["TEXCOORD_0"] = glb.accessor(mesh.layers["uv"].astype(np.float32))
    if "tangent" in mesh.layers:
        tangents = np.column_stack([unit(mesh.layers["tangent"]), np.ones(len(normals))])
        attributes["TANGENT"] = glb.accessor(tangents.astype(np.float32))
    return attributes


def _four_bones(skin: Array) -> tuple[Array, Array]:
    """Each vertex's strongest bones, with weights that add up to exactly 255."""
    joints = np.argsort(-skin, axis=1, kind="stable")[:, :4]
    strongest = np.take_along_axis(skin, joints, axis=1).clip(0)
    weights = np.round(255 * strongest / strongest.sum(axis=1, keepdims=True))
    weights[:, 0] += 255 - weights.sum(axis=1)
    return np.where(weights > 0, joints, 0).astype(np.uint8), weights.astype(np.uint8)
