"""Runs in Blender's Python. Imports each GLB, and prints what its actions do to the Head mesh and the head bone."""

import json
import sys

import bpy


def played(path, frames):
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.context.scene.render.fps = 30
    bpy.ops.import_scene.gltf(filepath=path)
    keys, found = bpy.data.meshes["Head"].shape_keys if "Head" in bpy.data.meshes else None, {}
    holder = keys or next(child for child in bpy.data.objects["Head"].children if child.name.startswith("jawOpen"))
    for strip in (track.strips[0] for track in holder.animation_data.nla_tracks):
        holder.animation_data.action, holder.animation_data.action_slot = strip.action, strip.action_slot
        found[strip.action.name] = jaws = []
        for frame in range(frames):
            bpy.context.scene.frame_set(frame)
            jaws.append(keys.key_blocks["jawOpen"].value if keys else holder.location.x)
    bones = [bone.name for armature in bpy.data.armatures for bone in armature.bones]
    return {"version": bpy.app.version_string, "jaws": found, "bones": bones}


print("RESULT", json.dumps([played(path, int(sys.argv[1])) for path in sys.argv[2:]]))
