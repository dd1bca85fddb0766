"""This checkout's frames and speed beside those of another, such as the last release.

    python -m tests.benchmarks.performance.release FOLDER [--kernels NAME]

Random gestures are off where frames are compared. With timed phones there is no network, so that case compares all the
other stages alone. The two checkouts are timed by turns, and ratios are taken within a round.
"""

import argparse
import json
import os
import pickle
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import soundfile
from scipy import signal

import visemes

ROUNDS = 9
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


def cpu_seconds(samples):
    """For a whole file, and for a stream in chunks of 20 ms."""
    started = time.process_time()
    visemes.animate(samples, sample_rate=16_000)
    between, animator = time.process_time(), visemes.Animator()
    for start in range(0, len(samples), 320):
        animator.push(samples[start : start + 320])
    return between - started, time.process_time() - between


@contextmanager
def other_checkout(folder):
    """Yields a function that runs one of this file's functions in the other checkout."""

    def call(function, argument):
        pickle.dump((function.__name__, argument), child.stdin)
        child.stdin.flush()
        return pickle.load(child.stdout)

    # -P keeps this folder, with its own modules, off the other checkout's path.
    command, environment = [sys.executable, "-P", __file__, "--serve", folder], os.environ | {"PYTHONPATH": str(folder)}
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment) as child:
        yield call


def serve(folder):
    assert Path(visemes.__file__).is_relative_to(folder)
    while sys.stdin.buffer.peek(1):
        name, argument = pickle.load(sys.stdin.buffer)
        pickle.dump(globals()[name](argument), sys.stdout.buffer)
        sys.stdout.buffer.flush()


def measure(folder):
    # The other checkout also runs this file, and may not have this module.
    from assets.recipes.measures import DATA

    clips = []
    for path in sorted((DATA / "phones").glob("*.flac"))[::4]:
        samples = soundfile.read(path, dtype="float32")[0]
        phones = visemes.animate(samples, sample_rate=16_000).phones
        clips.append((samples, [(span.start, span.end, span.phone) for span in phones]))
    speech = np.concatenate([samples for samples, _ in clips])
    with other_checkout(folder) as there:
        ours, theirs = record(clips), there(record, clips)
        ratios = [np.divide(cpu_seconds(speech), there(cpu_seconds, speech)) for _ in range(ROUNDS)]
    times = dict(zip(("whole_file", "streamed"), np.median(ratios, 0).round(2).tolist(), strict=True))
    frames = {name: differences(ours[name], theirs[name]) for name in CASES}
    return {"seconds": round(len(speech) / 16_000), "share_of_its_time": times} | frames


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="a built checkout")
    parser.add_argument("--kernels", help="avx2, for example. The default is the fastest")
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.serve:
        serve(args.folder)
    else:
        # The other checkout may not have this module.
        from visemes.engine.model.loading import MODEL_PATH, Model, using_model

        with using_model(Model(MODEL_PATH.read_bytes(), kernels=args.kernels)):
            print(json.dumps(measure(args.folder.resolve())))
