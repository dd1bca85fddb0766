"""Trains the network that visemes/pronunciation/delivery/stress.py runs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import torch

from visemes.pronunciation.delivery.stress import features_of, judged_words
from visemes.pronunciation.delivery.syllables import Syllables
from visemes.pronunciation.delivery.targets import Target
from visemes.util.arrays import Floats

from .speech import Take

_MEMBERS, _WIDTH, _EPOCHS, _BATCH = 3, 32, 20, 256
_RATE, _DECAY, _DROPOUT = 1e-2, 0.1, 0.15
_LONGEST, _UNREDUCED_EVERY = 7, 4
# Experts give 10 when all five heard the stress as right.
_RIGHT = 10
_WEIGHTS = {"native": 1.0, "learner": 1.0, "synthetic": 1.5, "moved": 3.0, "Spanish": 3.0}


@dataclass(frozen=True, eq=False)
class Example:
    """A word. Its stress lies on one of `stressed`."""

    features: Floats
    stressed: frozenset[int]
    kind: str
    speaker: str


def examples(take: Take, syllables: Syllables, targets: Sequence[dict[int, Target]]) -> Iterator[Example]:
    # Learners seldom reduce their vowels, so some sentences must be heard without that cue.
    if len(take.text) % _UNREDUCED_EVERY == 0:
        syllables = replace(syllables, reduced=np.zeros_like(syllables.reduced))
    features = features_of(syllables, take.lang)
    for index, rows, target in judged_words(syllables, targets):
        if target.count > _LONGEST or (take.experts and take.experts["words"][index]["stress"] < _RIGHT):
            continue
        if index in take.moved:
            if take.moved[index] < target.count:
                yield Example(features[rows], frozenset({take.moved[index]}), "moved", take.speaker)
        else:
            kind = "Spanish" if take.lang == "es" else "learner" if take.experts else "native"
            yield Example(features[rows], target.accepted, "synthetic" if take.moved else kind, take.speaker)


def trained(words: Sequence[Example]) -> dict[str, Floats]:
    """An ensemble, as one network with its members side by side."""
    features = np.zeros((len(words), _LONGEST, words[0].features.shape[1]), np.float32)
    present, stressed = np.zeros((2, len(words), _LONGEST), bool)
    for row, word in enumerate(words):
        features[row, : len(word.features)], present[row, : len(word.features)] = word.features, True
        stressed[row, list(word.stressed)] = True
    tensors = [torch.from_numpy(part) for part in (features, present, stressed, _balanced(words))]
    members = [_member(tensors, seed) for seed in range(_MEMBERS)]
    hidden, bias, output = (np.concatenate(parts, -1) for parts in zip(*members, strict=True))
    return {"hidden": hidden, "hidden_bias": bias, "output": output / _MEMBERS}


def _balanced(words: Sequence[Example]) -> Floats:
    """Weights that make each position of the stress equally common, so the network cannot guess the first syllable."""
    shapes = [(word.kind == "Spanish", len(word.features), min(word.stressed)) for word in words]
    weights, totals = np.array([_WEIGHTS[word.kind] for word in words]), Counter[tuple[bool, int, int]]()
    for shape, weight in zip(shapes, weights, strict=True):
        totals[shape] += weight
    even = [sum(totals[lang, count, place] for place in range(count)) / count for lang, count, _ in shapes]
    weights *= np.minimum(np.divide(even, [totals[shape] for shape in shapes]), 4)
    return np.asarray(weights / weights.mean(), np.float32)


def _member(tensors: Sequence[torch.Tensor], seed: int) -> list[Floats]:
    torch.manual_seed(seed)
    hidden, output = torch.nn.Linear(tensors[0].shape[2], _WIDTH), torch.nn.Linear(_WIDTH, 1, bias=False)
    optimizer = torch.optim.AdamW([*hidden.parameters(), *output.parameters()], _RATE, weight_decay=_DECAY, fused=True)
    steps = _EPOCHS * -(-len(tensors[0]) // _BATCH)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, _RATE, total_steps=steps, pct_start=0.15)
    for _ in range(_EPOCHS):
        for batch in torch.randperm(len(tensors[0])).split(_BATCH):
            features, present, stressed, weights = (part[batch] for part in tensors)
            # Dropping inputs keeps the network from leaning on one cue, which a learner may not give.
            found = output(hidden(torch.nn.functional.dropout(features[present], _DROPOUT)).relu())[:, 0]
            odds = torch.full(present.shape, -30.0).masked_scatter(present, found)
            losses = odds.logsumexp(1) - odds.masked_fill(~stressed, -30).logsumexp(1)
            optimizer.zero_grad()
            (losses * weights).mean().backward()
            optimizer.step()
            schedule.step()
    return [part.detach().numpy() for part in (hidden.weight.T, hidden.bias, output.weight[0])]
