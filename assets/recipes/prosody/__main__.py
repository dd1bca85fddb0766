"""Fits assets/prosody/emotions.json.

    python -m assets.recipes.prosody EMODB

EMODB is the Berlin Database of Emotional Speech (Burkhardt and others, 2005), with its folders wav, lablaut and silb.
Each emotional take is compared with the same actor's neutral take of the same sentence.
"""

import argparse
import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from visemes import atomic_write
from visemes.synthesis.prosody.emotions import EMOTIONS, PLACES, Change, places
from visemes.util.arrays import Doubles

from .takes import SENTENCES, Take, pattern_of, takes

OUTPUT = Path(__file__).resolve().parents[2] / "prosody" / "emotions.json"
PITCH = slice(Change.EARLY_PITCH, Change.LATE_PITCH + 1)
# In syllables: how strongly a rule is drawn to 0, and a template to the rules.
RULE_PRIOR, TEMPLATE_PRIOR = 10, 4
# Beyond these, a difference is a slip of the labels or an octave error.
LARGEST = np.array([1, 1, 1, 7, 7, 12])
# Most neutral takes have no pause, so what the actors add is set against the seconds of a comma.
USUAL_PAUSE = 0.3

Pair = tuple[Take, Take]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path, metavar="EMODB")
    measured = list(takes(parser.parse_args().corpus))
    neutral = {(take.actor, take.sentence): take for take in measured if take.emotion == "neutral"}
    emotions = {}
    for emotion in EMOTIONS[1:]:
        acted = [take for take in measured if take.emotion == emotion]
        pairs = [(take, neutral[key]) for take in acted if (key := (take.actor, take.sentence)) in neutral]
        emotions[emotion] = fitted(pairs)
        print(emotion, {name: value for name, value in emotions[emotion].items() if not isinstance(value, dict)})
    text = json.dumps({"format": "visemes-prosody", "version": 1, "emotions": emotions}, indent=1)
    with atomic_write(OUTPUT) as file:
        file.write(re.sub(r"\[[^\[\]]*\]", lambda row: json.dumps(json.loads(row[0])), text).encode() + b"\n")


def fitted(pairs: list[Pair]) -> dict[str, Any]:
    heights, spreads = np.array([np.subtract(*registers(*pair)) for pair in pairs]).T
    spread = spreads.mean()
    changes = [changes_within(*pair, np.exp(spread)) for pair in pairs]
    patterns = [pattern_of(take.sentence) for take, _ in pairs]
    rules = fitted_rules(np.vstack([places(pattern) for pattern in patterns]), np.vstack(changes))
    pauses = USUAL_PAUSE + np.mean([[take.pause_seconds for take in pair] for pair in pairs], axis=0)
    templates = {}
    for pattern in map(pattern_of, SENTENCES):
        by_rule = places(pattern) @ rules
        left = np.array([rows - by_rule for rows, own in zip(changes, patterns, strict=True) if own == pattern])
        if len(left):
            templates[pattern] = by_rule + np.nansum(left, axis=0) / (np.isfinite(left).sum(axis=0) + TEMPLATE_PRIOR)
    return {
        "pairs": len(pairs),
        "length": rounded(np.mean([np.log(take.speech_seconds / neutral.speech_seconds) for take, neutral in pairs])),
        "pauses": rounded(np.log(pauses[0] / pauses[1])),
        "height": rounded(heights.mean()),
        "spread": rounded(spread),
        "timbre": rounded(np.mean([take.timbre - neutral.timbre for take, neutral in pairs], axis=0)),
        "rules": dict(zip(PLACES, rounded(rules), strict=True)),
        "templates": {pattern: rounded(rows) for pattern, rows in templates.items()},
    }


def registers(take: Take, neutral: Take) -> Doubles:
    """For each of the two: the median semitones and their log range, over the vowels that have a pitch in both."""
    semitones = np.array([take.syllables[:, PITCH].ravel(), neutral.syllables[:, PITCH].ravel()])
    low, middle, high = np.percentile(semitones[:, np.isfinite(semitones).all(axis=0)], [15, 50, 85], axis=1)
    return np.column_stack((middle, np.log(high - low)))


def changes_within(take: Take, neutral: Take, widening: float) -> Doubles:
    """What is left once the whole sentence has been raised, widened and levelled."""
    changes = take.syllables - neutral.syllables
    height, neutral_height = registers(take, neutral)[:, 0]
    changes[:, PITCH] = take.syllables[:, PITCH] - height - widening * (neutral.syllables[:, PITCH] - neutral_height)
    changes[:, Change.LOUDNESS] -= np.nanmean(changes[:, Change.LOUDNESS])
    return np.asarray(np.clip(changes, -LARGEST, LARGEST))


def fitted_rules(where: Doubles, changes: Doubles) -> Doubles:
    """(PLACES, Change), by ridge regression."""
    prior = np.diag([RULE_PRIOR * (place != "any") for place in PLACES])
    columns = []
    for change in changes.T:
        known = np.isfinite(change)
        columns.append(np.linalg.pinv(where[known].T @ where[known] + prior) @ where[known].T @ change[known])
    return np.column_stack(columns)


def rounded(values: Any) -> Any:
    return np.round(values, 3).tolist()


if __name__ == "__main__":
    main()
