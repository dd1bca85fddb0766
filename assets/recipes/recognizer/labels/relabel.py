"""Gives the speech the accurate recognizer's probabilities as targets. Speech with no text is labelled only by this."""

import argparse
from pathlib import Path

import numpy as np

from visemes.engine.recognizers import accurate
from visemes.phonetics.languages import SCORED_LANGUAGES
from visemes.phonetics.phones import PHONE_INDEX
from visemes.util.arrays import Floats

from ..data import store
from ..data.store import CERTAIN, CERTAIN_TARGETS, Utterance
from .vocal import mark_breaths

# Where there is a text, its alignment keeps this share of the target.
_TEXT_SHARE = 0.35
# A recording is left out if the recognizer's best guesses are on average less likely than this.
_LEAST_CONFIDENCE = 0.55


def relabel(utterance: Utterance, posteriors: Floats) -> None:
    if utterance.labels[0] >= 0:
        posteriors = (1 - _TEXT_SHARE) * posteriors + _TEXT_SHARE / CERTAIN * CERTAIN_TARGETS[utterance.labels]
    elif posteriors.max(1).mean() < _LEAST_CONFIDENCE or posteriors[:, PHONE_INDEX["sil"]].mean() > 0.9:
        return
    utterance.targets[:] = np.round(posteriors * CERTAIN)
    mark_breaths(utterance)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    work = parser.parse_args().work
    recognizer = accurate.build(accurate.fetch_encoder())
    # Speech that was relabelled by an earlier run has soft targets already.
    speech = [
        u for u in store.load(work) if u.language and not u.held_out and u.targets[:100].max(1).min() in (0, CERTAIN)
    ]
    # Training can start before this ends, so the speech that gains most comes first.
    speech.sort(key=lambda u: (u.language == "en", u.labels[0] >= 0))
    for number, utterance in enumerate(speech):
        hint = utterance.language if utterance.language in SCORED_LANGUAGES else None
        blocks = recognizer.posteriors([utterance.samples], hint)
        relabel(utterance, np.concatenate(list(blocks)))
        if number % 1000 == 0:
            print(f"{number} of {len(speech)} recordings: {utterance.corpus} {utterance.language}", flush=True)


if __name__ == "__main__":
    main()
