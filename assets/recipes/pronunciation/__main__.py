"""python -m assets.recipes.pronunciation CORPORA: rebuilds assets/pronunciation for the shipped recognizers."""

import argparse
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch

from visemes import Reference
from visemes.engine.recognizers import ACCURATE, FAST, Recognizer, recognizer_for
from visemes.phonetics.languages import SCORED_LANGUAGES
from visemes.pronunciation.reference.matrix import Matrix, matrix_of
from visemes.pronunciation.scoring.calibration import VERSION, Weights, calibrated_scores, shipped_folder
from visemes.pronunciation.scoring.features import GENERAL
from visemes.pronunciation.scoring.phones import bounded

from . import classifier, detector, mismatch, network, speech
from .cases import Case
from .examples import example
from .gathering import Cases, gathered

_FEWEST_IN_CELL = 3
# The fast recognizer's detector learns from less, since it is fitted again whenever that recognizer is trained.
_SHARE_OF_SPEECH, _PASSES = {FAST: 0.25, ACCURATE: 1.0}, {FAST: 4, ACCURATE: 5}
# The shares of natives' phones that are called wrong, and that are said to have a sound added.
_FALSE_ALARMS = 0.021, 0.002


def build(corpora: Path, misread: Path, recognizer: Recognizer, *, validate: bool = False) -> None:
    cases, parts = gathered(corpora, misread, recognizer, _SHARE_OF_SPEECH[recognizer.kind]), {}
    if recognizer.kind == ACCURATE:
        known = [*cases.planted, *cases.learners, *cases.planted_learners]
        parts["classifier"] = classifier.trained(known, cases.unheard)
    parts["detector"] = fitted_detector(cases, _PASSES[recognizer.kind])
    natives = write_references(cases.unheard, recognizer)
    parts |= fitted_calibration(cases, parts["detector"], natives["en"], validate=validate)
    parts["mismatch"] = mismatch.fitted([*cases.unheard, *cases.learners], np.random.default_rng(0))
    write_weights(parts, recognizer.kind)


def fitted_detector(cases: Cases, passes: int) -> Weights:
    """A third of the learners are held out, so that the calibration can be validated on them."""
    learners = [case for case in (*cases.learners, *cases.planted_learners) if not _is_for_validation(case)]
    found = detector.trained([*cases.planted, *learners], passes=passes)
    for lang in SCORED_LANGUAGES:
        own = [case for case in cases.unheard if case.recording.lang == lang and case.recording.sets_thresholds]
        found[f"thresholds_{lang}"] = detector.thresholds_for(found, own, _FALSE_ALARMS)
    return found


def write_references(natives: Sequence[Case], recognizer: Recognizer) -> dict[str, Matrix]:
    matrices = {}
    for lang in SCORED_LANGUAGES:
        attempts = [case.attempt for case in natives if case.recording.lang == lang and case.recording.tempo == 1]
        matrices[lang] = matrix_of(attempts, sentences=False, fewest=_FEWEST_IN_CELL)
        path = shipped_folder(recognizer.kind) / f"{lang}.json"
        Reference(lang, len(attempts), matrices[lang], recognizer.id).save(path)
        print(f"{lang}: {len(attempts)} recordings, {sum(len(r.evidence) for r in attempts) / 6000:.1f} minutes")
    return matrices


def fitted_calibration(cases: Cases, detecting: Weights, natives: Matrix, *, validate: bool) -> dict[str, Weights]:
    """Both networks learn from English alone, which is the only language with experts' marks."""
    chosen = [*cases.learners, *cases.unheard]
    found = {
        c: detector.detections(detecting, c, detecting["thresholds_en"]) for c in chosen if c.recording.lang == "en"
    }
    examples = {case: example(case, detections, natives) for case, detections in found.items()}
    if validate:
        trial = network.trained([one for case, one in examples.items() if not _is_for_validation(case)], members=1)
        pairs = [
            (one, bounded(calibrated_scores(trial, one.features, one.starts), case.attempt, found[case]).scores)
            for case, one in examples.items()
            if _is_for_validation(case)
        ]
        for level in ("phones", "words", "sentence"):
            wanted, got = (np.hstack([getattr(one, level) for one in side]) for side in zip(*pairs, strict=True))
            print(f"{level}: r = {np.corrcoef(wanted, got)[0, 1]:.3f}")
    return {
        "english": network.trained(list(examples.values()), members=3),
        "general": network.trained(list(examples.values()), members=1, columns=GENERAL, width=16, epochs=6),
    }


def write_weights(parts: dict[str, Weights], kind: str) -> None:
    arrays: dict[str, Any] = {f"{part}.{name}": np.float16(it) for part in parts for name, it in parts[part].items()}
    np.savez_compressed(shipped_folder(kind) / "calibration.npz", version=VERSION, **arrays)


def _is_for_validation(case: Case) -> bool:
    return bool(case.recording.experts) and zlib.crc32(case.recording.speaker.encode()[::-1]) % 3 == 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="docs/reference/scores.md lists what it holds")
    parser.add_argument("--misread", type=Path, help=f"what synthesize wrote; by default CORPORA/{speech.MISREAD}")
    parser.add_argument("--validate", action="store_true", help="also measure, leaving speakers out")
    parser.add_argument("--only", choices=[FAST, ACCURATE])
    args = parser.parse_args()
    torch.set_num_threads(1)
    for kind in [args.only] if args.only else [FAST, ACCURATE]:
        build(args.corpora, args.misread or args.corpora / speech.MISREAD, recognizer_for(kind), validate=args.validate)
