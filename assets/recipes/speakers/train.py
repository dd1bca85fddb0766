"""Trains the speaker network on pairs of excerpts.

There are three losses: a contrastive one, which needs no names; an additive-margin softmax (Wang and others, 2018) over
the people who have names; and one for telling speech from other sound.
"""

import argparse
import time
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

from visemes.speakers.features import FEATURES
from visemes.speakers.network import DILATIONS, DIMENSIONS, POOLED, STRIDE, WIDTH

from ..recognizer.training.optimizer import Optimizer, learning_rate
from ..recognizer.training.precision import quick_precision
from ..recognizer.training.weights import load_weights, save_weights
from .batches import Batch, Batches
from .voices import people

_VOICES = 64
_PEAK_RATE, _WEIGHT_DECAY = 4e-3, 0.1
_SCALE, _MARGIN = 24.0, 0.15


def _taps(rows: Tensor, dilation: int) -> Tensor:
    padded = functional.pad(rows, (0, 0, dilation, dilation))
    return torch.cat([padded[:, : rows.shape[1]], rows, padded[:, 2 * dilation :]], 2)


class Network(nn.Module):
    """visemes/speakers/network.py runs the same network in numpy."""

    def __init__(self) -> None:
        super().__init__()
        self.entry = nn.Linear(3 * STRIDE * FEATURES, WIDTH)
        self.blocks = nn.ModuleList(nn.Linear(3 * WIDTH, WIDTH) for _ in DILATIONS)
        self.widen, self.embed, self.speech = (
            nn.Linear(WIDTH, POOLED),
            nn.Linear(POOLED, DIMENSIONS),
            nn.Linear(WIDTH, 1),
        )

    def forward(self, features: Tensor) -> tuple[Tensor, Tensor]:
        """(excerpts, frames, FEATURES) to an embedding of each excerpt, and the log odds of speech at each step."""
        hidden = self.entry(_taps(features.reshape(len(features), -1, STRIDE * FEATURES), 1))
        for block, dilation in zip(self.blocks, DILATIONS, strict=True):
            hidden = hidden + block(_taps(functional.layer_norm(hidden, [WIDTH]), dilation)).relu_()
        hidden = functional.layer_norm(hidden, [WIDTH])
        wide = self.widen(hidden).relu_()
        return self.embed((wide * wide).mean(1)), self.speech(hidden)[..., 0]


def _margin_softmax(cosines: Tensor, right: Tensor, margin: float) -> Tensor:
    margins = torch.zeros_like(cosines).scatter_(1, right[:, None], margin)
    return functional.cross_entropy(_SCALE * (cosines - margins), right)


def _losses(network: Network, centres: Tensor, batch: Batch, margin: float) -> Tensor:
    classes = batch.classes.repeat_interleave(2)
    with quick_precision():
        embeddings, speech = network(batch.features)
        voices = functional.normalize(embeddings[: len(classes)].float())
        to_centres = voices[classes >= 0] @ functional.normalize(centres).T
    to_others = voices @ voices.T - 4 * torch.eye(len(voices))
    return torch.stack(
        [
            _margin_softmax(to_others, torch.arange(len(voices)) ^ 1, margin),
            _margin_softmax(to_centres.float(), classes[classes >= 0], margin) / 2,
            functional.binary_cross_entropy_with_logits(speech.float(), batch.speech) * 2,
        ]
    )


def train(batches: Batches, count: int, start: Path | None, result: Path) -> None:
    network, centres, started = Network(), nn.Embedding(batches.classes, DIMENSIONS), time.process_time()
    nn.init.normal_(centres.weight, std=0.02)
    if start:
        load_weights(network, start)
    optimizer, recent = Optimizer(nn.ModuleList([network, centres]), _WEIGHT_DECAY), torch.zeros(3)
    for done in range(count):
        losses = _losses(network, centres.weight, batches.draw(_VOICES), _MARGIN * min(4 * done / count, 1))
        optimizer.step(losses.sum(), learning_rate(_PEAK_RATE, done, done / count))
        recent += (losses.detach() - recent) / min(done + 1, 50)
        if done % 100 == 0 or done == count - 1:
            print(
                f"{done} of {count}, {time.process_time() - started:.0f} s, losses {recent.numpy().round(3)}",
                flush=True,
            )
            save_weights(network, result)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("work", type=Path, help="the recognizer's, labelled; gets the weights as speakers.npz")
    parser.add_argument("--batches", type=int, default=2000)
    parser.add_argument("--start", type=Path, help="weights to go on from")
    args = parser.parse_args()
    torch.manual_seed(0)
    pupils = [person for person in people(args.corpora, args.work) if not (person.held_out or person.tunes)]
    print(f"{sum(person.named for person in pupils)} people, and {sum(not p.named for p in pupils)} unnamed clips")
    batches = Batches(pupils, args.work, seed=args.batches)
    train(batches, args.batches, args.start, args.work / "speakers.npz")


if __name__ == "__main__":
    main()
