"""Trains the speaker network on pairs of excerpts, on a GPU if there is one.

There are three losses: a contrastive one, which needs no names; an additive-margin softmax (Wang and others, 2018) over
the people who have names; and one for telling speech from other sound.
"""

import argparse
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

from visemes.speakers.network import DIMENSIONS

from ..recognizer.training.optimizer import Optimizer, learning_rate
from ..recognizer.training.precision import quick_precision
from ..recognizer.training.weights import save_weights
from .batches import Batch, Batches
from .evaluation import tuning_error_rates
from .export import TRAINED, shipped_network
from .network import Network
from .prepare import Dataset

_PEAK_RATE, _WEIGHT_DECAY = 3e-3, 0.6
_SCALE, _MARGIN = 30.0, 0.2
_REPORT_EVERY = 500


def _margin_softmax(cosines: Tensor, right: Tensor, margin: float) -> Tensor:
    """A row whose `right` is -1 is left out."""
    margins = torch.zeros_like(cosines).scatter_(1, right[:, None].clamp(min=0), margin)
    return functional.cross_entropy(_SCALE * (cosines - margins), right, ignore_index=-1)


def _losses(network: Network, centres: Tensor, batch: Batch, margin: float) -> Tensor:
    classes, device = batch.classes.repeat_interleave(2), centres.device
    with quick_precision(device.type):
        outputs, speech = network(batch.powers)
    voices = functional.normalize(outputs[: len(classes)].float().mean(1))
    to_others = voices @ voices.T - 4 * torch.eye(len(voices), device=device)
    return torch.stack(
        [
            _margin_softmax(to_others, torch.arange(len(voices), device=device) ^ 1, margin),
            _margin_softmax(voices @ functional.normalize(centres).T, classes, margin) / 2,
            functional.binary_cross_entropy_with_logits(speech.float(), batch.speech) * 4,
        ]
    )


def train(network: Network, work: Path, count: int, voices: int) -> None:
    data, device = Dataset.load(work), network.embed.weight.device
    batches = Batches(data, work, device, seed=count)
    centres = nn.Embedding(batches.classes, DIMENSIONS, device=device)
    nn.init.normal_(centres.weight, std=0.02)
    optimizer = Optimizer(nn.ModuleList([network, centres]), _WEIGHT_DECAY)
    recent = torch.zeros(3, device=device)
    for done in range(count):
        losses = _losses(network.train(), centres.weight, batches.draw(voices), _MARGIN * min(4 * done / count, 1))
        optimizer.step(losses.sum(), learning_rate(_PEAK_RATE, done, done / count))
        recent += (losses.detach() - recent) / min(done + 1, 50)
        if (count - done) % _REPORT_EVERY == 1:
            print(done + 1, recent.cpu().numpy().round(3), tuning_error_rates(network, data), flush=True)
            save_weights(network, work / TRAINED)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help=f"from the prepare step; gets the weights as {TRAINED}")
    parser.add_argument("--batches", type=int, default=3300)
    parser.add_argument("--voices", type=int, default=256, help="in a batch; 32 suits a CPU")
    parser.add_argument("--resume", action="store_true", help="start from the shipped weights")
    args = parser.parse_args()
    torch.manual_seed(0)
    torch.backends.cudnn.benchmark = True
    network = shipped_network() if args.resume else Network()
    network.blocks.to(memory_format=torch.channels_last)
    network.stem.to(memory_format=torch.channels_last)
    train(network.to("cuda" if torch.cuda.is_available() else "cpu"), args.work, args.batches, args.voices)


if __name__ == "__main__":
    main()
