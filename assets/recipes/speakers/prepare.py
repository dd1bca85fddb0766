"""Decodes the speakers' recordings into the work folder, and marks their speech with the fast recognizer."""

import argparse
import json
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from visemes.engine.recognizers.fast import FastRecognizer
from visemes.phonetics.phones import PHONES
from visemes.speakers.network import STEP_SAMPLES
from visemes.util.timing import HOP, SAMPLE_RATE

from ..recognizer.data.prepare import decode, write_noise
from .corpora import Speaker, speakers

Pcm = NDArray[np.int16]
# A speaker's corpus, split and clips, and whether the corpus names them.
Row = dict[str, Any]

# More speakers help more than more speech from each. In seconds: of one recording, and of one person.
_LONGEST_CLIP, _MOST_OF_READER, _MOST_OF_OTHER = 5, 200, 60
_MARGIN_STEPS, _FEWEST_STEPS = 7, 30
_NOT_SPEECH = [index for index, phone in enumerate(PHONES) if phone.symbol in ("sil", "breath")]


@dataclass(frozen=True)
class Dataset:
    """Every clip, end to end. `speech` has a probability for each step, and a speaker's `clips` are spans of steps."""

    pcm: Pcm
    speech: NDArray[np.float16]
    speakers: list[Row]

    def save(self, work: Path) -> None:
        np.savez(work / "speakers-data.npz", pcm=self.pcm, speech=self.speech, speakers=json.dumps(self.speakers))

    @classmethod
    def load(cls, work: Path) -> "Dataset":
        with np.load(work / "speakers-data.npz") as arrays:
            return cls(arrays["pcm"], arrays["speech"], json.loads(arrays["speakers"].item()))


def _trimmed(pcm: Pcm) -> Pcm:
    steps = pcm[: len(pcm) // STEP_SAMPLES * STEP_SAMPLES].reshape(-1, STEP_SAMPLES).astype(np.float32)
    if len(steps) < _FEWEST_STEPS or not steps.any():
        return pcm[:0]
    power = steps.var(1)
    loud = np.convolve(power > max(power.max() / 300, 3 * np.percentile(power, 5)), np.ones(3), "same") == 3
    if not loud.any():
        return pcm[:0]
    first, last = np.flatnonzero(loud)[[0, -1]]
    kept = steps[max(first - _MARGIN_STEPS, 0) : last + _MARGIN_STEPS].ravel()[: _LONGEST_CLIP * SAMPLE_RATE]
    return np.asarray(kept * (20_000 / abs(kept).max()), np.int16)


def _clips_of(speaker: Speaker) -> list[Pcm]:
    """In a random order, so that a reader's clips come from every chapter."""
    clips: list[Pcm] = []
    most = SAMPLE_RATE * (_MOST_OF_READER if speaker.corpus in ("librispeech", "emodb") else _MOST_OF_OTHER)
    for index in np.random.default_rng(0).permutation(len(speaker.sources)):
        if len(clip := _trimmed(decode(speaker.sources[index].path))) >= _FEWEST_STEPS * STEP_SAMPLES:
            clips.append(clip)
        if sum(map(len, clips)) >= most:
            break
    return clips


def _speech(pcm: Pcm) -> NDArray[np.float16]:
    samples = np.multiply(pcm, 1 / 32768, dtype=np.float32)
    posteriors = np.concatenate([*FastRecognizer().posteriors([samples])])[: len(pcm) // HOP]
    return np.asarray(1 - posteriors[:, _NOT_SPEECH].sum(1).reshape(-1, STEP_SAMPLES // HOP).mean(1), np.float16)


def _labelled(chosen: list[Speaker], clips: list[list[Pcm]]) -> Dataset:
    rows, end = [], 0
    for speaker, own in zip(chosen, clips, strict=True):
        spans = [(end, end := end + len(clip) // STEP_SAMPLES) for clip in own]
        if spans:
            rows.append({"corpus": speaker.corpus, "named": speaker.named, "split": speaker.split, "clips": spans})
    every = [clip for own in clips for clip in own]
    with ProcessPoolExecutor() as pool:
        return Dataset(np.concatenate(every), np.concatenate([*pool.map(_speech, every, chunksize=64)]), rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="as for the recognizer, and it may hold an4")
    parser.add_argument("work", type=Path)
    args = parser.parse_args()
    args.work.mkdir(parents=True, exist_ok=True)
    chosen = [speaker for speaker in speakers(args.corpora) if speaker.split != "test"]
    with ProcessPoolExecutor() as pool:
        clips = list(pool.map(_clips_of, chosen, chunksize=32))
    _labelled(chosen, clips).save(args.work)
    write_noise(args.corpora, args.work)


if __name__ == "__main__":
    main()
