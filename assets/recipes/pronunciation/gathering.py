"""Runs the recognizer once on every recording, and makes the cases that the networks are trained on."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from visemes.engine.recognizers import Recognizer
from visemes.util.timing import SAMPLE_RATE

from . import speech
from .cases import Case, case_of, heard, planters, tokens_of

_SHARE_OF_WORDS = 0.45
_GOOD_LEARNER = 7.0
_LONGEST = 20 * SAMPLE_RATE


@dataclass
class Cases:
    # Natives from the recognizers' training data, with altered texts, and synthetic voices that mispronounce.
    planted: list[Case] = field(default_factory=list)
    learners: list[Case] = field(default_factory=list)
    # Good learners, with a changed text for words that they said well.
    planted_learners: list[Case] = field(default_factory=list)
    # Held-out natives, with their own texts. Neither the recognizers nor the detector were trained on them.
    unheard: list[Case] = field(default_factory=list)


def gathered(corpora: Path, misread: Path, recognizer: Recognizer, share: float) -> Cases:
    """`share` takes only a part of the speech for `planted`."""
    random, cases, natives = np.random.default_rng(0), Cases(), list(speech.natives(corpora, share))
    by_lang = planters(natives, borrows=True)
    for recording in (*natives, *list(speech.synthetic(misread))[:: round(1 / share)]):
        if SAMPLE_RATE / 2 < len(samples := recording.samples()) < _LONGEST:
            one, planter = heard(recording, speech.augmented(samples, random), recognizer), by_lang[recording.lang]
            edits = planter.edits(tokens_of(recording), _SHARE_OF_WORDS, random) if recording.said is None else {}
            cases.planted += filter(None, [case_of(one, edits)])
    planter = planters(natives, borrows=False)["en"]
    for recording in (*speech.learners(corpora), *speech.unheard_natives(corpora)):
        one, experts = heard(recording, recording.samples(), recognizer), recording.experts
        (cases.learners if experts else cases.unheard).extend(filter(None, [case_of(one, {})]))
        if experts and experts["score"] >= _GOOD_LEARNER:
            edits = planter.edits(tokens_of(recording), _SHARE_OF_WORDS, random)
            if edits := {n: edit for n, edit in edits.items() if min(experts["words"][n]["phone_scores"]) == 2}:
                cases.planted_learners += filter(None, [case_of(one, edits)])
    return cases
