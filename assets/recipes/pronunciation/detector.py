"""Trains the network that visemes/pronunciation/detection/detector.py runs, and sets its thresholds."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from visemes.phonetics.languages import SCORED_LANGUAGES
from visemes.phonetics.phones import PHONES, SILENCE
from visemes.pronunciation.detection.detector import Detections, detections_of, logits_of
from visemes.pronunciation.detection.features import ADDED_BEFORE, CLASSIFIER, features_of
from visemes.pronunciation.detection.variation import accepted, addable, candidates, mask_of
from visemes.pronunciation.scoring.calibration import Weights
from visemes.util.arrays import Floats

from ..recognizer.training.optimizer import Optimizer, learning_rate
from ..recognizer.training.precision import FAST_TYPE, quick_precision
from .cases import UNKNOWN, Case
from .planting import confused

_WIDTH, _BATCH, _RATE, _DECAY, _DROPOUT = 96, 1024, 4e-3, 0.1, 0.1
# A user's own recognizer has no classifier, so some batches go without.
_SHARE_UNCLASSIFIED = 0.15
# A phone is an error to the degree that the experts' mean mark falls from the first of these to the second.
_RIGHT_MARK, _WRONG_MARK = 1.8, 1.0
# The experts let many near sounds pass, so their "right" counts for less than a native's.
_LEARNER_WEIGHT, _MISREAD_WEIGHT = 0.4, 2.0
# In log odds. Natives elide many sounds, but seldom these.
_ODD_SWAP, _OMISSION, _SELDOM_ELIDED = 1.0, 1.7, "s z h"
# Natives keep i and ɪ well apart, and learners of most first languages do not.
_SHEEP_FOR_SHIP = 1.5
_NEVER = -50.0


class _Rows(NamedTuple):
    """A row for each phone. The last four have an axis for its place, the place before it and the place after it."""

    support: Tensor
    summary: Tensor
    by_classifier: Tensor
    phones: Tensor
    joined: Tensor  # (phones, 2): whether a phone, and no pause, comes before it and after it
    right: Tensor  # (phones, PHONES): what natives say too
    errors: Tensor  # (phones, 3, PHONES): what would be an error
    wrong: Tensor  # from 0 to 1
    named: Tensor  # UNKNOWN unless the error is known
    weight: Tensor


class _Network(nn.Module):
    def __init__(self, rows: _Rows) -> None:
        super().__init__()
        kinds, count = rows.support.shape[1:]
        self.own = nn.Linear(kinds * count + rows.summary.shape[1] + rows.by_classifier.shape[1], _WIDTH)
        self.expected, self.confusions = nn.Embedding(count, _WIDTH), nn.Embedding(count, count)
        self.context, self.gates = nn.Linear(3 * _WIDTH, _WIDTH), nn.Linear(_WIDTH, kinds)
        self.output = nn.Linear(_WIDTH, 3 * count)
        nn.init.normal_(self.expected.weight, std=0.1)
        nn.init.zeros_(self.confusions.weight)
        nn.init.constant_(self.gates.bias, 1.0)
        nn.init.constant_(self.output.bias, -3.0)

    def forward(self, rows: _Rows) -> Tensor:
        with quick_precision():
            own = self.own(torch.cat((rows.support.flatten(1), rows.summary, rows.by_classifier), 1))
            own = (own + self.expected(rows.phones).to(own.dtype)).relu()
            own = own * (torch.rand_like(own) > _DROPOUT) / (1 - _DROPOUT)
            around = own.roll(1, 0) * rows.joined[:, :1], own.roll(-1, 0) * rows.joined[:, 1:]
            hidden = self.context(torch.cat((own, *around), 1)).relu()
            weighed, logits = self.gates(hidden)[..., None] * rows.support, self.output(hidden)
        instead = weighed[:, :ADDED_BEFORE].sum(1, keepdim=True) + self.confusions(rows.phones)[:, None]
        return logits.unflatten(1, (3, -1)) + torch.cat((instead, weighed[:, ADDED_BEFORE:]), 1)


def trained(cases: Sequence[Case], *, passes: int) -> Weights:
    torch.manual_seed(0)
    random = np.random.default_rng(0)
    each = [_rows(case) for case in cases]
    network, count = _Network(each[0]), -(-sum(len(rows.phones) for rows in each) // _BATCH)
    optimizer = Optimizer(network, _DECAY)
    for done in range(passes):
        for number, chosen in enumerate(np.array_split(random.permutation(len(each)), count), done * count):
            rows = _Rows(*map(torch.cat, zip(*(each[index] for index in chosen), strict=True)))
            if random.random() < _SHARE_UNCLASSIFIED:
                rows.support[:, CLASSIFIER], rows.by_classifier[:] = 0, 0
            optimizer.step(_loss(network(rows), rows), learning_rate(_RATE, 3 * number, number / (passes * count)))
    weights: Weights = {}
    for name, layer in network.requires_grad_(False).named_children():
        if isinstance(layer, nn.Linear):
            weights |= {name: layer.weight.numpy().T, f"{name}_bias": layer.bias.numpy()}
        else:
            weights[name] = layer.get_parameter("weight").numpy()
    return with_learners_priors(weights)


def with_learners_priors(weights: Weights) -> Weights:
    """Odd swaps and omissions are planted often enough to be learnt, which is more often than learners make them."""
    lowered = _ODD_SWAP * ~confused(*SCORED_LANGUAGES)
    lowered[:, SILENCE] = _OMISSION * ~mask_of(_SELDOM_ELIDED)
    lowered[np.ix_(mask_of("i ɪ"), mask_of("i ɪ"))] = -_SHEEP_FOR_SHIP
    return weights | {"confusions": (weights["confusions"] - lowered).astype(np.float32)}


def detections(network: Weights, case: Case, thresholds: Floats) -> Detections:
    logits = logits_of(network, features_of(case.attempt, case.classified), case.attempt)
    return detections_of(logits, case.attempt, thresholds)


def thresholds_for(network: Weights, natives: Sequence[Case], false_alarms: Sequence[float]) -> Floats:
    """Those that call these shares of the natives' phones wrong, and followed by an added one."""
    found = [detections(network, case, np.zeros(2, np.float32)) for case in natives]
    odds = np.hstack([one.odds for one in found]), np.hstack([one.added_odds.max(1) for one in found])
    return np.array([np.quantile(*pair) for pair in zip(odds, np.subtract(1, false_alarms), strict=True)], np.float32)


def _rows(case: Case) -> _Rows:
    attempt, rows = case.attempt, np.arange(len(case.said))
    features, possible = features_of(attempt, case.classified), candidates(attempt)
    named = np.column_stack((case.said, case.added))
    is_error = (named != np.column_stack((attempt.phones, np.full_like(case.added, SILENCE)))) & (named != UNKNOWN)
    # A borrowed sound is planted where the language would not have it.
    possible[rows, case.said] |= is_error[:, 0]
    right = accepted(attempt) & possible
    errors = np.concatenate(((possible & ~right)[:, None], addable(attempt)), 1)
    is_known = named != UNKNOWN
    is_known[:, 1:] &= ~is_error[:, 1:] | np.take_along_axis(errors, named[..., None], 2)[:, 1:, 0]
    is_error &= np.take_along_axis(errors, named[..., None], 2)[..., 0]
    wrong, weight = is_error.astype(np.float32), is_known.astype(np.float32)
    if case.recording.experts:
        marked = ~is_error[:, 0]
        wrong[marked, 0] = np.interp(case.marks[marked], (_WRONG_MARK, _RIGHT_MARK), (1, 0))
        weight[:, 0] = 1
        weight *= np.maximum(wrong, _LEARNER_WEIGHT)
        # The other words are in the case that has this recording's own text.
        weight *= (case.edited | (not case.edited.any()))[:, None]
    elif case.recording.said:
        weight[is_error] = _MISREAD_WEIGHT
    inputs = (torch.from_numpy(it).to(FAST_TYPE) for it in (features.support, features.summary, features.by_classifier))
    joined = np.column_stack((attempt.before, attempt.after)) != SILENCE
    others = attempt.phones, joined, right, errors, wrong, np.where(is_error, named, UNKNOWN), weight
    return _Rows(*inputs, *map(torch.from_numpy, others))


def _loss(logits: Tensor, rows: _Rows) -> Tensor:
    errors = logits.masked_fill(~rows.errors, _NEVER).logsumexp(2)
    variants = nn.functional.softplus(logits[:, 0].masked_fill(~rows.right, _NEVER).logsumexp(1, keepdim=True))
    odds = errors - nn.functional.pad(variants, (0, 2))
    detection = nn.functional.binary_cross_entropy_with_logits(odds, rows.wrong, reduction="none")
    naming = (errors - logits.gather(2, rows.named[..., None] % len(PHONES))[..., 0]) * (rows.named != UNKNOWN)
    return ((detection + 0.5 * naming) * rows.weight).sum() / len(logits)
