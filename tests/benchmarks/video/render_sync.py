"""How far the lips are from the sound at the start and end of a long video, measured from the decoded file.

python -m tests.benchmarks.video.render_sync [CASE...] [--seconds N]
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile

from avatar.resources import asset
from tests.avatar.video.watching import lip_lags, probe

SAMPLE = asset("samples/welcome.mp3")
WINDOW_SECONDS = 10
# The file's suffix, frames a second and workers.
CASES = {"mp4_25": (".mp4", 25, 1), "mp4_29.97_two_workers": (".mp4", 29.97, 2)}


def write_speech(path, seconds):
    """The sample over and over, with pauses of chance lengths, so that no repeat lines up with the frames."""
    sample, rate = soundfile.read(SAMPLE, dtype="float32")
    pauses = np.random.default_rng(0).integers(rate // 2, size=seconds * rate // len(sample) + 1)
    speech = np.concatenate([np.pad(sample, (pause, 0)) for pause in pauses])
    soundfile.write(path, speech[: seconds * rate], rate)


def measure(speech, seconds, suffix, fps, workers):
    video = speech.with_suffix(suffix)
    options = f"--size 96x96 --shot close --background studio --gestures 0 --fps {fps} --workers {workers}".split()
    subprocess.run([sys.executable, "-m", "avatar", "render", speech, "-o", video, *options], check=True)
    (first, _), (last, fit) = lip_lags(video, [(0, WINDOW_SECONDS), (seconds - WINDOW_SECONDS, seconds)])
    return {
        "frame_ms": round(1000 / fps, 1),
        "lag_at_start_ms": round(1000 * first),
        "lag_at_end_ms": round(1000 * last),
        "variance_explained": round(fit, 2),
        "seconds": float(probe(video, "format=duration")["format"]["duration"]),
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"some of {', '.join(CASES)}")
    parser.add_argument("--seconds", type=int, default=300)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        speech = Path(folder) / "speech.wav"
        write_speech(speech, args.seconds)
        print(json.dumps({name: measure(speech, args.seconds, *CASES[name]) for name in args.cases or CASES}))
