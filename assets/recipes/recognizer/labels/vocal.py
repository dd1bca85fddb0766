"""Labels the recorded sounds of a voice that are not speech, from their kind and their level."""

import argparse
from pathlib import Path

import numpy as np
from scipy import ndimage, signal

from visemes.phonetics.phones import PHONE_INDEX, SILENCE
from visemes.util.arrays import Floats, Mask
from visemes.util.timing import HOP, SAMPLE_RATE

from ..data import store
from ..data.store import CERTAIN, CERTAIN_TARGETS, Utterance

# The phones of each kind of sound. Where there are several, people differ, and each gets an equal share.
KINDS = {
    "aah": "a ɑ",
    "eh": "e e ɛ eɪ",
    "eee": "i",
    "ooh": "u u o",
    "hum": "m",
    "scream": "a ɑ æ",
    "cry": "æ ɛ a",
    "cough": "ʌ",
    "laugh": "laugh",
    "breath": "breath",
}
# In dB: how far a sound must stand above the background, and the least level that it may have.
_ABOVE_BACKGROUND, _QUIETEST = 8.0, -80.0
# In dB below the voice.
_FAINTEST_BREATH = 42.0
# Frames of a lull that the mouth stays open through. A laugh smiles between its bursts.
_LONGEST_LULL = {"laugh": 35, "cry": 20}


def _level(samples: Floats, band: tuple[int, int]) -> np.ndarray:
    """Of each frame in a band of frequencies, in dB."""
    filtered = signal.sosfilt(signal.butter(3, band, "bandpass", fs=SAMPLE_RATE, output="sos"), samples)
    return np.asarray(10 * np.log10(ndimage.uniform_filter1d(filtered.reshape(-1, HOP).var(1), 3).clip(1e-11)))


def _sounding(samples: Floats, *, band: tuple[int, int], below_peak: float, shortest: int) -> Mask:
    """The frames that are loud in a band of frequencies, in runs of at least `shortest`."""
    level = _level(samples, band)
    background, peak = np.percentile(level, (3, 98))
    loud = level > max(peak - below_peak, min(background + _ABOVE_BACKGROUND, peak - 15), _QUIETEST)
    return np.asarray(ndimage.binary_opening(loud, np.ones(shortest)))


def label(utterance: Utterance) -> None:
    """A recording with no clear sound in it stays unlabelled."""
    labels = np.full(len(utterance.labels), SILENCE, np.int8)
    sounding = _sounding(utterance.samples, band=(500, 7000), below_peak=28, shortest=4)
    if utterance.corpus == "coswara":
        # Each of its recordings has a pause. One that sounds throughout is noise.
        if sounding.mean() > 0.97:
            return
        if utterance.kind not in ("breath", "cough"):
            # People draw breath before they hold a vowel.
            labels[ndimage.binary_opening(sounding, np.ones(25))] = PHONE_INDEX["breath"]
            sounding = _sounding(utterance.samples, band=(200, 1000), below_peak=20, shortest=35)
    sounding |= ndimage.binary_closing(sounding, np.ones(_LONGEST_LULL.get(utterance.kind, 6)))
    if sounding.any():
        phones = [PHONE_INDEX[symbol] for symbol in KINDS[utterance.kind].split()]
        labels[sounding] = phones[0]
        utterance.label(labels)
        utterance.targets[sounding] = CERTAIN_TARGETS[phones].mean(0).round()


def mark_breaths(utterance: Utterance) -> None:
    """A text does not say where its reader drew breath. That is a soft sound of some length, just before speech."""
    level, paused = _level(utterance.samples, (800, 4000)), utterance.targets[:, SILENCE] > CERTAIN // 2
    recorded = level[level > -100]
    if paused.all() or not len(recorded):
        return
    voice = np.percentile(level[~paused], 90)
    audible = level > max(np.percentile(recorded, 3) + _ABOVE_BACKGROUND, voice - _FAINTEST_BREATH)
    # The first frames of a pause hold the echo of the word before it.
    settled = ndimage.binary_erosion(paused, np.ones(9), origin=4, border_value=1)
    for (run,) in ndimage.find_objects(ndimage.label(audible & settled)[0]):
        leads_to_speech = not paused[run.stop : run.stop + 35].all()
        if 14 <= run.stop - run.start <= 100 and leads_to_speech and level[run].max() < voice - 8:
            utterance.targets[run] = CERTAIN_TARGETS[PHONE_INDEX["breath"]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    for utterance in store.load(parser.parse_args().work):
        if utterance.kind and not utterance.corpus.startswith("vocoded"):
            label(utterance)


if __name__ == "__main__":
    main()
