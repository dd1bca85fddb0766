"""Signals whose pitch is known, ways to spoil them, and ways to score a tracker on them."""

from functools import cache

import numpy as np

from visemes.engine.stages.pitch import PitchTracker
from visemes.util.timing import HOP, SAMPLE_RATE

VOWEL_FORMANTS = [(730, 1090, 2440), (270, 2290, 3010), (300, 870, 2240), (530, 1840, 2480), (570, 840, 2410)]


def vowel(pitch, formants=VOWEL_FORMANTS[0]):
    """A vowel of RMS 1 that follows `pitch`, which is in Hz for each sample."""
    phase = 2 * np.pi * np.cumsum(pitch) / SAMPLE_RATE
    sound = np.zeros(len(pitch))
    for harmonic in range(1, int(3800 / pitch.max()) + 1):
        frequency = harmonic * pitch
        response = 1 / (1 + 1j * frequency / 150)
        for formant in formants:
            response = response / (1 - (frequency / formant) ** 2 + 1j * frequency * (60 + 0.05 * formant) / formant**2)
        sound += np.real(response * np.exp(1j * harmonic * phase))
    return sound / sound.std()


def held(pitch, seconds, level=-20.0):
    """A steady vowel at `level` dBFS."""
    return (10 ** (level / 20) * vowel(np.full(round(seconds * SAMPLE_RATE), float(pitch)))).astype(np.float32)


def band(samples, low, high):
    """What lies between two frequencies, with steep skirts and no delay."""
    frequency = np.maximum(np.fft.rfftfreq(len(samples), 1 / SAMPLE_RATE), 1e-3)
    gain = 1 / np.sqrt((1 + (low / frequency) ** 16) * (1 + (frequency / high) ** 16))
    return np.fft.irfft(np.fft.rfft(samples) * gain, len(samples))


@cache
def talk(mean_pitch, *, syllables=24, seed=0):
    """Syllables with gliding, jittery pitch between fricatives and pauses, and the pitch at the end of each hop."""
    random = np.random.default_rng(seed)
    sounds, pitches = [np.zeros(4000)], [np.zeros(4000)]
    for _ in range(syllables):
        length = random.integers(1400, 4800)
        tune = np.interp(np.arange(length), [0, length / 2, length], random.normal(0, 1.3, 3) + random.normal(0, 1))
        jitter = np.interp(np.arange(length), np.arange(0, length, 120), random.normal(0, 0.1, -(-length // 120)))
        pitch = mean_pitch * 2 ** ((tune + jitter) / 12)
        envelope = np.interp(np.arange(length), [0, 200, length - 400, length], [0.15, 1, random.uniform(0.5, 1), 0.1])
        formants = np.array(VOWEL_FORMANTS[random.integers(5)]) * np.clip((mean_pitch / 120) ** 0.25, 0.9, 1.4)
        breath = 0.05 * random.standard_normal(length)
        sounds.append((vowel(pitch, formants) + breath) * envelope * 10 ** random.uniform(-0.6, 0))
        gap = random.integers(900, 4000)
        hiss = band(random.standard_normal(gap), random.uniform(500, 4000), 7000)
        sounds.append(hiss * np.hanning(gap) * random.choice([0, 0.05, 0.2]))
        pitches += [pitch, np.zeros(gap)]
    samples = np.concatenate(sounds)
    samples = samples[: len(samples) // HOP * HOP]
    samples = with_noise(0.5 * samples / abs(samples).max(), 45)
    return samples, np.concatenate(pitches)[HOP - 1 : len(samples) : HOP]


def with_noise(samples, ratio):
    """With white noise `ratio` dB below the signal."""
    noise = np.random.default_rng(1).standard_normal(len(samples))
    return (samples + noise * samples.std() * 10 ** (-ratio / 20)).astype(np.float32)


def hum(length, mains):
    """Mains hum of RMS 1, with its harmonics."""
    phase = 2 * np.pi * mains * np.arange(length) / SAMPLE_RATE
    sound = sum(size * np.sin(order * phase + order) for order, size in enumerate((1, 0.6, 0.5, 0.2, 0.2, 0.1), 1))
    return sound / sound.std()


CONDITIONS = {
    "clean": lambda samples: samples,
    "quiet": lambda samples: np.round(samples / abs(samples).max() * 10 ** (-36 / 20) * 32768) / 32768,
    "noise_10db": lambda samples: with_noise(samples, 10),
    "telephone": lambda samples: band(samples, 300, 3400),
    "hum_50hz": lambda samples: samples + 0.1 * samples.std() * hum(len(samples), 50),
    "hum_60hz": lambda samples: samples + 0.1 * samples.std() * hum(len(samples), 60),
}


def track(samples, lookahead=3):
    """Pitch and energy at the end of each hop."""
    padded = np.concatenate((samples, np.full(lookahead * HOP, samples[-1])), dtype=np.float32)
    pitch, energy = PitchTracker(lookahead).push(padded)
    return pitch[lookahead:], energy[lookahead:]


def errors(wanted, got):
    """The shares of pitch off by over 20 % where both are voiced, and of wrong voicing decisions."""
    both = (wanted > 0) & (got > 0)
    gross = np.mean(abs(got[both] / wanted[both] - 1) > 0.2)
    return {"gross": round(float(gross), 4), "voicing": round(float(np.mean((wanted > 0) != (got > 0))), 4)}
