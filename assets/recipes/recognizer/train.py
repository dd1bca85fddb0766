"""Step 3: train for a set time. A run that was stopped goes on from its checkpoint."""

import argparse
import time
from collections.abc import Callable
from pathlib import Path

import torch

from visemes.engine.recognizer import MOMENTS
from visemes.phonetics.phones import PHONES, SILENCE

from . import store
from .batches import Batches
from .muon import Muon
from .network import Network
from .scenes import Scenes

LANES = 40
_PEAK_RATE = 4e-3
_WARM_UP_BATCHES = 60
_COOL_DOWN_SHARE = 0.7
_SAVE_SECONDS = 120
# One for each pair of MOMENTS. Those that serve delays of 100, 40 and 0 ms count most.
_PAIR_WEIGHTS = (0.8, 0.9, 0.5, 1.5, 0.5, 0.8, 0.2, 0.1, 0.05, 0.05)
_MOMENT_WEIGHTS = torch.tensor(_PAIR_WEIGHTS).repeat_interleave(2) / (2 * sum(_PAIR_WEIGHTS))


def train(network: Network, batches: Batches, checkpoint: Path, share_done: Callable[[float, int], float]) -> None:
    """`share_done` says how much of the run some seconds and some batches are."""
    torch.set_flush_denormal(True)
    matrices = [p for p in network.parameters() if p.ndim == 2]
    vectors = [p for p in network.parameters() if p.ndim != 2]
    optimizers = [Muon(matrices, weight_decay=0.05), torch.optim.AdamW(vectors, betas=(0.9, 0.98), weight_decay=0)]
    seconds, count = 0.0, 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        network.load_state_dict(saved["network"])
        for optimizer, optimizer_state in zip(optimizers, saved["optimizers"], strict=True):
            optimizer.load_state_dict(optimizer_state)
        seconds, count = saved["seconds"], saved["batches"]
    state, started, last_saved = network.initial_state(LANES), time.monotonic() - seconds, seconds
    right, spoken = torch.zeros(len(MOMENTS)), torch.zeros(len(MOMENTS))
    while share_done(seconds, count) < 1:
        rate = _PEAK_RATE * min((count + 1) / _WARM_UP_BATCHES, (1 - share_done(seconds, count)) / _COOL_DOWN_SHARE, 1)
        features, labels, goes_on = batches.take()
        logits, state = network(features, [part.detach() * goes_on[:, None] for part in state])
        losses = torch.nn.functional.cross_entropy(logits.view(-1, len(PHONES)), labels.ravel(), reduction="none")
        network.zero_grad()
        (losses.view(-1, len(MOMENTS)) @ _MOMENT_WEIGHTS).mean().backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        for optimizer in optimizers:
            optimizer.param_groups[0]["lr"] = rate
            optimizer.step()
        right += ((logits[::8].argmax(3) == labels[::8]) & (labels[::8] != SILENCE)).sum((0, 1))
        spoken += (labels[::8] != SILENCE).sum((0, 1))
        seconds, count = time.monotonic() - started, count + 1
        if seconds - last_saved > _SAVE_SECONDS or share_done(seconds, count) >= 1:
            progress = {"seconds": seconds, "batches": count, "optimizers": [o.state_dict() for o in optimizers]}
            torch.save({"network": network.state_dict(), **progress}, checkpoint.with_suffix(".part"))
            checkpoint.with_suffix(".part").replace(checkpoint)
            accuracies = " ".join(f"{share:.3f}" for share in (right / spoken)[:12:2])
            print(f"{seconds / 60:.1f} min, {count} batches, phones right by moment: {accuracies}", flush=True)
            last_saved, right, spoken = seconds, right * 0, spoken * 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    parser.add_argument("--minutes", type=float, default=120, help="of the whole run")
    args = parser.parse_args()
    # A run that goes on must not see the same scenes again.
    scenes = Scenes(store.load(args.work), args.work, seed=time.time_ns())
    train(
        Network(), Batches(scenes, LANES), args.work / "checkpoint.pt", lambda seconds, _: seconds / 60 / args.minutes
    )


if __name__ == "__main__":
    main()
