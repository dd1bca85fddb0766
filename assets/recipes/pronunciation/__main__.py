"""python -m assets.recipes.pronunciation CORPORA: rebuilds assets/pronunciation for the shipped recognizers."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch

from visemes import Reference
from visemes.engine.recognizers import ACCURATE, FAST, Recognizer, recognizer_for
from visemes.phonetics.languages import SCORED_LANGUAGES
from visemes.pronunciation.calibration import VERSION, Weights, marks, shipped_folder
from visemes.pronunciation.features import GENERAL
from visemes.pronunciation.matrix import matrix_of
from visemes.pronunciation.reading import Reading

from . import mismatch, speech
from .examples import Example, example, planted, reading_of
from .network import trained
from .speech import Utterance

_FEWEST_IN_CELL = 3
_GOOD_LEARNER, _GOOD_LEARNERS_SHARE = 8.0, 0.3
_FOLDS, _FOREIGN_PLANTINGS = 8, 6


def build(corpora: Path, recognizer: Recognizer, *, validate: bool = False) -> None:
    natives, learners = list(speech.natives(corpora, recognizer)), list(speech.learners(corpora, recognizer))
    random, folder = np.random.default_rng(0), shipped_folder(recognizer.kind)
    folder.mkdir(exist_ok=True)
    pairs = [(one, reading) for one in (*natives, *learners) if len((reading := reading_of(one)).phones)]
    matrices = {}
    for lang in SCORED_LANGUAGES:
        readings = [reading for one, reading in pairs if one.lang == lang and not one.experts and not one.slowed]
        matrices[lang] = matrix_of(readings, sentences=False, fewest=_FEWEST_IN_CELL)
        Reference(lang, len(readings), matrices[lang], recognizer.id).save(folder / f"{lang}.json")
        print(f"{lang}: {len(readings)} recordings, {sum(len(r.evidence) for r in readings) / 6000:.1f} minutes")

    english = [(one, reading) for one, reading in pairs if one.lang == "en"]
    examples = [example(one, reading, matrices["en"]) for one, reading in english]
    good = [
        (one, r)
        for one, r in english
        if not one.experts or (one.experts["score"] >= _GOOD_LEARNER and random.random() < _GOOD_LEARNERS_SHARE)
    ]
    errors = list(filter(None, (planted(one, reading, matrices["en"], random) for one, reading in good)))
    foreign = [one for lang in ("es", "eu") for one in _foreign([p for p in pairs if p[0].lang == lang], random)]
    if validate:
        _validate(examples, errors, sorted({one.speaker for one in learners}))
        _validate_foreign(examples + errors, foreign)
    parts = {
        "mismatch": mismatch.fitted(pairs, random),
        "english": _english(examples + errors, members=3),
        "general": _general(examples + errors + foreign),
    }
    arrays: dict[str, Any] = {
        f"{part}.{name}": np.float16(array) for part in parts for name, array in parts[part].items()
    }
    np.savez_compressed(folder / "calibration.npz", version=VERSION, **arrays)


def _foreign(pairs: Sequence[tuple[Utterance, Reading]], random: np.random.Generator) -> Iterator[Example]:
    """Natives, with and without planted errors. They are so few that each must face a reference that lacks them."""
    for fold in range(_FOLDS):
        others = [reading for number, (_, reading) in enumerate(pairs) if number % _FOLDS != fold]
        matrix = matrix_of(others, sentences=False, fewest=_FEWEST_IN_CELL)
        for one, reading in pairs[fold::_FOLDS]:
            yield example(one, reading, matrix)
            yield from filter(None, (planted(one, reading, matrix, random) for _ in range(_FOREIGN_PLANTINGS)))


def _general(examples: Sequence[Example]) -> Weights:
    return trained(examples, columns=GENERAL, width=16, members=1, epochs=10)


def _english(examples: Sequence[Example], *, members: int) -> Weights:
    return trained(examples, columns=examples[0].features.shape[1], width=32, members=members, epochs=18)


def _validate(examples: Sequence[Example], errors: Sequence[Example], speakers: Sequence[str]) -> None:
    """Prints the correlation with the experts, each third of the learners being marked by a network that lacks them."""
    pairs = []
    for left_out in (set(speakers[fold::3]) for fold in range(3)):
        network = _english([one for one in (*examples, *errors) if one.speaker not in left_out], members=1)
        pairs += [(one, marks(network, one.features, one.starts)) for one in examples if one.speaker in left_out]
    for level in ("phones", "words", "sentence"):
        wanted, got = (np.hstack([getattr(one, level) for one in side]) for side in zip(*pairs, strict=True))
        print(f"{level}: r = {np.corrcoef(wanted, got)[0, 1]:.3f}")


def _validate_foreign(english: Sequence[Example], foreign: Sequence[Example]) -> None:
    """Prints how Spanish and Basque fare, each half of the clips being marked by a network that lacks them."""
    clips, pairs = sorted({one.speaker for one in foreign}), []
    for left_out in (set(clips[::2]), set(clips[1::2])):
        network = _general([one for one in (*english, *foreign) if one.speaker not in left_out])
        pairs += [(one, marks(network, one.features, one.starts)) for one in foreign if one.speaker in left_out]
    right = [found for one, found in pairs if one.phones.all()]
    phones, wrong = np.hstack([f.phones for f in right]), np.hstack([f.phones[one.phones == 0] for one, f in pairs])
    print(f"Spanish and Basque natives: mean {np.mean([found.sentence for found in right]):.2f}")
    for mark in (6, 7):
        print(
            f"under {mark}: {np.mean(phones < mark):.3f} of their phones, {np.mean(wrong < mark):.3f} of planted errors"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="holds LibriSpeech, common-voice and speechocean762")
    parser.add_argument("--validate", action="store_true", help="also measure, leaving speakers out")
    parser.add_argument("--only", choices=[FAST, ACCURATE])
    args = parser.parse_args()
    torch.set_num_threads(1)
    for kind in [args.only] if args.only else [FAST, ACCURATE]:
        build(args.corpora, recognizer_for(kind), validate=args.validate)
