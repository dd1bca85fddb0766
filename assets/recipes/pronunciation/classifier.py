"""Trains the classifier that visemes/pronunciation/detection/classifier.py runs.

Each member of the ensemble is trained without a third of the speakers. The detector is then trained on each member's
outputs for its held-out speakers, which resemble its outputs for real users.
"""

import zlib
from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor, nn

from visemes.engine.recognizers.whisper_graph import HEAD_INPUTS
from visemes.phonetics.phones import PHONES
from visemes.pronunciation.detection.classifier import lengths_of
from visemes.pronunciation.scoring.calibration import Weights

from ..recognizer.training.optimizer import Optimizer, learning_rate
from ..recognizer.training.precision import FAST_TYPE, quick_precision
from .cases import STEPS_A_DEVIATION, UNKNOWN, Case, standardisation

_MEMBERS, _COLUMNS, _WIDTH, _PARTS = 3, 80, 256, 3
_BATCH, _PASSES, _RATE, _DECAY, _DROPOUT = 1024, 4, 4e-3, 0.1, 0.15
# Planted errors are few, and only in a misread word does the sound differ from what the context suggests.
_MISREAD_REPEATS = 4


class _Member(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.projection = nn.Linear(HEAD_INPUTS, _COLUMNS)
        self.hidden, self.phone = nn.Linear(_PARTS * _COLUMNS + 2, _WIDTH), nn.Linear(_WIDTH, len(PHONES))

    def forward(self, parts: Tensor, lengths: Tensor) -> Tensor:
        kept = torch.ones(HEAD_INPUTS) if not self.training else (torch.rand(HEAD_INPUTS) > _DROPOUT) / (1 - _DROPOUT)
        with quick_precision():
            weight = self.projection.weight * (kept / STEPS_A_DEVIATION)
            columns = nn.functional.linear(parts.to(FAST_TYPE), weight, self.projection.bias).flatten(1)
            columns = columns + 0.3 * torch.randn_like(columns) * self.training
            return self.phone(self.hidden(torch.cat((columns, lengths), 1)).relu()).float()


def trained(cases: Sequence[Case], unheard: Sequence[Case]) -> Weights:
    """Also fills in `classified`, for the cases that it learns from and for those that it does not."""
    torch.manual_seed(0)
    every, random = [*cases, *unheard], np.random.default_rng(0)
    sizes = [len(case.said) for case in every]
    parts = torch.from_numpy(np.concatenate([case.parts for case in every if case.parts is not None]))
    for case in every:
        case.parts = None
    lengths = torch.from_numpy(np.concatenate([lengths_of(case.attempt) for case in every]))
    said = np.concatenate([case.said for case in every])
    fold = np.repeat([*map(_fold, cases), *[UNKNOWN] * len(unheard)], sizes)
    is_misread = np.concatenate([(case.said != case.attempt.phones) & bool(case.recording.said) for case in every])
    logits, members = np.zeros((len(said), len(PHONES)), np.float32), []
    for number in range(_MEMBERS):
        rows = np.flatnonzero((fold != number) & (fold != UNKNOWN) & (said != UNKNOWN))
        rows = rows.repeat(np.where(is_misread[rows], _MISREAD_REPEATS, 1))
        order = torch.from_numpy(np.concatenate([random.permutation(rows) for _ in range(_PASSES)]))
        member, batches = _Member(), order.split(_BATCH)
        optimizer, targets = Optimizer(member, _DECAY), torch.from_numpy(said)
        for count, batch in enumerate(batches):
            found = member(parts.index_select(0, batch), lengths[batch])
            loss = nn.functional.cross_entropy(found, targets[batch], label_smoothing=0.02)
            optimizer.step(loss, learning_rate(_RATE, 3 * count, count / len(batches)))
        members.append(member.eval().requires_grad_(False))
        for batch in torch.from_numpy(np.flatnonzero((fold == number) | (fold == UNKNOWN))).split(_BATCH):
            logits[batch.numpy()] += member(parts.index_select(0, batch), lengths[batch]).numpy()
    logits[fold == UNKNOWN] /= _MEMBERS
    logs = torch.from_numpy(logits).log_softmax(1).numpy()
    for case, own in zip(every, np.split(logs, np.cumsum(sizes)[:-1]), strict=True):
        case.classified = own
    return _weights(members)


def _fold(case: Case) -> int:
    """A synthetic voice, or a speaker who is most of a language's speech, is divided by sentence."""
    recording = case.recording
    is_divided = recording.speaker.startswith("embedded")
    return zlib.crc32((recording.text if is_divided else recording.speaker).encode()) % _MEMBERS


def _weights(members: Sequence[_Member]) -> Weights:
    """The projections are joined, and take the encoder's output as it comes."""
    centre, gain = standardisation()
    projection = np.concatenate([member.projection.weight.numpy() for member in members]).T * gain[:, None]
    projection = projection.astype(np.float16).astype(np.float32)
    bias = np.concatenate([member.projection.bias.numpy() for member in members]) - centre @ projection
    weights = {"projection": projection, "projection_bias": bias}
    for name in ("hidden", "phone"):
        layers = [member.get_submodule(name) for member in members]
        weights[name] = np.stack([layer.weight.numpy().T for layer in layers])
        weights[f"{name}_bias"] = np.stack([layer.bias.numpy()[None] for layer in layers])
    return weights
