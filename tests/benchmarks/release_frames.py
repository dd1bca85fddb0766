"""How far the frames of this checkout are from those of another, such as the last release.

    python -m tests.benchmarks.release_frames FOLDER

Random gestures are off. With timed phones there is no network, so that case compares all the other stages alone.
"""

import argparse
import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import soundfile
from scipy import signal

import visemes

ROOT = Path(__file__).resolve().parents[2]
CASES = {
    "timed_phones_48_kHz": {"delay": 0.04, "sample_rate": 48_000, "timed": True},
    "timed_phones_whole": {"timed": True},
    "0_ms": {"delay": 0},
    "40_ms": {"delay": 0.04},
    "200_ms": {"delay": 0.2},
    "whole": {},
}


def frames_of(samples, phones, timed=False, sample_rate=16_000, delay=None):
    track = visemes.animate(
        signal.resample_poly(samples, sample_rate, 16_000),
        sample_rate=sample_rate,
        delay=delay,
        phones=[visemes.PhoneSpan(*span, visemes.Viseme.SIL) for span in phones] if timed else None,
        gestures=visemes.Gestures(nods=0, brows=0, blinks=0, gaze=0, idle=0),
    )
    frames = list(track.frames())
    fields = ("values", "pitch", "energy", "viseme")
    return {field: np.array([getattr(frame, field) for frame in frames]) for field in fields}


def record(clips):
    return {name: [frames_of(*clip, **case) for clip in clips] for name, case in CASES.items()}


def differences(ours, theirs):
    ours, theirs = (
        {field: np.concatenate([clip[field] for clip in side]) for field in side[0]} for side in (ours, theirs)
    )
    gaps, jaw = np.abs(ours["values"] - theirs["values"]), visemes.CURVES.index("jawOpen")
    worst = gaps.max(1)
    return {
        "worst_curve_of_a_frame": {f"p{at}": round(float(np.percentile(worst, at)), 4) for at in (50, 99, 100)},
        "jaw_open_mean": round(float(gaps[:, jaw].mean()), 5),
        "jaw_open_r": round(np.corrcoef(ours["values"][:, jaw], theirs["values"][:, jaw])[0, 1], 5),
        "same_viseme": round(np.mean(ours["viseme"] == theirs["viseme"]), 4),
        "same_pitch": round(np.mean(np.abs(ours["pitch"] - theirs["pitch"]) < 0.1), 4),
        "energy_db": round(np.abs(ours["energy"] - theirs["energy"]).max(), 4),
    }


def measure(folder):
    clips = []
    for path in sorted((ROOT.parent / "shared/data/phones").glob("*.flac"))[::8]:
        samples = soundfile.read(path, dtype="float32")[0]
        phones = visemes.animate(samples, sample_rate=16_000).phones
        clips.append((samples, [(span.start, span.end, span.phone) for span in phones]))
    # -P keeps this folder, with its own modules, off the other checkout's path.
    other = subprocess.run(
        [sys.executable, "-P", __file__, "--record", folder],
        input=pickle.dumps(clips),
        env=os.environ | {"PYTHONPATH": str(folder)},
        stdout=subprocess.PIPE,
        check=True,
    )
    ours, theirs = record(clips), pickle.loads(other.stdout)
    seconds = round(sum(len(samples) for samples, _ in clips) / 16_000)
    return {"seconds": seconds} | {name: differences(ours[name], theirs[name]) for name in CASES}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="a built checkout")
    parser.add_argument("--record", action="store_true", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.record:
        assert Path(visemes.__file__).is_relative_to(args.folder)
        pickle.dump(record(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
    else:
        print(json.dumps(measure(args.folder.resolve())))
