"""Processor time for one 720p frame of a presenter, in video and in the page, here and in another checkout.

    python -m tests.benchmarks.performance.drawing FOLDER

The other checkout, such as the last release, must be installed with the render extra in its own .venv. Each is drawn
with its own defaults. They are timed by turns, and each figure is the median of the rounds, in milliseconds.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
from collections import defaultdict
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import numpy as np
import psutil

from tests.web.harness import ROOT, SAMPLE, chromium, serving
from tests.web.stage.bare_stage import open_stage

ROUNDS, FPS, PAGE_FRAMES = 3, 30, 20
# A short video and a long one. Their difference leaves out the start-up.
SECONDS = (0.5, 3.5)
LOAD = """async ([name, address]) => {
  Object.assign(canvas.style, { width: "1280px", height: "720px" });
  await stage.load(bundle.characterSource(name, address));
}"""
DRAW = """([shot, frames]) => {
  stage.setShot(shot);
  const gl = canvas.getContext("webgl2");
  for (let frame = 0; frame < frames; frame++) {
    stage.setPose(["jawOpen", "mouthPucker"], [frame % 5 / 8, frame % 3 / 4]);
    stage.render(window.clock = (window.clock ?? 0) + 0.1);
    // Reading a pixel waits until the frame is drawn.
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  }
  return canvas.width;
}"""


def video_frame(python, checkout, options, folder):
    def processor_seconds(duration):
        command = [python, "-m", "avatar", "render", SAMPLE, "-o", folder / "video.mp4", "--workers", "1", *options]
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run([*command, "--duration", str(duration)], cwd=checkout, check=True, capture_output=True)
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before

    short, long = map(processor_seconds, SECONDS)
    return (long - short) / (FPS * (SECONDS[1] - SECONDS[0]))


def page_frame(page, shot):
    def processor_seconds():
        return sum(sum(child.cpu_times()[:2]) for child in psutil.Process().children(recursive=True))

    # The camera moves to its shot first.
    page.evaluate(DRAW, [shot, PAGE_FRAMES])
    before = processor_seconds()
    assert page.evaluate(DRAW, [shot, PAGE_FRAMES]) == 1280
    return (processor_seconds() - before) / PAGE_FRAMES


def measure(other):
    # Each checkout must import its own packages.
    os.environ.pop("PYTHONPATH", None)
    presenters = {"other checkout": (other, "default"), **{name: (ROOT, name) for name in ("built-in", "built-in-2")}}
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        browser, timers = stack.enter_context(chromium(folder)), {}
        for label, (checkout, name) in presenters.items():
            python = sys.executable if checkout == ROOT else checkout / ".venv/bin/python"
            server = serving("--data-dir", str(folder / label), checkout=checkout, python=python)
            address, _ = stack.enter_context(server)
            page = browser.new_page()
            open_stage(page, address, checkout=checkout)
            page.evaluate(LOAD, [name, address])
            character = ["--character", name] if checkout == ROOT else []
            for shot in ("close", "medium"):
                options = ["--shot", shot, *character]
                timers[f"video, {shot}", label] = partial(video_frame, python, checkout, options, folder)
            for shot in ("face", "bust"):
                timers[f"page, {shot}", label] = partial(page_frame, page, shot)
        rounds = [{key: timers[key]() for key in sorted(timers)} for _ in range(ROUNDS)]
    results = defaultdict(dict)
    for case, label in timers:
        results[case][label] = round(1000 * np.median([times[case, label] for times in rounds]))
    return results


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    print(json.dumps(measure(parser.parse_args().folder.resolve())))
