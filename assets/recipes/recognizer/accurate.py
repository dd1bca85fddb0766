"""Trains the accurate recognizer's head on the frozen encoder's output for a fixed set of scenes.

It starts from the head in the repository. Delete encoded.f16 in the work folder to draw new scenes.
"""

import argparse
import time
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from visemes.engine.recognizers import whisper_graph
from visemes.engine.recognizers.accurate import HEAD_PATH, encoder_weights, fetch_encoder
from visemes.engine.recognizers.graph import Graph
from visemes.engine.recognizers.onnx_model import start_session
from visemes.engine.recognizers.whisper_graph import HEAD_DILATIONS, HEAD_INPUTS
from visemes.phonetics.phones import PHONES
from visemes.util.timing import HOP, SAMPLE_RATE, STEP, STEP_FRAMES

from .augmentation.scenes import Scenes
from .data import store
from .training.optimizer import Optimizer, learning_rate
from .training.precision import quick_precision
from .training.weights import load_weights, save_weights

_WIDTH = 256
_LANES, _STEPS = 96, 48
_PEAK_RATE, _RESUMING_RATE = 3e-3, 1e-3


class Head(nn.Module):
    """visemes/engine/recognizers/whisper_graph.py writes the same network for onnxruntime."""

    def __init__(self) -> None:
        super().__init__()
        self.centre, self.gain = nn.Buffer(torch.zeros(HEAD_INPUTS)), nn.Buffer(torch.ones(HEAD_INPUTS))
        self.entry = nn.Linear(HEAD_INPUTS, _WIDTH)
        self.norms = nn.ModuleList(nn.LayerNorm(_WIDTH) for _ in HEAD_DILATIONS)
        self.convolutions = nn.ModuleList(nn.Conv1d(_WIDTH, _WIDTH, 3, padding=d, dilation=d) for d in HEAD_DILATIONS)
        self.last_norm = nn.LayerNorm(_WIDTH)
        self.classify = nn.Linear(_WIDTH, STEP_FRAMES * len(PHONES))

    def forward(self, standard: Tensor) -> Tensor:
        """Standardised inputs (lanes, steps, HEAD_INPUTS) to logits (lanes, frames, PHONES)."""
        hidden = self.entry(standard)
        for norm, convolution in zip(self.norms, self.convolutions, strict=True):
            hidden = hidden + convolution(norm(hidden).mT).mT.relu()
        return self.classify(self.last_norm(hidden)).reshape(len(standard), -1, len(PHONES))


def _encoder() -> Any:
    """The very graph that the product runs, so that the head learns the rounding of its 8-bit weights."""
    graph = Graph()
    with encoder_weights(fetch_encoder()) as weights:
        outputs = {"encoded": whisper_graph.encoder(graph, "samples", weights)}
    return start_session(graph.model({"samples": [1, "samples"]}, outputs, {}), "the encoder")


def encode_scenes(work: Path, hours: float) -> None:
    scenes, encoder = Scenes(store.load(work), work, seed=time.time_ns(), harshness=0.5), _encoder()
    # A run that is stopped must not leave a file that the next run takes for a whole one.
    unfinished = work / "encoded.part"
    with unfinished.open("wb") as inputs, (work / "encoded.targets").open("wb") as targets:
        seconds = 0.0
        while seconds < 3600 * hours:
            scene = scenes.draw()
            samples = scene.samples[: len(scene.samples) // STEP * STEP]
            frames = ((np.arange(len(samples) // HOP) + 0.5) * scene.speed).astype(int)
            inputs.write(encoder.run(None, {"samples": samples[None]})[0].astype(np.float16).tobytes())
            targets.write(scene.targets.take(frames, 0, mode="clip").tobytes())
            seconds += len(samples) / SAMPLE_RATE
    unfinished.replace(work / "encoded.f16")


def train(work: Path, passes: float, *, afresh: bool) -> Head:
    inputs = np.memmap(work / "encoded.f16", np.float16, "r").reshape(-1, HEAD_INPUTS)
    targets = np.memmap(work / "encoded.targets", np.uint8, "r").reshape(len(inputs), -1)
    head, rng, started = Head(), np.random.default_rng(0), time.process_time()
    if afresh:
        sample = torch.from_numpy(inputs[:: len(inputs) // 20_000].astype(np.float32))
        head.centre[:], head.gain[:] = sample.mean(0).half(), (1 / (sample.std(0) + 0.02)).half()
    else:
        load_weights(head, HEAD_PATH)
    optimizer, batches, recent = Optimizer(head, weight_decay=0.1), int(passes * len(inputs) / (_LANES * _STEPS)), 0.0
    for count in range(batches):
        rows = rng.integers(len(inputs) - _STEPS, size=(_LANES, 1)) + np.arange(_STEPS)
        # Each lane loses some channels, so that the head does not learn the few Spanish and Basque speakers by heart.
        kept = (torch.rand(_LANES, 1, HEAD_INPUTS) > 0.1) / 0.9
        standard = torch.from_numpy(inputs[rows]).float().sub_(head.centre).mul_(head.gain * kept)
        with quick_precision():
            logits = head(standard)
        wanted = torch.from_numpy(targets[rows]).reshape(logits.shape)
        loss = -(logits.log_softmax(2, dtype=torch.float32) * wanted).sum(2).mean() / store.CERTAIN
        optimizer.step(loss, learning_rate(_PEAK_RATE if afresh else _RESUMING_RATE, count, count / batches))
        recent += (loss.item() - recent) / min(count + 1, 100)
        if count % 250 == 0 or count == batches - 1:
            print(f"{count} of {batches} batches, {time.process_time() - started:.0f} s, loss {recent:.3f}", flush=True)
    return head


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="gets the weights as head.npz")
    parser.add_argument("--hours", type=float, default=16, help="of scenes; an hour takes 450 MB of disk")
    parser.add_argument("--passes", type=float, default=4)
    parser.add_argument("--afresh", action="store_true", help="start from random weights")
    args = parser.parse_args()
    if not (args.work / "encoded.f16").exists():
        encode_scenes(args.work, args.hours)
    save_weights(train(args.work, args.passes, afresh=args.afresh), args.work / "head.npz")


if __name__ == "__main__":
    main()
