"""The npm package's Animator beside HeadAudio and wLipSync, in Node, on 48 kHz sound in an AudioWorklet's blocks.

wLipSync ships no profile. WLIPSYNC_PROFILE names the example/profile.bin of its repository; without it, it is left out.
"""

import json
import os
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import numpy as np

import visemes
from assets.recipes.measures import GAP_MM, WIDTH_MM
from tests.benchmarks.engine.peers import HEADAUDIO_PEAKS, TestSet, openings, run_headaudio, run_in_node, track_of

ROOT = Path(__file__).resolve().parents[3]
DELAY = 0.04
CURVES = sorted(GAP_MM | WIDTH_MM)
WLIPSYNC_VISEMES = {"A": "aa", "S": "SS", "": "sil"}


def our_track(frames, _duration, _lag):
    shown, *columns = zip(*frames, strict=True)
    phones = [visemes.PhoneSpan(at / 100, (at + 1) / 100, "", viseme) for at, viseme in enumerate(shown)]
    return SimpleNamespace(fps=100, phones=phones, curves=dict(zip(CURVES, np.array(columns), strict=True)))


def wlipsync_track(results, duration, lag, jaws):
    """Its lips are its own smoothed weights and volume, with our opening for each viseme."""
    named = lambda name: WLIPSYNC_VISEMES.get(name, name)  # noqa: E731
    track = track_of([(time, named(name)) for time, name, _ in results], duration, lag, jaws)
    times = [time - lag for time, _, _ in results]
    jaw = [sum(weight * jaws[named(name)] for name, weight in weights.items()) for _, _, weights in results]
    track.curves["jawOpen"] = np.interp(np.arange(len(track.pitch)) / 100, times, jaw)
    return track


def ours(test_set):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, ROOT / "scripts/build_npm.py", "-o", folder], check=True, stdout=sys.stderr)
        (package,) = Path(folder).glob("*.tgz")
        with tarfile.open(package) as archive:
            size = sum(archive.getmember(f"package/dist/visemes.{kind}").size for kind in ("wasm", "model"))
        run = run_in_node("animator.mjs", package, test_set.audio, None, DELAY, ",".join(CURVES))
    return test_set.figures([run], our_track, lags=[0]) | {"megabytes": round(size / 1e6, 2)}


def measure():
    test_set, jaws = TestSet(), openings()
    runs = [run_headaudio(test_set.audio, peak) for peak in HEADAUDIO_PEAKS]
    results = {"ours": ours(test_set), "headaudio": test_set.figures(runs, partial(track_of, jaws=jaws))}
    if profile := os.environ.get("WLIPSYNC_PROFILE"):
        runs = [
            run_in_node("wlipsync.mjs", "wlipsync@1.3.1", test_set.audio, peak, profile) for peak in HEADAUDIO_PEAKS
        ]
        results["wlipsync"] = test_set.figures(runs, partial(wlipsync_track, jaws=jaws))
    else:
        print("wLipSync is left out: set WLIPSYNC_PROFILE to its example/profile.bin.", file=sys.stderr)
    return results


if __name__ == "__main__":
    print(json.dumps(measure()))
