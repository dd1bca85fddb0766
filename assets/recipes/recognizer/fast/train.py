"""Trains the fast network for a set time, from the weights in the repository. A run that was stopped goes on."""

import argparse
import time
from pathlib import Path

import torch

from visemes.engine.stages.network import MOMENTS
from visemes.phonetics.phones import SILENCE

from ..augmentation.scenes import Scenes
from ..data import store
from ..training.optimizer import Optimizer, learning_rate
from ..training.precision import quick_precision
from ..training.weights import load_weights, save_weights
from .batches import Batches
from .export import CHECKPOINT
from .network import Network

LANES = 64
_SAVE_SECONDS = 120
# One for each pair of MOMENTS. Those that serve delays of 100, 40 and 0 ms count most.
_PAIR_WEIGHTS = (0.8, 0.9, 0.5, 1.5, 0.5, 0.8, 0.2, 0.1, 0.05, 0.05)
_MOMENT_WEIGHTS = torch.tensor(_PAIR_WEIGHTS).repeat_interleave(2) / (2 * sum(_PAIR_WEIGHTS))


def train(network: Network, batches: Batches, work: Path, *, minutes: float, peak_rate: float) -> None:
    torch.set_flush_denormal(True)
    optimizer, run = Optimizer(network, weight_decay=0.05), work / "run.pt"
    seconds, count = 0.0, 0
    if run.exists():
        saved = torch.load(run)
        network.load_state_dict(saved["network"])
        for part, part_state in zip(optimizer.parts, saved["optimizers"], strict=True):
            part.load_state_dict(part_state)
        seconds, count = saved["seconds"], saved["batches"]
    state, started, last_saved = network.initial_state(LANES), time.process_time() - seconds, seconds
    right, spoken = torch.zeros(len(MOMENTS)), torch.zeros(len(MOMENTS))
    while seconds < 60 * minutes:
        batch = batches.take()
        with quick_precision():
            logits, state = network(batch.features, batch.hints, [p.detach() * batch.goes_on[:, None] for p in state])
        losses = -(logits.log_softmax(3, dtype=torch.float32) * batch.targets).sum(3).mean((0, 1)) / store.CERTAIN
        optimizer.step(losses @ _MOMENT_WEIGHTS, learning_rate(peak_rate, count, seconds / 60 / minutes))
        phones = batch.targets[::32].argmax(3)
        right += ((logits[::32].argmax(3) == phones) & (phones != SILENCE)).sum((0, 1))
        spoken += (phones != SILENCE).sum((0, 1))
        seconds, count = time.process_time() - started, count + 1
        if seconds - last_saved > _SAVE_SECONDS or seconds >= 60 * minutes:
            progress = {"seconds": seconds, "batches": count, "optimizers": [p.state_dict() for p in optimizer.parts]}
            torch.save({"network": network.state_dict(), **progress}, run.with_suffix(".part"))
            run.with_suffix(".part").replace(run)
            save_weights(network, work / CHECKPOINT.name)
            accuracies = " ".join(f"{share:.3f}" for share in (right / spoken)[:12:2])
            print(f"{seconds / 60:.1f} min, {count} batches, phones right by moment: {accuracies}", flush=True)
            last_saved, right, spoken = seconds, right * 0, spoken * 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help=f"gets the run's state, and its weights as {CHECKPOINT.name}")
    parser.add_argument("--minutes", type=float, default=120, help="of processor time, for the whole run")
    parser.add_argument("--rate", type=float, default=2.5e-3, help="the peak learning rate")
    parser.add_argument("--afresh", action="store_true", help="start from random weights")
    args = parser.parse_args()
    network = Network()
    if not args.afresh:
        load_weights(network, CHECKPOINT)
    # A run that goes on must not see the same scenes again.
    scenes = Scenes(store.load(args.work), args.work, seed=time.time_ns())
    train(network, Batches(scenes, LANES), args.work, minutes=args.minutes, peak_rate=args.rate)


if __name__ == "__main__":
    main()
