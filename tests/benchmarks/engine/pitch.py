"""Pitch errors at the default delay, and the CPU time of pitch and gestures.

    python -m tests.benchmarks.engine.pitch

Known pitch is synthetic speech. Real speech, from ../shared/data, is compared with Praat (praat-parselmouth), which
sees the whole clean file. Praat errs too, so those figures are disagreement and not error.
"""

import json
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import soundfile

from assets.recipes.measures import DATA
from tests.visemes.engine.stages.voices import CONDITIONS, errors, talk, track
from visemes.engine.gestures import Gestures
from visemes.engine.stages.pitch import PitchTracker
from visemes.engine.stages.replay import GestureModel
from visemes.util.timing import FPS, HOP, SAMPLE_RATE, STEP_FRAMES

VOICES_HZ = (55, 80, 120, 220, 400, 800)
FILE_BLOCK_FRAMES = 500


def score(recordings, condition="clean") -> dict:
    """`recordings` are pairs of samples and reference pitch."""
    found = [track(CONDITIONS[condition](samples))[0] for samples, _ in recordings]
    return errors(np.concatenate([pitch for _, pitch in recordings]), np.concatenate(found))


def known_pitch() -> dict:
    voices = {hz: [talk(hz, seed=seed) for seed in range(3)] for hz in VOICES_HZ}
    everyone = [recording for recordings in voices.values() for recording in recordings]
    return {f"{hz}_hz": score(recordings) for hz, recordings in voices.items()} | {
        condition: score(everyone, condition) for condition in CONDITIONS
    }


def with_praat_pitch(path: Path):
    import parselmouth

    samples, rate = soundfile.read(path)
    sound = parselmouth.Sound(samples, rate).resample(SAMPLE_RATE)
    samples = sound.values[0, : sound.n_samples // HOP * HOP]
    pitch = sound.to_pitch_ac(time_step=0.0025)
    nearest = np.rint((np.arange(1, len(samples) // HOP + 1) / FPS - pitch.x1) / pitch.dx).astype(int)
    return samples, np.take(pitch.selected_array["frequency"], nearest, mode="clip")


def against_praat() -> dict:
    if not DATA.is_dir() or not find_spec("parselmouth"):
        return {"skipped": "needs ../shared/data and praat-parselmouth"}
    folders = {"read": "phones", "filmed": "lips", "acted": "styles", "learners": "learners"}
    sets = {}
    for name, folder in folders.items():
        paths = sorted((DATA / folder).rglob("*.flac"))
        sets[name] = [with_praat_pitch(path) for path in paths[:: max(len(paths) // 30, 1)]]
    everyone = [recording for recordings in sets.values() for recording in recordings]
    return {name: score(recordings) for name, recordings in sets.items()} | {
        condition: score(everyone, condition) for condition in CONDITIONS
    }


def microseconds(make, blocks) -> float:
    """CPU time of one push: the best of five runs, since a busy machine only ever adds to it."""
    runs = []
    for _ in range(5):
        stage, start = make(), time.process_time()
        for block in blocks:
            stage.push(*block)
        runs.append(time.process_time() - start)
    return 1e6 * min(runs) / len(blocks)


def speed() -> dict:
    samples, _ = talk(120, syllables=90)
    pitch, energy = track(samples)
    voiced = (pitch > 0).astype(np.float32)
    figures = {}
    for name, frames, shares in (("per_step", STEP_FRAMES, 1), ("per_frame_of_file", *[FILE_BLOCK_FRAMES] * 2)):
        starts = range(0, len(pitch) - frames, frames)
        sound = [(samples[at * HOP : (at + frames) * HOP],) for at in starts]
        prosody = [[values[at : at + frames] for values in (pitch, energy, voiced, voiced)] for at in starts]
        figures[name] = {
            "pitch": round(microseconds(lambda: PitchTracker(3), sound) / shares, 1),
            "gestures": round(microseconds(lambda: GestureModel(Gestures(), 0), prosody) / shares, 1),
        }
    return figures


def measure() -> dict:
    return {"known_pitch": known_pitch(), "against_praat": against_praat(), "cpu_microseconds": speed()}


if __name__ == "__main__":
    print(json.dumps(measure(), indent=2))
