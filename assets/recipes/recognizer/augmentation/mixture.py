"""Which recording a scene is made from. Scarce sounds and languages are drawn far more often than their length says."""

from collections import defaultdict

import numpy as np
from numpy.random import Generator

from ..data.store import Utterance
from ..labels.lexicon import KINDRED_LANGUAGES

# The share of scenes for each group of recordings. A recording belongs to the first of its keys that is here.
_SHARES = {
    "vocoded held_vowel": 4.0,
    "vocoded refiltered_vowel": 4.0,
    "vocoded": 7.5,
    "espeak": 2.0,
    "singing": 0.4,
    "emodb": 2.0,
    "speechocean762": 3.0,
    "arctic": 1.5,
    "librispeech": 30.0,
    "en": 23.0,
    "es common-voice": 2.0,
    "es asterisk": 1.5,
    "es": 1.8,
    "eu common-voice": 2.4,
    "eu": 0.4,
    "gcompris": 1.2,
    "asterisk": 2.0,
    **dict.fromkeys(("fr", "de", "it", "pt"), 0.9),
    "kindred": 5.0,
    "other": 3.5,
    **{"aah": 0.7, "eh": 0.7, "eee": 1.2, "ooh": 0.4, "hum": 0.5},
    **{"scream": 1.0, "cry": 0.8, "laugh": 0.6, "breath": 1.2, "cough": 0.2},
}
# A recording counts once for each scene's worth of frames in it.
LONGEST_SCENE = 700


def _group(utterance: Utterance) -> str:
    language, corpus = utterance.language, utterance.corpus
    keys = [f"{language} {corpus}", f"{corpus} {utterance.kind}", corpus, language, utterance.kind]
    if corpus == "gcompris":
        keys.insert(0, language if language in ("es", "eu") else corpus)
    return next((key for key in keys if key in _SHARES), "kindred" if language in KINDRED_LANGUAGES else "other")


class Mixture:
    """Of the recordings that are labelled and not held out."""

    def __init__(self, utterances: list[Utterance]) -> None:
        groups = defaultdict(list)
        for utterance in utterances:
            if not utterance.held_out and utterance.targets[0].any():
                groups[_group(utterance)].append(utterance)
        self._utterances = [utterance for group in groups.values() for utterance in group]
        odds = []
        for name, group in groups.items():
            lengths = np.maximum([len(utterance.labels) / LONGEST_SCENE for utterance in group], 1)
            odds.append(_SHARES[name] * lengths / lengths.sum())
        self._cumulative_odds = np.concatenate(odds).cumsum()

    def draw(self, rng: Generator) -> Utterance:
        return self._utterances[np.searchsorted(self._cumulative_odds, rng.random() * self._cumulative_odds[-1])]
