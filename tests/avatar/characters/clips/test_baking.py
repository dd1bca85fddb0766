import dataclasses

import numpy as np
import pytest

from avatar.characters import bake, load_character
from tests.avatar.characters.models import CHIN, Gltf


def channels(folder, baked):
    (folder / "baked.glb").write_bytes(baked)
    model = load_character(folder / "baked.glb").model
    animation = model.document["animations"][0]
    for channel in animation["channels"]:
        sampler, target = animation["samplers"][channel["sampler"]], channel["target"]
        times = model.accessor(sampler["input"]).ravel()
        yield model.document["nodes"][target["node"]], target["path"], times, model.accessor(sampler["output"])


def test_the_default_character_carries_the_track(track, tmp_path, validator_errors):
    character = load_character()
    baked = bake(character, track)
    assert validator_errors(baked) == []
    assert bake(character, track) == baked
    found = {(node["name"], path): rest for node, path, *rest in channels(tmp_path, baked)}
    assert {("Head", "weights"), ("Teeth", "weights"), ("mixamorig:Head", "rotation")} <= found.keys()
    times, weights = found["Head", "weights"]
    assert times == pytest.approx(np.arange(len(track.pitch)) / 100)
    names = next(mesh for mesh in character.model.document["meshes"] if mesh["name"] == "Head")["extras"]["targetNames"]
    assert weights.reshape(len(times), -1)[:, names.index("jawOpen")] == pytest.approx(track.curves["jawOpen"])


def test_characters_by_other_artists_are_baked_without_errors(shared, track, validator_errors):
    files = [file for file in (shared / "data/avatars").iterdir() if file.suffix in (".glb", ".vrm")]
    assert len(files) == 4
    assert validator_errors(*(bake(load_character(file, need_mouth=False), track) for file in files)) == []


def test_bones_with_matrices_and_an_empty_track_are_baked(load, track, validator_errors):
    character = load(Gltf().skin({"Jaw": [CHIN], "brow.L": [4]}, {"brow.L": (0.04, 0.15, 0.1)}))
    empty = dataclasses.replace(track, curves={}, pitch=np.zeros(0), energy=np.zeros(0))
    assert validator_errors(bake(character, track), bake(character, empty)) == []


def test_a_characters_own_animations_come_after_the_speech(load, track, tmp_path):
    model = Gltf("aa")
    sampler = {
        "input": model.accessor(np.float32([0, 1])),
        "output": model.accessor(np.float32([[0, 0, 0], [0, 1, 0]])),
    }
    channel = {"sampler": 0, "target": {"node": 0, "path": "translation"}}
    model.add("animations", {"name": "jump", "samplers": [sampler], "channels": [channel]})
    (tmp_path / "baked.glb").write_bytes(bake(load(model), track))
    baked = load_character(tmp_path / "baked.glb").model
    assert [animation["name"] for animation in baked.document["animations"]] == ["speech", "jump"]
    assert baked.accessor(sampler["output"]).tolist() == [[0, 0, 0], [0, 1, 0]]
