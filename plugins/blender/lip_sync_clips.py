"""A Blender add-on that puts the lines of a glb-clip on a character, as actions. See docs/reference/exports.md."""

import json
import re
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy_extras.io_utils import ImportHelper
from mathutils import Matrix, Quaternion, Vector

bl_info = {
    "name": "Lip-sync clips (talking-avatar)",
    "location": "File > Import > Lip-sync clip",
    "blender": (4, 4, 0),
    "category": "Import-Export",
}

_WIDTHS = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}
_Y_UP_TO_Z_UP = Matrix.Rotation(np.pi / 2, 4, "X")
# Blender numbers a name that is taken.
_NUMBER = re.compile(r"\.\d{3,}$")
_HOW = "write it with avatar export --format glb-clip, without --proxy-meshes"


class ClipFile:
    def __init__(self, path: Path) -> None:
        data = path.read_bytes()
        if not data.startswith(b"glTF"):
            raise ValueError(f"is not a GLB; {_HOW}")
        (length,) = struct.unpack_from("<I", data, 12)
        self._document, self._binary = json.loads(data[20 : 20 + length]), data[28 + length :]
        if self._document["asset"].get("generator") != "talking-avatar" or "meshes" in self._document:
            raise ValueError(f"is not a plain clip; {_HOW}")
        self.animations, self._nodes = self._document.get("animations", []), self._document.get("nodes", [])
        self._parents = {child: node for node in self._nodes for child in node.get("children", [])}

    def channels(self, animation: Any) -> Iterator[tuple[Any, Any, str, Any, Any]]:
        """The node, its parent, what is animated, the times, and a row for each time."""
        for channel in animation["channels"]:
            sampler, index = animation["samplers"][channel["sampler"]], channel["target"]["node"]
            times, rows = self._floats(sampler["input"])[:, 0], self._floats(sampler["output"])
            yield self._nodes[index], self._parents.get(index, {}), channel["target"]["path"], times, rows

    def _floats(self, index: int) -> Any:
        accessor = self._document["accessors"][index]
        start = self._document["bufferViews"][accessor["bufferView"]]["byteOffset"] + accessor["byteOffset"]
        width = _WIDTHS[accessor["type"]]
        return np.frombuffer(self._binary, "<f4", accessor["count"] * width, start).reshape(-1, width)


def add_action(file: ClipFile, animation: Any, objects: list[Any], fps: float) -> set[str]:
    """Makes the line the character's present action, and gives the names that the character lacks."""
    action, lacking = bpy.data.actions.new(animation["name"]), set()
    # Without this, Blender would not save an action that nothing plays.
    action.use_fake_user = True
    for node, parent, moved, times, rows in file.channels(animation):
        name = node.get("name", "")
        if "morph" in node.get("extras", {}):
            target, field, rows = _shape_key(objects, parent.get("name", ""), node), "value", rows[:, :1]
        elif target := _bone(objects, name):
            field, rows = _in_pose_space(target, moved, rows)
        if target is None:
            lacking.add(name)
            continue
        owner = target.id_data
        if owner.animation_data_create().action != action:
            owner.animation_data.action = action
            owner.animation_data.action_slot = action.slots.new(owner.id_type, owner.name)
        for index, values in enumerate(np.transpose(rows)):
            curve = action.fcurve_ensure_for_datablock(owner, target.path_from_id(field), index=index)
            # Objects that share a mesh share its shape keys, so the curve may already have been filled.
            curve.keyframe_points.clear()
            curve.keyframe_points.add(len(times))
            for key, time, value in zip(curve.keyframe_points, times, values, strict=True):
                key.co, key.interpolation = (round(time * fps, 3), value), "LINEAR"
            curve.update()
    if not action.slots:
        bpy.data.actions.remove(action)
        raise ValueError("fits nothing here; select the character that it was exported for")
    return lacking


def _shape_key(objects: list[Any], mesh: str, node: Any) -> Any:
    """Morphs that have no names in the model are found by their order."""
    meshes = [each for each in objects if each.type == "MESH" and each.data.shape_keys]
    for each in sorted(meshes, key=lambda each: each.name != mesh):
        if mesh in (each.name, _NUMBER.sub("", each.name)):
            keys = each.data.shape_keys.key_blocks
            return keys.get(node["name"]) or keys.get(f"target_{node['extras']['morph']}")
    return None


def _bone(objects: list[Any], name: str) -> Any:
    return next((each.pose.bones[name] for each in objects if each.pose and name in each.pose.bones), None)


def _in_pose_space(bone: Any, moved: str, rows: Any) -> tuple[str, Any]:
    """glTF gives a bone's place in its parent, and Blender its change from rest."""
    parent = bone.parent.bone.matrix_local if bone.parent else _Y_UP_TO_Z_UP
    to_pose = bone.bone.matrix_local.inverted() @ parent
    if moved == "translation":
        return "location", [to_pose @ Vector(row) for row in rows]
    bone.rotation_mode = "QUATERNION"
    return "rotation_quaternion", [to_pose.to_quaternion() @ Quaternion(np.roll(row, 1)) for row in rows]


def _character(context: Any) -> list[Any]:
    """All that shares a root with the selection, or else the whole scene."""
    found = []
    for root in context.selected_objects:
        while root.parent:
            root = root.parent
        found += [root, *root.children_recursive]
    return list(dict.fromkeys(found or context.scene.objects))


class ImportClip(bpy.types.Operator, ImportHelper):  # type: ignore[misc]
    """Put each line of a glb-clip on the selected character, as an action"""

    bl_idname, bl_label, bl_options = "import_anim.lip_sync_clip", "Import lip-sync clip", {"UNDO"}
    filter_glob: bpy.props.StringProperty(default="*.glb", options={"HIDDEN"})  # type: ignore[valid-type]

    def execute(self, context: Any) -> set[str]:
        path, render, lacking = Path(self.filepath), context.scene.render, set()
        try:
            file = ClipFile(path)
            # The first line goes last, so that it is the one that plays.
            for animation in reversed(file.animations):
                lacking |= add_action(file, animation, _character(context), render.fps / render.fps_base)
        except (OSError, ValueError, struct.error) as problem:
            self.report({"ERROR"}, f"{path.name}: {problem}")
            return {"CANCELLED"}
        if lacking:
            self.report(
                {"WARNING"}, f"{path.name}: the character has no bone or shape key {', '.join(sorted(lacking))}"
            )
        return {"FINISHED"}


def _menu_entry(menu: Any, _: Any) -> None:
    menu.layout.operator(ImportClip.bl_idname, text="Lip-sync clip (.glb)")


def register() -> None:
    bpy.utils.register_class(ImportClip)
    bpy.types.TOPBAR_MT_file_import.append(_menu_entry)


def unregister() -> None:
    bpy.types.TOPBAR_MT_file_import.remove(_menu_entry)
    bpy.utils.unregister_class(ImportClip)
