"""The work folder: for each corpus, an index, and one file each of samples, labels and targets."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from visemes.phonetics.phones import PHONES
from visemes.util.timing import HOP

Labels = NDArray[np.int8]
Targets = NDArray[np.uint8]

# Targets are probabilities in steps of 1 / CERTAIN.
CERTAIN = 255
CERTAIN_TARGETS = np.eye(len(PHONES), dtype=np.uint8) * np.uint8(CERTAIN)
_FEWEST_FRAMES = 30


@dataclass
class Utterance:
    """The arrays are views of the files, so what is written to them is stored."""

    name: str
    corpus: str
    language: str
    text: str
    kind: str
    held_out: bool
    pcm: NDArray[np.int16]
    # The phone of each frame, from the text or from the kind of sound. -1 where neither is known.
    labels: Labels
    # (frames, PHONES): what the fast network should say. Zeros until the utterance is labelled.
    targets: Targets

    @property
    def samples(self) -> NDArray[np.float32]:
        return np.multiply(self.pcm, 1 / 32768, dtype=np.float32)

    def label(self, labels: Labels) -> None:
        self.labels[:] = labels
        self.targets[:] = CERTAIN_TARGETS[labels]


def exists(work: Path, name: str) -> bool:
    return (work / "speech" / f"{name}.jsonl").exists()


def write(work: Path, name: str, recordings: Iterable[tuple[Mapping[str, object], NDArray[np.int16]]]) -> None:
    """Stores recordings, unlabelled, each with the fields of its Utterance that are not arrays."""
    index, rows, total = work / "speech" / f"{name}.jsonl", [], 0
    index.parent.mkdir(parents=True, exist_ok=True)
    with index.with_suffix(".pcm").open("wb") as out:
        for about, pcm in recordings:
            if (frames := len(pcm) // HOP) >= _FEWEST_FRAMES:
                out.write(pcm[: frames * HOP].tobytes())
                rows.append({**about, "frames": frames})
                total += frames
    if rows:
        np.full(total, -1, np.int8).tofile(index.with_suffix(".labels"))
        np.memmap(index.with_suffix(".targets"), np.uint8, "w+", shape=(total, len(PHONES))).flush()
        index.write_text("".join(json.dumps(row) + "\n" for row in rows), "utf-8")
    print(f"{name}: {len(rows)} recordings, {total / 360_000:.2f} h", flush=True)


def load(work: Path, pattern: str = "*") -> list[Utterance]:
    utterances = []
    for index in sorted(work.glob(f"speech/{pattern}.jsonl")):
        pcm = np.memmap(index.with_suffix(".pcm"), np.int16, "r").view(np.ndarray)
        labels = np.memmap(index.with_suffix(".labels"), np.int8, "r+").view(np.ndarray)
        targets = np.memmap(index.with_suffix(".targets"), np.uint8, "r+").view(np.ndarray).reshape(len(labels), -1)
        start = 0
        for row in map(json.loads, index.read_text("utf-8").splitlines()):
            end = start + row.pop("frames")
            samples = pcm[start * HOP : end * HOP]
            utterances.append(Utterance(**row, pcm=samples, labels=labels[start:end], targets=targets[start:end]))
            start = end
    return utterances
