"""Adds word stress, fluency, prosody and completeness to a report."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...alignment import AlignedWord
from ...text import Lexicon
from ..measurement.analysis import Analysis
from ..report import Report, WordScore
from ..scoring.calibration import HIGHEST, LOWEST
from ..validation.problems import NOISE, SILENCE
from .faults import Fault, bare, faults_of, length_weight
from .pauses import gaps_of
from .reasons import Reason, reason
from .stress import stresses
from .syllables import syllables_of
from .targets import stress_targets
from .weights import weights

# The faults that lower each score, in the order of its fitted weights.
FAULTS = {
    "fluency": ("pause", "pauses", "hesitation", "slow", "unclear"),
    "prosody": ("flat", "stress", "uneven", "pause", "pauses", "slow", "unclear"),
}
_GOOD_REASONS = {"fluency": "fluent", "prosody": "natural"}
_GOOD_FROM = 9.0
# The phones' scores already show unclear sounds, so another fault is given as the reason unless it costs far less.
_UNCLEAR_PRIORITY = 0.4
# Under this sentence score, an uncertain stress is mostly due to a foreign accent. It makes the word "unsure", and
# costs no points.
_CLEAR_SENTENCE = 8.5
# In such a sentence, experts accept most of the words whose stress the network calls wrong. Such a word is still
# "wrong", but its stress cannot lower its score below this.
_LEAST_FOR_WRONG_STRESS = 7.9


def with_delivery(
    report: Report,
    analysis: Analysis,
    words: Sequence[AlignedWord],
    lang: str,
    lexicon: Lexicon | None,
    *,
    plain: bool = False,
) -> Report:
    """`words` are those that the report was made from. With `plain`, a wrong stress lowers no word's score."""
    if report.mismatch or report.problem == SILENCE or not any(word.said for word in words):
        return replace(report, reasons=dict.fromkeys((*FAULTS, "completeness"), reason("not-judged")))
    scored, faults, is_short = assess_words(report, analysis, words, lang, lexicon)
    if plain:
        scored = [replace(new, score=old.score) for old, new in zip(report.words, scored, strict=True)]
    fluency, prosody = (_score(name, faults, is_short=is_short) for name in FAULTS)
    completeness = _completeness(report.words, words)
    lost = np.mean([old.score - new.score for old, new in zip(report.words, scored, strict=True) if old.phones])
    return replace(
        report,
        score=round(max(report.score - float(lost), LOWEST), 2),
        words=scored,
        fluency=fluency[0],
        prosody=prosody[0],
        completeness=completeness[0],
        reasons={"fluency": fluency[1], "prosody": prosody[1], "completeness": completeness[1]},
    )


def assess_words(
    report: Report, analysis: Analysis, words: Sequence[AlignedWord], lang: str, lexicon: Lexicon | None
) -> tuple[list[WordScore], dict[str, Fault], bool]:
    """The words with their stress, the faults, and whether the text is too short to have a pace or a tune."""
    syllables, scored = syllables_of(words, analysis.evidence, analysis.pitch), list(report.words)
    if not len(syllables):
        return scored, {}, True
    targets = stress_targets([word.token for word in words], lang, lexicon)
    heard = {} if report.problem == NOISE else stresses(words, syllables, targets, lang)
    found = {index: stress for index, (stress, _) in heard.items() if not _is_left_out(scored[index])}
    for index, stress in found.items():
        ceiling = heard[index][1]
        is_unsure = stress.heard is None and ceiling < HIGHEST
        if report.score < _CLEAR_SENTENCE:
            ceiling = HIGHEST if is_unsure else max(ceiling, _LEAST_FOR_WRONG_STRESS)
        score = min(scored[index].score, ceiling)
        scored[index] = replace(scored[index], stress=stress, score=score, doubtful=is_unsure)
    said = [phone for word, aligned in zip(scored, words, strict=True) if aligned.said for phone in word.phones]
    z = np.array([(phone.z_acoustic, phone.z_duration) for phone in said], np.float32)
    faults = faults_of(words, syllables, gaps_of(words, analysis.evidence), found, z, lang)
    return scored, faults, not length_weight(syllables)


def _score(name: str, faults: Mapping[str, Fault], *, is_short: bool) -> tuple[float, Reason]:
    """A score and its reason. Each fault multiplies the score's part above LOWEST, and the costliest is the reason."""
    prices = zip(FAULTS[name], weights(name)["costs"].tolist(), strict=True)
    costs = {fault: price * faults[fault].size for fault, price in prices if fault in faults}
    score = round(LOWEST + (HIGHEST - LOWEST) * float(np.exp(-sum(costs.values()))), 2)
    if score >= _GOOD_FROM and "stress" not in costs:
        return score, reason("too-short" if is_short else _GOOD_REASONS[name])
    worst = max(costs, key=lambda fault: costs[fault] * (_UNCLEAR_PRIORITY if fault == "unclear" else 1))
    return score, faults[worst].reason


def _completeness(scored: Sequence[WordScore], words: Sequence[AlignedWord]) -> tuple[float, Reason]:
    missing = [index for index, word in enumerate(scored) if _is_left_out(word)]
    if not missing:
        return HIGHEST, reason("complete")
    share = len(missing) / sum(bool(word.phones) for word in scored)
    why = reason("words-left-out", count=len(missing), words=[bare(words[index]) for index in missing], indices=missing)
    return round(HIGHEST - (HIGHEST - LOWEST) * share, 2), why


def _is_left_out(word: WordScore) -> bool:
    """The aligner may squeeze a short word in between its neighbours, and then none of its phones is heard."""
    return bool(word.phones) and all(phone.heard is None for phone in word.phones)
