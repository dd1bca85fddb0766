"""Makes the sounds that are scarce in the corpora from labelled speech, with the WORLD vocoder (Morise and others).

A real speaker gives the spectral envelope of each vowel. The pitch, the length and the roughness are made up.
"""

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyworld
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import ndimage, signal

from visemes.phonetics.phones import IS_VOWEL, PHONE_INDEX, SILENCE
from visemes.util.arrays import Doubles
from visemes.util.timing import FPS, HOP, SAMPLE_RATE

from . import store
from .store import Labels, Utterance

_FRAME_MS = 1000 / FPS
_HERTZ = np.linspace(0, SAMPLE_RATE / 2, pyworld.get_cheaptrick_fft_size(SAMPLE_RATE) // 2 + 1)
_OPEN_VOWELS = "a ɑ ɑ æ ʌ"
_HELD_VOWELS = f"{_OPEN_VOWELS} {_OPEN_VOWELS} i i i i e ɛ ɪ ɔ o o oʊ u u ɚ y ø"
_SHORTEST_VOWEL = 7


class Sound(NamedTuple):
    """A row for each frame. `pitch` is Hz or 0, `envelope` is log power, and `gain` is dB."""

    pitch: Doubles
    envelope: Doubles
    gain: Doubles
    labels: Labels


def _analyse(samples: NDArray[np.float32]) -> tuple[Doubles, Doubles]:
    doubles, frames = samples.astype(float), len(samples) // HOP
    pitch, times = pyworld.dio(doubles, SAMPLE_RATE, frame_period=_FRAME_MS, speed=4)
    return pitch[:frames], np.log(pyworld.cheaptrick(doubles, pitch, times, SAMPLE_RATE)[:frames])


def _wander(frames: int, smoothness: float, rng: Generator) -> Doubles:
    """Random values of unit size that change over about `smoothness` frames."""
    return np.asarray(ndimage.gaussian_filter1d(rng.standard_normal(frames), smoothness) * np.sqrt(3.5 * smoothness))


def _log_uniform(low: float, high: float, rng: Generator) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def _with_effort(envelope: Doubles, effort: float, rng: Generator) -> Doubles:
    """A raised voice, with `effort` from 0 to 1, has a higher first formant and a flatter spectrum."""
    raised = _HERTZ / (1 + effort * rng.uniform(0, 0.35) * np.exp(-_HERTZ / 2000))
    warped = envelope[:, np.round(raised / _HERTZ[1]).astype(int)]
    return np.asarray(
        warped + effort * rng.uniform(1.5, 4.5) * np.interp(_HERTZ, (200, 1200, 3500, 8000), (-0.5, 0.6, 1, 0.3))
    )


def _synthesise(sound: Sound, rng: Generator, *, noise: float, roughness: float = 0.0) -> NDArray[np.int16]:
    """`noise` is the share of the voice's amplitude that is aperiodic at low frequencies."""
    aperiodicity = noise ** (1 - (_HERTZ / _HERTZ[-1]) ** rng.uniform(0.8, 2.5))
    aperiodicity = np.where(sound.pitch[:, None] > 0, aperiodicity, 1).clip(1e-3, 1 - 1e-9)
    power = np.ascontiguousarray(np.exp(sound.envelope + sound.gain[:, None] * np.log(10) / 10))
    samples = pyworld.synthesize(sound.pitch, power, aperiodicity, SAMPLE_RATE, _FRAME_MS)
    samples = np.resize(samples, len(power) * HOP)
    if roughness:
        # Screams are modulated at 30 to 150 Hz (Arnal and others, 2015).
        rate = _log_uniform(30, 150, rng) * np.exp(0.3 * _wander(len(power), 3, rng)).repeat(HOP)
        samples *= 1 + roughness * np.sin(2 * np.pi * rate.cumsum() / SAMPLE_RATE)
    return np.asarray(samples / (np.abs(samples).max() + 1e-9) * 30_000, np.int16)


def _joined(parts: list[Sound]) -> Sound:
    return Sound(*map(np.concatenate, zip(*parts, strict=True)))


class Maker:
    """Each public method makes one recording, and gives its samples and labels."""

    def __init__(self, utterances: list[Utterance], rng: Generator) -> None:
        self._rng = rng
        self._speech = [
            u for u in utterances if u.text and u.labels[0] >= 0 and not u.held_out and u.corpus != "espeak"
        ]
        usable = (u for u in utterances if u.labels[0] >= 0 and not u.held_out)
        self._real_holds = [u for u in usable if u.kind in ("eh", "ooh") and IS_VOWEL[u.labels[:500]].sum() > 100]
        self._segments: dict[int, list[tuple[Utterance, int, int]]] = {}
        for utterance in self._speech:
            starts = np.flatnonzero(np.diff(utterance.labels, prepend=-1, append=-1))
            for start, end in zip(starts[1:-2].tolist(), starts[2:-1].tolist(), strict=True):
                if _SHORTEST_VOWEL <= end - start < 40 and start > 5:
                    self._segments.setdefault(int(utterance.labels[start]), []).append((utterance, start, end))

    def held_vowel(self) -> tuple[NDArray[np.int16], Labels]:
        return self._held(_HELD_VOWELS, highest=1000)

    def hum(self) -> tuple[NDArray[np.int16], Labels]:
        return self._held("m", highest=450)

    def refiltered_vowel(self) -> tuple[NDArray[np.int16], Labels]:
        """A really held vowel, filtered into another, so that the sound of the vocoder says nothing of the vowel."""
        rng = self._rng
        held = self._real_holds[rng.integers(len(self._real_holds))]
        samples, labels = held.samples[: 500 * HOP], held.labels[:500]
        phone, wanted, _ = self._vowel(f"{_HELD_VOWELS} {_OPEN_VOWELS} m m m")
        own = _analyse(samples)[1][IS_VOWEL[labels]].mean(0)
        # The filter is held within 55 dB, since far below a recording's peaks there is only noise.
        gains = ndimage.gaussian_filter1d(wanted.mean(0) - own, 3) / 2
        gains = np.exp((gains - np.median(gains)).clip(-3.2, 3.2))
        filtered = signal.fftconvolve(samples, signal.firwin2(257, _HERTZ, gains, fs=SAMPLE_RATE), "same")
        pcm = np.asarray(filtered / (np.abs(filtered).max() + 1e-9) * 30_000, np.int16)
        return pcm, np.where(IS_VOWEL[labels], phone, labels).astype(np.int8)

    def scream(self) -> tuple[NDArray[np.int16], Labels]:
        rng = self._rng
        phone, envelopes, _ = self._vowel(f"{_OPEN_VOWELS} ɛ")
        note = self._note(
            phone,
            _with_effort(envelopes, rng.uniform(0.6, 1.5), rng),
            _log_uniform(220, 1500, rng),
            _log_uniform(0.35, 2.5, rng),
            unsteady=rng.uniform(1, 4),
        )
        arch = np.sin(np.linspace(rng.uniform(0.1, 1.5), rng.uniform(1.7, 3), len(note.pitch)))
        note.pitch[:] *= arch ** rng.uniform(0, 0.4)
        sound = _joined([self._pause(note, 0.3), note, self._pause(note, 0.3)])
        return _synthesise(sound, rng, noise=_log_uniform(0.02, 0.9, rng), roughness=rng.uniform(0, 1)), sound.labels

    def laugh(self) -> tuple[NDArray[np.int16], Labels]:
        """Bursts of one vowel, four to seven a second, that sink in pitch and level, with breath between them."""
        rng = self._rng
        _, envelopes, pitch = self._vowel("a ɑ æ ʌ ʌ ɛ ə ə ɪ")
        envelopes = _with_effort(envelopes, rng.uniform(0, 0.8), rng)
        note = self._note(
            PHONE_INDEX["laugh"], envelopes, pitch * rng.uniform(1.1, 2.8), rng.uniform(0.7, 2.2), unsteady=3
        )
        frames = len(note.pitch)
        phase = (
            np.cumsum(rng.uniform(4, 7) * np.exp(0.08 * _wander(frames, 8, rng) - np.linspace(0, 0.2, frames))) / FPS
            + 0.7
        ) % 1
        voiced_share = rng.uniform(0.25, 0.55)
        burst = np.sin(np.pi * np.minimum(phase / voiced_share, 1)).clip(0) ** 0.5
        note.pitch[:] *= (
            (phase < voiced_share)
            * (0.8 + 0.2 * burst)
            * np.geomspace(1, rng.uniform(0.6, 1), frames)
            * (rng.random() < 0.85)
        )
        note.gain[:] += (burst - 1) * rng.uniform(10, 30) - np.linspace(0, rng.uniform(0, 12), frames)
        note.envelope[:] -= (1 - burst[:, None]) * 3 * np.exp(-_HERTZ / 400)
        sound = _joined([self._pause(note, 0.3), note, self._pause(note, 0.3)])
        return _synthesise(sound, rng, noise=_log_uniform(0.05, 0.6, rng)), sound.labels

    def sob(self) -> tuple[NDArray[np.int16], Labels]:
        """High, unsteady wails that fall, with a gasp after some."""
        rng, parts = self._rng, []
        phone, envelopes, pitch = self._vowel("a æ ʌ ʌ ɛ ɛ ə")
        for _ in range(rng.integers(2, 6)):
            wail = self._note(phone, envelopes, pitch * rng.uniform(1.4, 2.6), _log_uniform(0.12, 1.2, rng), unsteady=4)
            wail.pitch[:] *= np.geomspace(1.1, rng.uniform(0.7, 1), len(wail.pitch))
            parts += [self._pause(wail, rng.uniform(0.05, 0.3)), wail]
            if rng.random() < 0.5:
                gasp = self._note(
                    PHONE_INDEX["breath"], _with_effort(envelopes, 1, rng), 0, rng.uniform(0.15, 0.4), unsteady=1
                )
                gasp.gain[:] -= rng.uniform(14, 26)
                parts += [self._pause(wail, 0.06), gasp]
        sound = _joined([*parts, self._pause(parts[0], 0.3)])
        return _synthesise(sound, rng, noise=_log_uniform(0.02, 0.5, rng), roughness=rng.uniform(0, 0.5)), sound.labels

    def shout(self) -> tuple[NDArray[np.int16], Labels]:
        rng = self._rng
        speech, effort = self._sentence(rng.uniform(1, 1.6)), rng.uniform(0.3, 1)
        voiced = speech.pitch > 0
        speech.envelope[voiced] = _with_effort(speech.envelope[voiced], effort, rng)
        speech.pitch[:] = np.minimum(speech.pitch * (1 + effort * rng.uniform(0.6, 1.8)), 900)
        return _synthesise(
            speech, rng, noise=_log_uniform(0.005, 0.2, rng), roughness=rng.uniform(0, 0.4)
        ), speech.labels

    def song(self) -> tuple[NDArray[np.int16], Labels]:
        """Each vowel is held on a note of its own."""
        rng = self._rng
        speech = self._sentence(rng.uniform(2.5, 7))
        vowels = IS_VOWEL[speech.labels]
        notes = np.cumsum(np.diff(vowels.astype(int), prepend=0) > 0)
        semitones = ndimage.gaussian_filter1d(rng.integers(0, 10, notes[-1] + 1)[notes].astype(float), 3)
        tune = _log_uniform(100, 550, rng) * 2 ** ((semitones + self._vibrato(len(notes), 1)) / 12)
        speech.pitch[:] = tune * (vowels | (speech.pitch > 0))
        return _synthesise(speech, rng, noise=_log_uniform(0.003, 0.1, rng)), speech.labels

    def _held(self, symbols: str, *, highest: float) -> tuple[NDArray[np.int16], Labels]:
        rng = self._rng
        phone, envelopes, pitch = self._vowel(symbols)
        pitch = _log_uniform(pitch, max(highest, pitch), rng) if rng.random() < 0.35 else pitch * rng.uniform(0.85, 1.3)
        if symbols != "m":
            envelopes = _with_effort(envelopes, rng.uniform(0, 0.6), rng)
        note = self._note(phone, envelopes, pitch, _log_uniform(0.8, 6, rng), unsteady=_log_uniform(0.15, 1.5, rng))
        sound = _joined([self._pause(note, 0.3), note, self._pause(note, 0.3)])
        return _synthesise(sound, rng, noise=_log_uniform(0.003, 0.3, rng)), sound.labels

    def _vowel(self, symbols: str) -> tuple[int, Doubles, float]:
        """One of these phones, the envelopes of the middle of a real one, and its pitch."""
        while True:
            phone = PHONE_INDEX[self._rng.choice(symbols.split())]
            utterance, start, end = self._segments[phone][self._rng.integers(len(self._segments[phone]))]
            pitch, envelopes = _analyse(utterance.samples[(start - 5) * HOP : (end + 5) * HOP])
            middle = slice(5 + (end - start) // 3, 6 + (end - start) * 2 // 3)
            if pitch[middle].all():
                return (
                    phone,
                    envelopes[middle] - np.log(np.exp(envelopes[middle]).mean(1, keepdims=True)),
                    float(pitch[middle].mean()),
                )

    def _vibrato(self, frames: int, unsteady: float) -> Doubles:
        """In semitones, with drift and jitter."""
        rng = self._rng
        depth = rng.choice([0, 0, rng.uniform(0.1, 0.9)])
        vibrato = depth * np.sin(2 * np.pi * rng.uniform(4.5, 7) * np.arange(frames) / FPS)
        return np.asarray(vibrato + unsteady * (0.3 * _wander(frames, 25, rng) + 0.08 * _wander(frames, 1, rng)))

    def _note(self, phone: int, envelopes: Doubles, pitch: float, seconds: float, *, unsteady: float) -> Sound:
        rng, frames = self._rng, round(seconds * FPS)
        place = (0.5 + 0.3 * _wander(frames, 20, rng)).clip(0, 0.999) * (len(envelopes) - 1)
        before, share = place.astype(int), (place % 1)[:, None]
        envelope = (1 - share) * envelopes[before] + share * envelopes[before + 1]
        age = np.arange(frames)
        edges = np.minimum((age + 1) / rng.uniform(1, 8), (frames - age) / rng.uniform(2, 12)).clip(0, 1)
        gain = 20 * np.log10(edges) + min(unsteady, 2) * (
            1.5 * _wander(frames, 20, rng) + 0.4 * _wander(frames, 1, rng)
        )
        return Sound(
            pitch * 2 ** (self._vibrato(frames, unsteady) / 12), envelope, gain, np.full(frames, phone, np.int8)
        )

    @staticmethod
    def _pause(beside: Sound, seconds: float) -> Sound:
        frames = round(seconds * FPS)
        return Sound(
            np.zeros(frames),
            beside.envelope[:1].repeat(frames, 0),
            np.full(frames, -90.0),
            np.full(frames, SILENCE, np.int8),
        )

    def _sentence(self, vowel_stretch: float) -> Sound:
        """Up to four seconds of real speech, with longer vowels."""
        utterance = self._speech[self._rng.integers(len(self._speech))]
        first = max(int(np.argmax(utterance.labels != SILENCE)) - 20, 0)
        kept = slice(first, first + round(400 / np.sqrt(vowel_stretch)))
        labels = utterance.labels[kept]
        pitch, envelope = _analyse(utterance.samples[kept.start * HOP : kept.stop * HOP])
        ends = np.cumsum(np.where(IS_VOWEL[labels], vowel_stretch, 1))
        frames = np.searchsorted(ends, np.arange(int(ends[-1])) + 0.5)
        return Sound(
            pitch[frames], ndimage.uniform_filter1d(envelope[frames], 2, axis=0), np.zeros(len(frames)), labels[frames]
        )


# How many of each are made.
_COUNTS: dict[Callable[[Maker], tuple[NDArray[np.int16], Labels]], int] = {
    Maker.held_vowel: 1000,
    Maker.refiltered_vowel: 700,
    Maker.hum: 250,
    Maker.scream: 600,
    Maker.laugh: 600,
    Maker.sob: 250,
    Maker.shout: 700,
    Maker.song: 300,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    work = parser.parse_args().work
    maker, labels = Maker(store.load(work), np.random.default_rng(0)), []

    def recordings() -> Iterator[tuple[dict[str, object], NDArray[np.int16]]]:
        for make, count in _COUNTS.items():
            for number in range(count):
                pcm, made = make(maker)
                labels.append(made)
                about = {"name": str(number), "corpus": "vocoded", "language": "", "text": "", "held_out": False}
                yield {**about, "kind": make.__name__}, pcm

    store.write(work, "vocoded", recordings())
    for utterance, made in zip(store.load(work, "vocoded"), labels, strict=True):
        utterance.label(made)


if __name__ == "__main__":
    main()
