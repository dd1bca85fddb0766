"""python -m assets.recipes.delivery CORPORA: rebuilds assets/pronunciation/delivery.npz."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch

from avatar.voices import load_voice
from visemes import Report
from visemes.alignment import AlignedWord
from visemes.engine.recognizers import recognizer_for
from visemes.pronunciation.delivery.assessment import FAULTS, assess_words
from visemes.pronunciation.delivery.syllables import syllables_of
from visemes.pronunciation.delivery.targets import stress_targets
from visemes.pronunciation.delivery.weights import PATH, VERSION, weights
from visemes.pronunciation.measurement.attempt import align_attempt
from visemes.pronunciation.measurement.expected import checked_tokens
from visemes.pronunciation.reference.natives import matrices
from visemes.pronunciation.scorer import report_of

from . import costs, restressed, speech, stress
from .speech import Take

_VOICES, _PHRASES, _DRILLS = ("en_US-ljspeech-medium", "en_US-john-medium"), 300, 220


def build(corpora: Path) -> None:
    takes, random = [*speech.natives(corpora), *speech.learners(corpora)], np.random.default_rng(0)
    texts = [take.text for take in takes if take.experts]
    vocabulary = [take.text for take in takes if take.lang == "en"]
    for name in _VOICES:
        takes += restressed.takes(load_voice(name), name, restressed.phrases(texts, "en", _PHRASES, random), random)
    for name in _VOICES:
        takes += restressed.takes(load_voice(name), name, restressed.drills(vocabulary, _DRILLS, random), random)
    scored, examples = list(_scored(takes)), list[stress.Example]()
    for take, words, _ in scored:
        if len(syllables := syllables_of(words, take.analysis.evidence, take.analysis.pitch)):
            examples += stress.examples(take, syllables, stress_targets([it.token for it in words], take.lang, None))
    parts = {"stress": stress.trained(examples)}
    # Wrong stress is one of the faults, so the new network must be in place.
    _save(parts)
    marked = [
        (take.experts, assess_words(report, take.analysis, words, "en", None)[1])
        for take, words, report in scored
        if take.experts
    ]
    for name in FAULTS:
        fitted = costs.fitted(name, [faults for _, faults in marked], [experts[name] for experts, _ in marked])
        parts[name] = {"costs": fitted}
        print(name, dict(zip(FAULTS[name], fitted.astype(float).round(2).tolist(), strict=True)))
    _save(parts)


def _scored(takes: Sequence[Take]) -> Iterator[tuple[Take, list[AlignedWord], Report]]:
    for take in takes:
        evidence = take.analysis.evidence
        attempt = align_attempt(evidence, checked_tokens(take.text, take.lang), take.lang)
        report = report_of(take.analysis, attempt, take.text, matrices(take.lang, recognizer_for(evidence.kind)))
        if len(attempt.phones) and not report.mismatch and report.problem not in ("silence", "noise"):
            yield take, attempt.words, report


def _save(parts: dict[str, dict[str, Any]]) -> None:
    arrays: dict[str, Any] = {f"{part}.{name}": np.float16(it) for part in parts for name, it in parts[part].items()}
    np.savez_compressed(PATH, version=VERSION, **arrays)
    weights.cache_clear()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder of corpora that the recognizer's recipe takes")
    torch.set_num_threads(1)
    build(parser.parse_args().corpora)
