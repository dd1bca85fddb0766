"""The size of each kind of clip, and how many keys are left: python -m tests.benchmarks.exports.clips"""

import json

import visemes
from avatar.characters import bake, bake_clip, load_character, unity_clip
from avatar.resources import asset
from tests.avatar.characters.clips.reading import channels


def measure():
    character, track = load_character(), visemes.animate(asset("samples/welcome.mp3"))
    results = {"whole_glb_MB": round(len(bake(character, track)) / 1e6, 1)}
    for fps in (100, 60, 30):
        line = track.resampled(fps)
        files = {
            "glb_clip_kB": bake_clip(character, line),
            "with_proxies_kB": bake_clip(character, line, proxy_meshes=True),
            "unity_kB": unity_clip(character, line),
        }
        amounts = {name: len(file) / 1000 for name, file in files.items()}
        amounts["jaw_keys"] = len(channels(files["glb_clip_kB"])["Head/jawOpen", "translation"][0])
        results[f"each_second_at_{fps}_fps"] = {name: round(it / track.duration) for name, it in amounts.items()}
    return results


if __name__ == "__main__":
    print(json.dumps(measure()))
