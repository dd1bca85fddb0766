"""Chooses each phrase's language from Whisper's probabilities for it, its neighbours and its speaker's others."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np

from ..phonetics.languages import LANGUAGES, language_code
from ..util.errors import InputError
from ..util.viterbi import best_path
from .phrases import Phrase

# Scores and costs are log probabilities.
# Whisper was trained on 21 hours of Basque and 11,000 of Spanish, and its odds for Basque are too low by about this.
LANGUAGE_BONUS = {"eu": 4.0}
# Where the user names none, our own languages are likelier than Whisper's ninety others.
_OTHER_LANGUAGE_COST = 1.0
# Whisper is sometimes sure and wrong, above all about a short phrase.
_MOST_EVIDENCE, _SECONDS_FOR_ALL_OF_IT = 8.0, 3.0
# A further language must beat those found so far: by a margin in a phrase, and by a sum over all the phrases.
# Chance adds up over a long recording, so the sum grows with it, but not so far that one clear passage is missed.
_MARGIN, _SUM, _OTHER_LANGUAGE_SUM, _SUM_PER_PHRASE, _MOST_GROWTH = 1.0, 2.0, 4.0, 0.02, 5.0
_CHANGE_AFTER_PAUSE, _CHANGE_WITHIN_SPEECH, _WITH_NEW_SPEAKER = 0.75, 2.0, 1 / 3
_PAUSE_SECONDS = 0.3
_MOST_PRIOR = 1.0
# Whisper's codes, where they are not the usual ones.
_ALIASES = {"nb": "no", "cmn": "zh", "jv": "jw", "fil": "tl"}


def wanted_languages(lang: str | Iterable[str] | None, known: Sequence[str]) -> tuple[str, ...]:
    """The codes in "es", "es,eu" or a list. None and "auto" give none, unless the model knows only one."""
    if not isinstance(lang, str | Iterable | None):
        raise InputError(f'the language is {lang!r}; give a code such as "es", a list of them, or None')
    written = lang.split(",") if isinstance(lang, str) else [str(one) for one in lang or ()]
    codes = [_ALIASES.get(code, code) for one in written if (code := language_code(one)) not in ("", "auto")]
    if unknown := [code for code in codes if code not in known]:
        usual = ", ".join(code for code in LANGUAGES if code in known)
        others = ", or the code of another of Whisper's languages" * (len(known) > 1)
        raise InputError(f"the language is {unknown[0]!r}; with this model, use {usual}{others}")
    return tuple(dict.fromkeys(codes)) or (tuple(known) if len(known) == 1 else ())


def languages_of(phrases: Sequence[Phrase], heard: Sequence[Mapping[str, float]], wanted: Sequence[str]) -> list[str]:
    """`heard` has Whisper's probabilities for each phrase. With none `wanted`, any of its languages may be found."""
    if not phrases:
        return []
    codes = list(wanted or heard[0])
    scores = np.log([[probabilities[code] for code in codes] for probabilities in heard])
    scores += [LANGUAGE_BONUS.get(code, 0) for code in codes]
    scores -= [0 if wanted or code in LANGUAGES else _OTHER_LANGUAGE_COST for code in codes]
    scores = np.maximum(scores - scores.max(1, keepdims=True), -_MOST_EVIDENCE)
    scores *= np.minimum([[phrase.seconds / _SECONDS_FOR_ALL_OF_IT] for phrase in phrases], 1)
    if not wanted:
        present = _present(scores, [_SUM if code in LANGUAGES else _OTHER_LANGUAGE_SUM for code in codes])
        codes, scores = [codes[column] for column in present], scores[:, present]
    costs = [_change_cost(*pair) for pair in pairwise(phrases)]
    priors = _speaker_priors(phrases, np.eye(len(codes))[best_path(scores, costs)])
    return [codes[column] for column in best_path(scores + priors, costs)]


def _present(scores: np.ndarray, sums: Sequence[float]) -> list[int]:
    """The few languages that explain the recording. One phrase that sounds Galician does not make it bilingual."""
    found = [int(scores.sum(0).argmax())]
    while True:
        gains = np.maximum(scores - scores[:, found].max(1, keepdims=True) - _MARGIN, 0).sum(0) - sums
        if gains.max() < min(_SUM_PER_PHRASE * len(scores), _MOST_GROWTH):
            return found
        found.append(int(gains.argmax()))


def _change_cost(before: Phrase, after: Phrase) -> float:
    cost = _CHANGE_AFTER_PAUSE if after.start - before.end >= _PAUSE_SECONDS else _CHANGE_WITHIN_SPEECH
    return cost if before.speaker == after.speaker else cost * _WITH_NEW_SPEAKER


def _speaker_priors(phrases: Sequence[Phrase], chosen: np.ndarray) -> np.ndarray:
    """For each phrase, how much its speaker uses each language in the others. `chosen` is one-hot."""
    speakers = np.unique([phrase.speaker or "" for phrase in phrases], return_inverse=True)[1]
    counts = np.zeros((speakers.max() + 1, chosen.shape[1]))
    np.add.at(counts, speakers, chosen)
    others = np.log(counts[speakers] - chosen + 1)
    priors: np.ndarray = np.maximum(others - others.max(1, keepdims=True), -_MOST_PRIOR)
    return priors
