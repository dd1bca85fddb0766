"""Which syllable of each word was stressed. assets/recipes/delivery fits the network that hears it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...alignment import AlignedWord
from ...phonetics.durations import TYPICAL_FRAMES
from ...phonetics.phones import PHONES, Manner
from ...util.arrays import Floats
from ..scoring.calibration import HIGHEST
from .spelling import shown, written_syllables
from .syllables import Syllables
from .targets import Target
from .weights import weights

# By how much log odds another syllable must lead the right one for the stress to be "unsure", and to be "wrong".
# Spanish stress is harder to detect.
_LEADS = {"en": (0.25, 1.5), "es": (1.5, 2.5)}
# The word's highest score at those two leads, and at a lead that is _CLEAR_LEAD beyond the second.
_UNSURE_SCORE, _WRONG_SCORE, _CLEARLY_WRONG_SCORE, _CLEAR_LEAD = 7.9, 6.5, 5.0, 4.0
# In frames. Vowels further apart than this are not heard as neighbours.
_PAUSE = 35
# Open vowels are louder and longer than close ones, with or without stress.
_OPENNESS = dict.fromkeys(("i", "u", "ɪ", "ʊ"), -1) | dict.fromkeys(("a", "ɑ", "æ", "ɔ", "aɪ", "aʊ"), 1)
_VOWELS = np.array([_OPENNESS.get(phone.symbol, 0) for phone in PHONES])
# The last row is for no phone.
_SONORITY = np.array([*(phone.manner.value / Manner.VOWEL.value for phone in PHONES), 0])


@dataclass(frozen=True, slots=True, kw_only=True)
class WordStress:
    """`expected` and `heard` index `syllables`. They are equal if the stress was right. `heard` is None if unsure."""

    syllables: list[str]
    expected: int
    heard: int | None

    @property
    def is_wrong(self) -> bool:
        return self.heard not in (None, self.expected)

    def shown(self, syllable: int) -> str:
        """The word with the stress on that syllable, as in "ho-TEL"."""
        return shown(self.syllables, syllable)


def stresses(
    words: Sequence[AlignedWord], syllables: Syllables, targets: Sequence[dict[int, Target]], lang: str
) -> dict[int, tuple[WordStress, float]]:
    """By the word's index: what was heard, and the most that the word can then score."""
    if not (judged := list(judged_words(syllables, targets))):
        return {}
    odds, (unsure_from, wrong_from), found = prominence(features_of(syllables, lang)), _LEADS[lang], {}
    for index, rows, target in judged:
        right = max(target.accepted, key=lambda place: odds[rows][place])
        wrong = max(set(range(target.count)) - target.accepted, key=lambda place: odds[rows][place])
        lead = float(odds[rows][wrong] - odds[rows][right])
        heard = wrong if lead > wrong_from else right if lead < 0 else None
        ceiling = HIGHEST if lead < unsure_from else _UNSURE_SCORE
        if heard == wrong:
            ceiling = round(
                float(np.interp(lead - wrong_from, (0, _CLEAR_LEAD), (_WRONG_SCORE, _CLEARLY_WRONG_SCORE))), 2
            )
        said = words[index].said
        assert said
        written = written_syllables(words[index].token.shown, [PHONES[phone].symbol for phone in said.phones], lang)
        expected = right if heard == right else target.expected
        found[index] = WordStress(syllables=written, expected=expected, heard=heard), ceiling
    return found


def judged_words(syllables: Syllables, targets: Sequence[dict[int, Target]]) -> Iterator[tuple[int, slice, Target]]:
    """Each word that has a stress to judge: its index, the rows of its syllables, and its target."""
    found = np.unique(syllables.word, return_index=True, return_counts=True)
    for index, first, count in np.column_stack(found).tolist():
        if target := targets[index].get(count):
            yield index, slice(first, first + count), target


def prominence(features: Floats) -> Floats:
    """The log odds that each syllable is the stressed one, up to a constant for each word."""
    network = weights("stress")
    hidden = np.maximum(features @ network["hidden"] + network["hidden_bias"], 0)
    found: Floats = hidden @ network["output"]
    return found


def features_of(syllables: Syllables, lang: str) -> Floats:
    """(syllables, columns). The word's identity is left out, or the network would learn the dictionary's stress."""
    word, (starts, ends) = syllables.word, syllables.times.T
    glides = np.diff(syllables.pitch)
    own = np.column_stack(
        (
            syllables.stretch.clip(-1.5, 1.5) * 2,
            (syllables.level - np.median(syllables.level[:, 0])).clip(-25, 12) / 5,
            (syllables.spectrum - syllables.spectrum.mean(0)) * 4,
            np.sqrt(syllables.reduced.clip(0)) * 2 * (lang == "en"),
            np.arcsinh(np.column_stack((syllables.pitch, glides * 2)) / 2),
            syllables.voiced * 2 - 2,
            _VOWELS[syllables.vowel],
            np.log(TYPICAL_FRAMES[syllables.vowel].clip(8) / 10) * 3,
        )
    )
    _, firsts, rows, counts = np.unique(word, return_index=True, return_inverse=True, return_counts=True)
    in_word = own - (np.add.reduceat(own, firsts) / counts[:, None])[rows]
    same_word = word[1:] == word[:-1]
    joined = same_word | (starts[1:] - ends[:-1] < _PAUSE * np.exp(max(syllables.pace, 0)))
    steps = np.diff(own, axis=0) * joined[:, None]
    follows, precedes = np.append(False, joined), np.append(joined, False)
    columns = (
        own / 2,
        in_word,
        np.pad(steps, ((1, 0), (0, 0))) / 2,
        np.pad(steps, ((0, 1), (0, 0))) / 2,
        _SONORITY[syllables.neighbours],
        syllables.neighbours < 0,
        np.append(False, same_word),
        np.append(same_word, False),
        follows,
        precedes,
        follows[firsts][rows],
        precedes[firsts + counts - 1][rows],
        np.full(len(word), lang == "en"),
    )
    return np.column_stack(columns).astype(np.float32)
