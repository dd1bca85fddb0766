"""Viseme accuracy at each delay, the lips' correlation with film, and the mouth in held vowels, screams and laughs."""

import json

import numpy as np

import visemes
from assets.recipes.measures import FILMS, RATE, lip_gap, recordings, score_lips, score_visemes, score_voices

DELAYS_MS = (0, 20, 40, 60, 100, 200, None)
# Speech moves the lips at 2 to 8 Hz. Motion above this is jitter.
JITTER_HZ = 12


def tracks_of(sounds, delay_ms, rate=RATE, **options):
    delay = None if delay_ms is None else delay_ms / 1000
    return {stem: visemes.animate(one, sample_rate=rate, delay=delay, **options) for stem, one in sounds.items()}


def jitter(tracks):
    """The share of the lip gap's variance that lies above JITTER_HZ."""
    gap = np.concatenate([lip_gap(track) for track in tracks])
    power = np.abs(np.fft.rfft(gap - gap.mean())) ** 2
    return round(float(power[np.fft.rfftfreq(len(gap), 1 / visemes.FPS) > JITTER_HZ].sum() / power.sum()), 4)


def measure_at(delay_ms, **options):
    result = score_visemes(tracks_of(recordings("phones"), delay_ms, **options))
    if delay_ms in (0, 40, 100, None):
        for folder in FILMS:
            filmed = tracks_of(recordings(folder), delay_ms, **options)
            result[folder] = score_lips(filmed, folder) | {"jitter": jitter(filmed.values())}
        result["voices"] = score_voices(tracks_of(recordings("voices"), delay_ms, **options))
    return result


def measure():
    fast = {"whole" if delay_ms is None else str(delay_ms): measure_at(delay_ms) for delay_ms in DELAYS_MS}
    return fast | {"accurate": measure_at(None, recognizer="accurate")}


if __name__ == "__main__":
    print(json.dumps(measure()))
