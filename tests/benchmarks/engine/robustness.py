"""The share of viseme accuracy that degraded speech keeps at 40 ms, and whether the mouth rests without a voice."""

import argparse
import json
from pathlib import Path

import numpy as np
import parselmouth
from parselmouth.praat import call
from scipy import signal

import visemes
from assets.recipes.measures import PARTED_MM, RATE, lip_gap, recordings, score_visemes
from assets.recipes.recognizer.augmentation import sounds
from tests.benchmarks.engine.accuracy import tracks_of

EXCERPT_SECONDS = 10


def peak_at(samples, decibels):
    return samples * 10 ** (decibels / 20) / np.abs(samples).max()


def in_room(samples, rng):
    """The tail holds as much energy as the direct sound."""
    return peak_at(sounds.room(samples, 0.4, 0, rng), -6)


def sung(samples, rng):
    """Praat resynthesises the sentence on the notes of a scale, with vibrato."""
    manipulation = call(parselmouth.Sound(samples, RATE), "To Manipulation", 0.01, 75, 500)
    tune = call("Create PitchTier", "tune", 0, len(samples) / RATE)
    notes = 196 * 2 ** (rng.choice([0, 2, 4, 7, 9, 12], 99) / 12)
    for time in np.arange(0, len(samples) / RATE, 0.03):
        call(tune, "Add point", time, notes[int(time / 0.35)] * (1 + 0.02 * np.sin(2 * np.pi * 5.5 * time)))
    call([tune, manipulation], "Replace pitch tier")
    return call(manipulation, "Get resynthesis (overlap-add)").values[0]


def telephone(samples, _):
    band = signal.butter(4, [300, 3400], "bandpass", fs=RATE, output="sos")
    return signal.resample_poly(signal.sosfilt(band, samples), 1, 2)


CONDITIONS = {
    "peak_-36_dBFS": lambda samples, _: np.round(peak_at(samples, -36) * 32768) / 32768,
    "clipped_12_dB": lambda samples, _: np.clip(peak_at(samples, 12), -1, 1),
    "telephone": telephone,
    "white_noise_10_dB": lambda samples, rng: sounds.mix(samples, rng.standard_normal(len(samples)), 10),
    "room_0.4_s": in_room,
    "whispered": sounds.whisper,
    "sung": sung,
}


def faster(sentences, factor=1.5):
    sped = {
        stem: call(parselmouth.Sound(samples, RATE), "Lengthen (overlap-add)", 75, 500, 1 / factor).values[0]
        for stem, samples in sentences.items()
    }
    return score_visemes(tracks_of(sped, 40), speed=factor)


def spoilt_speech():
    sentences = recordings("phones")
    rng = np.random.default_rng(0)
    scores = {"clean": score_visemes(tracks_of(sentences, 40)), "fast": faster(sentences)}
    for name, spoil in CONDITIONS.items():
        spoilt = {stem: spoil(samples, rng) for stem, samples in sentences.items()}
        scores[name] = score_visemes(tracks_of(spoilt, 40, RATE // 2 if spoil is telephone else RATE))
    clean = scores["clean"]["accuracy"]
    return {name: {"kept": round(score["accuracy"] / clean, 3), **score} for name, score in scores.items()}


def no_voice(work):
    """The share of frames with the lips within 2 mm of shut. Each sound is six excerpts, from -50 to -20 dBFS."""
    makers = {
        "silence": lambda length, _: np.zeros(length),
        "hiss": sounds.hiss,
        "hum": sounds.hum,
        "typing": sounds.typing,
    }
    for name in ("music", "noise") if work else ():
        recording = np.load(work / f"{name}-held-out.npy")
        makers[name] = lambda length, rng, recording=recording: sounds.excerpt(recording, length, rng)
    rng, at_rest = np.random.default_rng(0), {}
    for name, make in makers.items():
        gaps = []
        for level in np.linspace(-50, -20, 6):
            sound = make(EXCERPT_SECONDS * RATE, rng)
            track = visemes.animate(sound / sounds.rms(sound) * 10 ** (level / 20), sample_rate=RATE, delay=0.04)
            gaps.append(lip_gap(track))
        at_rest[name] = round(float(np.mean(np.concatenate(gaps) <= PARTED_MM)), 3)
    return at_rest


def measure(work=None):
    return {"speech": spoilt_speech(), "at_rest": no_voice(work)}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, help="the recognizer recipe's work folder, for music and noise")
    print(json.dumps(measure(parser.parse_args().work)))
