"""Frames a second of `avatar render`, beside the loop that pyrender's manual suggests, on the same poses."""

import argparse
import json
import tempfile
import time
from pathlib import Path

import numpy as np

import visemes
from avatar.jobs import cores
from avatar.staging import perform
from avatar.video import Scene, render
from avatar.video.drawing import LayerRenderer
from avatar.video.gl.context import open_context
from avatar.video.planning.camera import Camera, Proportions, framing
from avatar.video.planning.poses import pictures
from avatar.video.planning.shots import plan_shots
from tests.benchmarks.video.render_sync import SAMPLE

ROUNDS = 3


class NaiveLoop:
    """Morphs and skins every vertex in numpy, and gives pyrender new meshes for each frame. Textures stay loaded."""

    def __init__(self, character, size):
        import pyrender

        self._pyrender, self._character = pyrender, character
        self._renderer = pyrender.OffscreenRenderer(*size)
        self._scene = pyrender.Scene(bg_color=(0, 0, 0, 0), ambient_light=(0.3, 0.3, 0.3))
        camera = Camera(framing("medium", Proportions.of(character.table), size[0] / size[1]), size)
        lens = camera.to_screen
        focus, middle = lens[1, 1] * size[1] / 2, (size[0] / 2, (1 + lens[1, 2]) * size[1] / 2)
        place = np.vstack([np.c_[np.eye(3), camera.eye], [0, 0, 0, 1]])
        self._scene.add(pyrender.IntrinsicsCamera(focus, focus, *middle), pose=place)
        self._scene.add(pyrender.DirectionalLight(intensity=3))
        model, self._pieces = character.model, []
        for node in character.nodes.shown:
            owner = model.document["nodes"][node]
            skin = model.document["skins"][owner["skin"]] if "skin" in owner else {"joints": None}
            binds = skin["joints"] and model.accessor(skin["inverseBindMatrices"]).reshape(-1, 4, 4).mT
            for primitive in model.primitives(owner["mesh"]):
                targets = [model.morph(primitive.source, at) for at in range(len(primitive.source.get("targets", [])))]
                material = self._material(model, primitive.source["material"])
                self._pieces.append((node, skin["joints"], binds, primitive, np.array(targets), material))

    def _material(self, model, index):
        place = model.document["materials"][index]["pbrMetallicRoughness"].get("baseColorTexture")
        image = place and model.image(model.texture_image(place["index"]))[::-1]
        return self._pyrender.MetallicRoughnessMaterial(baseColorTexture=image, metallicFactor=0.0, alphaMode="OPAQUE")

    def __call__(self, batch):
        return [self._draw(pose) for pose in batch]

    def _draw(self, pose):
        import trimesh

        rig = self._character.rig.pose(pose.face, pose.body)
        world = self._character.nodes.world(rig.rotations, rig.translations)
        added = []
        for node, joints, binds, primitive, targets, material in self._pieces:
            given = primitive.attributes
            points = given["POSITION"] + (np.tensordot(rig.weights[node], targets, 1) if len(targets) else 0)
            skin = world[[node]]
            if joints:
                skin = np.einsum("vj,vjab->vab", given["WEIGHTS_0"], (world[joints] @ binds)[given["JOINTS_0"]])
            points = np.vecdot(skin[:, :3, :3], points[:, None]) + skin[:, :3, 3]
            surface = trimesh.Trimesh(points, primitive.triangles, process=False)
            shape = self._pyrender.Primitive(
                points,
                surface.vertex_normals,
                texcoord_0=given.get("TEXCOORD_0"),
                color_0=given.get("COLOR_0"),
                indices=primitive.triangles,
                material=material,
            )
            added.append(self._scene.add(self._pyrender.Mesh([shape])))
        picture, _ = self._renderer.render(self._scene, self._pyrender.RenderFlags.RGBA)
        for node in added:
            self._scene.remove_node(node)
        return picture


def clocks(work, *arguments, **options):
    started = np.array([time.perf_counter(), time.process_time()])
    work(*arguments, **options)
    return [time.perf_counter(), time.process_time()] - started


def drawing(track, scene, frames):
    """The loops take turns, after a frame that compiles their shaders."""
    performance = perform(SAMPLE, track)
    batch = [poses[0] for poses, _ in pictures(performance, plan_shots(performance), scene, frames, has_set=False)]
    open_context()
    loops = {
        "naive_pyrender": NaiveLoop(scene.character, scene.size),
        "drawing": LayerRenderer(scene.character, scene.size, shadow=True),
    }
    for loop in loops.values():
        loop(batch[:1])
    seconds = np.median([[clocks(loop, batch) for loop in loops.values()] for _ in range(ROUNDS)], axis=0)
    return {
        name: {
            "frames_a_second": round(frames / wall, 1),
            "cpu_ms_a_frame": round(1000 * cpu / frames),
            "times_naive": round(seconds[0, 0] / wall, 1),
        }
        for name, (wall, cpu) in zip(loops, seconds.tolist(), strict=True)
    }


def whole_file(track, scene, workers):
    """With the workers' start, the background, the encoder and the sound."""
    with tempfile.TemporaryDirectory() as folder:
        wall, _ = clocks(render, SAMPLE, track, Path(folder) / "video.mp4", scene, workers=workers)
    return {"frames_a_second": round(scene.frame_count(track.duration) / wall, 1)}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, nargs=2, default=(1280, 720), metavar=("WIDTH", "HEIGHT"))
    parser.add_argument("--frames", type=int, default=20, help="in each round of the two loops")
    args = parser.parse_args()
    track, scene = visemes.animate(SAMPLE), Scene(size=tuple(args.size))
    figures = drawing(track, scene, args.frames)
    figures |= {f"mp4_workers_{workers}": whole_file(track, scene, workers) for workers in sorted({1, cores()})}
    print(json.dumps(figures))
