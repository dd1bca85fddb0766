"""Trains the networks that visemes/pronunciation/scoring/calibration.py runs."""

from collections.abc import Sequence

import numpy as np
import torch

from visemes.pronunciation.scoring.calibration import Weights

from .examples import Example

_BATCH = 48
_RATE, _DECAY, _DROPOUT = 6e-3, 0.1, 0.1


def trained(
    examples: Sequence[Example], *, members: int, columns: int | None = None, width: int = 32, epochs: int = 14
) -> Weights:
    """An ensemble that sees the first `columns` of the features, or all."""
    columns = columns or examples[0].features.shape[1]
    found = [_member(examples, columns, width, epochs, seed) for seed in range(members)]
    return {name: np.stack([member[name] for member in found]) for name in found[0]}


def _member(examples: Sequence[Example], columns: int, width: int, epochs: int, seed: int) -> Weights:
    torch.manual_seed(seed)
    random = np.random.default_rng(seed)
    shapes = {"own": (columns, width), "context": (5 * width, width), "pooled": (3 * width, width)}
    shapes |= {"phone": (width, 1), "word": (width, 1), "sentence": (2 * width, 1)}
    layers = torch.nn.ModuleDict({name: torch.nn.Linear(*shape) for name, shape in shapes.items()})
    for name in ("phone", "word", "sentence"):
        torch.nn.init.constant_(layers[name].bias, 2.0)
    order, count = random.permutation(len(examples)), -(-len(examples) // _BATCH)
    batches = [_batch([examples[index] for index in part], columns) for part in np.array_split(order, count)]
    optimizer = torch.optim.AdamW(layers.parameters(), _RATE, weight_decay=_DECAY, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, _RATE, total_steps=epochs * count, pct_start=0.15)
    for _ in range(epochs):
        for number in random.permutation(count):
            inputs, targets = batches[number]
            losses = map(_loss, _forward(layers, *inputs), targets)
            optimizer.zero_grad()
            torch.stack(list(losses)).sum().backward()
            optimizer.step()
            schedule.step()
    weights = {name: layer.weight.detach().numpy().T for name, layer in layers.items()}
    return weights | {f"{name}_bias": layer.bias.detach().numpy()[None] for name, layer in layers.items()}


def _batch(examples: Sequence[Example], columns: int) -> tuple[list[torch.Tensor], list[torch.Tensor]]:
    sizes = np.concatenate([np.diff(one.starts, append=len(one.phones)) for one in examples])
    word = np.arange(len(sizes)).repeat(sizes)
    sentence_of_word = np.arange(len(examples)).repeat([len(one.starts) for one in examples])
    inputs = np.concatenate([one.features[:, :columns] for one in examples]), word, sentence_of_word
    targets = [np.hstack([getattr(one, name) for one in examples]) for name in ("phones", "words", "sentence")]
    return [torch.from_numpy(part) for part in inputs], [torch.from_numpy(part).float() for part in targets]


def _forward(
    layers: torch.nn.ModuleDict, features: torch.Tensor, word: torch.Tensor, sentence_of_word: torch.Tensor
) -> list[torch.Tensor]:
    def layer(name: str, *parts: torch.Tensor) -> torch.Tensor:
        return layers[name](torch.cat(parts, 1))

    sentence = sentence_of_word[word]
    own = layer("own", features).relu()
    own = own * (torch.rand_like(own) > _DROPOUT) / (1 - _DROPOUT)
    joined, edge = (sentence[1:] == sentence[:-1])[:, None], torch.zeros_like(own[:1])
    before, after = torch.cat((edge, own[:-1] * joined)), torch.cat((own[1:] * joined, edge))
    phones = layer("context", own, before, after, _spread(own, word), _spread(own, sentence)).relu()
    overall, worst = _means(phones, sentence), torch.segment_reduce(phones, "max", lengths=word.bincount())
    words = layer("pooled", _means(phones, word), worst, overall.index_select(0, sentence_of_word)).relu()
    marks = layer("phone", phones), layer("word", words), layer("sentence", overall, _means(words, sentence_of_word))
    return [mark[:, 0] for mark in marks]


def _means(values: torch.Tensor, group: torch.Tensor) -> torch.Tensor:
    sizes = group.bincount()
    return values.new_zeros(len(sizes), values.shape[1]).index_add(0, group, values) / sizes[:, None]


def _spread(values: torch.Tensor, group: torch.Tensor) -> torch.Tensor:
    return _means(values, group).index_select(0, group)


def _loss(logits: torch.Tensor, target: torch.Tensor) -> torch.Tensor:
    return torch.nn.functional.binary_cross_entropy_with_logits(logits, target)
