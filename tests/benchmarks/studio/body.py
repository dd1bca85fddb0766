"""How the body moves on the default character, the CPU time of its frame, and the cost of loading a motion.

    python -m tests.benchmarks.studio.body

The peer for loading is pybvh, which reads the same file and finds its joints' places, but does not retarget it.
"""

import json
import tempfile
import time
import tracemalloc
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import visemes
from assets.recipes.measures import DATA
from avatar.body import STANCE, Body, Motion
from avatar.characters import Character, load_character
from avatar.resources import asset
from tests.avatar.body.measures import accents, clear_of_captions, foot_slide, lateness, paths, perform, strokes

CAPTURE = DATA / "avatars/01_03.bvh"
SEEDS = range(2)


def seconds(work) -> float:
    """CPU time, as the best of three runs."""
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def speech() -> list[visemes.Frame]:
    """The bundled sample, and a real reader's ten sentences where they are at hand."""
    files = [asset("samples/welcome.mp3"), *sorted((DATA / "phones").glob("*.flac"))[:10]]
    return [frame for file in files for frame in visemes.animate(file).frames()]


def beats(character: Character, frames: list[visemes.Frame], *, known: bool) -> dict:
    found, sway, slid = [], [], 0.0
    for seed in SEEDS:
        places = paths(character, perform(frames, character=character, known=known, seed=seed))
        found += strokes(places)
        sway.append(np.ptp(places["hips"][:, 0]))
        slid += foot_slide(places, places["leftFoot"][0, 1])
    landings, knuckles = zip(*found, strict=True)
    late, minutes = 1000 * lateness(landings, accents(frames)), len(SEEDS) * len(frames) / visemes.FPS / 60
    return {
        "strokes": len(found),
        "strokes a minute": round(len(found) / minutes),
        "above the captions %": round(100 * clear_of_captions(character, np.array(knuckles)).mean()),
        "median ms after the accent": round(np.median(late)),
        "within 50 ms %": round(100 * np.mean(abs(late) <= 50)),
        "hips' sway cm": round(100 * np.mean(sway), 1),
        "foot slide cm a minute": round(100 * slid / minutes, 1),
    }


def after_travel(character: Character, path: Path) -> dict:
    """From when the motion has halted until the body is back on its mark."""
    motion, rest = Motion.load(path), visemes.Frame.rest(0)
    body = Body(0, character.skeleton)
    body.play(motion)
    for _ in range(round((motion.duration + 0.2) * visemes.FPS)):
        body.hear(rest)
    places = paths(character, [body.hear(rest) or body.pose() for _ in range(12 * visemes.FPS)])
    floor = paths(character, [STANCE])["leftFoot"][0, 1]
    return {
        "way back m": round(np.linalg.norm((places["hips"][-1] - places["hips"][0])[::2]), 2),
        "foot slide cm": round(100 * foot_slide(places, floor), 1),
    }


def frame_costs(character: Character, frames: list[visemes.Frame]) -> dict:
    body = Body(0, character.skeleton)
    costs = {"hear": seconds(lambda: [body.hear(frame) for frame in frames])}
    costs["hear and pose"] = seconds(lambda: [body.hear(frame) or body.pose() for frame in frames])
    body.play(Motion.load("wave"))
    body.hear(frames[0])
    costs["pose while blending"] = seconds(lambda: [body.pose() for _ in frames])
    return {name: round(1e6 * cost / len(frames), 1) for name, cost in costs.items()}


def loading(path: Path) -> dict:
    tracemalloc.start()
    motion = Motion.load(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    figures = {
        "file MB": round(path.stat().st_size / 1e6, 1),
        "motion s": round(motion.duration),
        "load s": round(seconds(lambda: Motion.load(path)), 3),
        "peak MB": round(peak / 1e6),
    }
    if find_spec("pybvh"):
        import pybvh

        figures["pybvh s"] = round(seconds(lambda: pybvh.read_bvh_file(path).node_positions()), 3)
    return figures


def main() -> dict:
    character, frames = load_character(), speech()
    figures = {
        "known speech": beats(character, frames, known=True),
        "live speech": beats(character, frames, known=False),
        **{f"after {path.name}": after_travel(character, path) for path in sorted(CAPTURE.parent.glob("*.bvh"))},
        "microseconds a frame": frame_costs(character, frames[:600]),
    }
    source = CAPTURE if CAPTURE.exists() else asset("motions/wave.bvh")
    hierarchy, motion = source.read_text().split("MOTION")
    _, frame_time, *rows = motion.strip().splitlines()
    with tempfile.TemporaryDirectory() as folder:
        for times in (1, 10):
            path = Path(folder, "motion.bvh")
            path.write_text(
                "\n".join([hierarchy + "MOTION", f"Frames: {times * len(rows)}", frame_time, *rows * times])
            )
            figures[f"{source.name} x {times}"] = loading(path)
    return figures


if __name__ == "__main__":
    print(json.dumps(main()))
