"""Whether a script belongs to a recording."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...util.timing import FPS
from ..evidence import Evidence
from ..script.tokens import Token
from ..search.graph import GARBAGE
from ..search.scores import frame_scores
from ..words import AlignedWord, place_words
from .marks import scripted_frames, speech_frames

_FRAMES_AT_ONCE = 60 * FPS
_LONGEST_RETRIED = 60 * FPS
_FEWEST_SPEECH_FRAMES = 20

# Limits of the misfit, which is the script's score over the garbage model's. Above 1, the garbage model fits better.
_GOOD, _DOUBTFUL, _WORST = 0.65, 0.8, 1.1
# Shares of the speech, and of the script, that were matched.
_MOST, _HALF = 0.75, 0.5
# Matched frames, each weighted by how well it fits. Another sentence may share a word or two with the script.
_SOME_MATCH, _MUCH_MATCH = 30, 120
_CONCLUSIVE_PHONES = 80


@dataclass(frozen=True)
class Fit:
    speech: int  # frames
    matched: int  # those of them that lie in words of the script
    share_said: float  # of the script's phones
    longest_run: int  # phones said without a skip
    misfit: float

    @property
    def is_silent(self) -> bool:
        return self.speech < _FEWEST_SPEECH_FRAMES and not self.matched

    @property
    def is_credible(self) -> bool:
        """The less of the recording and the script that match, the better they must match."""
        least, most = sorted((self.matched / max(self.speech, 1), self.share_said))
        evidence_frames = self.matched * (1 - self.misfit)
        return (
            (least >= _MOST and self.misfit <= _WORST)
            or (most >= _MOST and self.misfit <= _GOOD and evidence_frames >= _SOME_MATCH)
            or ((most >= _HALF or self.longest_run >= _CONCLUSIVE_PHONES) and evidence_frames >= _MUCH_MATCH)
        )

    @property
    def is_doubtful(self) -> bool:
        return not self.is_credible or self.misfit > _DOUBTFUL


def place_and_check(
    evidence: Evidence, tokens: Sequence[Token], lang: str, *, verbatim: bool = False
) -> tuple[list[AlignedWord], Fit]:
    """The words, with unrefined boundaries, and how well they fit.

    A strong accent can make a whole sentence seem to lie outside the script. So if a short recording fits badly, it is
    aligned again verbatim.
    """
    words = place_words(evidence, tokens, lang=lang, verbatim=verbatim)
    fit = _fit(evidence, words, lang)
    if not (verbatim or fit.is_credible) and len(evidence) <= _LONGEST_RETRIED:
        forced = place_words(evidence, tokens, lang=lang, verbatim=True)
        if (forced_fit := _fit(evidence, forced, lang)).is_credible:
            return forced, forced_fit
    return words, fit


def _fit(evidence: Evidence, words: Sequence[AlignedWord], lang: str) -> Fit:
    speech, scripted = speech_frames(evidence), scripted_frames(words, len(evidence))
    labels = np.zeros(len(evidence), np.intp)
    written = said = run = longest_run = 0
    for word in words:
        phones = len(word.token.usual_phones)
        heard = phones if word.said else 0
        written, said, run = written + phones, said + heard, run + heard if heard == phones else 0
        longest_run = max(longest_run, run)
        for number, phone in enumerate(word.said.phones if word.said else ()):
            labels[word.frames(number)] = phone
    own, garbage = 0.0, -1.0
    for start in range(0, len(evidence), _FRAMES_AT_ONCE):
        part = slice(start, start + _FRAMES_AT_ONCE)
        scores, frames = frame_scores(evidence[part], lang), np.flatnonzero(scripted[part])
        own += scores[frames, labels[part][frames]].sum()
        garbage += scores[frames, GARBAGE].sum()
    return Fit(int(speech.sum()), int((speech & scripted).sum()), said / written, longest_run, float(own / garbage))
