"""Trains a small network on each front end, alike in all else, and saves it for tests/benchmarks/front_ends.py."""

import argparse
from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch

from visemes.recognizer.features import TYPICAL_FEATURES, Normalizer
from visemes.util.arrays import Floats

from . import store
from .batches import Batches, Normalizing
from .network import Network
from .pncc import PowerNormalizer, without_mean
from .scenes import Scenes
from .train import LANES, train

BATCHES = 500


class PlainLogMel:
    def push(self, amplitudes: Floats) -> Floats:
        return without_mean(np.log(amplitudes) - TYPICAL_FEATURES[-1])


# The front end, and whether the training speech is warped.
VARIANTS: dict[str, tuple[Callable[[], Normalizing], bool]] = {
    "log-mel": (PlainLogMel, False),
    "pncc": (PowerNormalizer, False),
    "running-mean": (Normalizer, False),
    "running-mean-warped": (Normalizer, True),
}


def small_network() -> Network:
    torch.manual_seed(0)
    return Network(width=128, depth=2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    work = parser.parse_args().work
    utterances = store.load(work)
    for name, (front_end, warp) in VARIANTS.items():
        batches = Batches(Scenes(utterances, work, seed=0, warp=warp), LANES, front_end)
        train(small_network(), batches, work / f"{name}.pt", lambda _, count: count / BATCHES)


if __name__ == "__main__":
    main()
