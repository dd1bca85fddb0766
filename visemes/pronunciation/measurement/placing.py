"""Forced alignment for scoring, which places the words of the text even when they are badly pronounced."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...alignment import AlignedWord, Evidence, Token
from ...alignment.search.passage import align_passage
from ...alignment.search.scores import frame_scores
from ...alignment.validation.marks import scripted_frames, speech_frames
from ...alignment.words import VERBATIM_DEPARTURE_COST, place_words, refined_words, skipped_phones
from ...util.arrays import Floats
from ...util.timing import FPS

DIGITAL_SILENCE_DB = -100
# A recording that has speech this near one of its ends may have been cut there.
_NEAR_EDGE_FRAMES = 15
_LONGEST_CUT = 30 * FPS
# Unused speech with fewer frames than this for each skipped phone is too short to be those words.
_FEWEST_FRAMES_A_PHONE = 3


def place_text(evidence: Evidence, tokens: Sequence[Token], lang: str) -> list[AlignedWord]:
    """A word is skipped only if no speech remains for it. False starts and speech outside the text are ignored."""
    words = place_words(evidence, tokens, lang=lang)
    skipped = skipped_phones(words)
    unused = speech_frames(evidence) & ~scripted_frames(words, len(evidence))
    if skipped and unused.sum() >= _FEWEST_FRAMES_A_PHONE * skipped:
        first, end = _recorded(evidence, tokens, lang)
        forced = place_words(evidence, tokens[first:end], lang=lang, verbatim=True)
        words = [*map(AlignedWord, tokens[:first]), *forced, *map(AlignedWord, tokens[end:])]
    return refined_words(evidence, words) if any(word.said for word in words) else words


def margins(evidence: Evidence) -> tuple[int, int]:
    """The frames before the first speech and after the last. Digital silence is padding, and does not count."""
    sounding = evidence.level > DIGITAL_SILENCE_DB
    speech = np.flatnonzero(speech_frames(evidence) & sounding)
    if not len(speech):
        return len(evidence), len(evidence)
    return int(sounding[: speech[0]].sum()), int(sounding[speech[-1] + 1 :].sum())


def _recorded(evidence: Evidence, tokens: Sequence[Token], lang: str) -> tuple[int, int]:
    """The first token that the recording holds and the one after its last, if it starts or stops in mid-speech."""
    first, end = 0, len(tokens)
    before, after = margins(evidence)
    if min(before, after) < _NEAR_EDGE_FRAMES and len(evidence) <= _LONGEST_CUT:
        scores = frame_scores(evidence, lang)
        if after < _NEAR_EDGE_FRAMES:
            end = _reached(scores, tokens)
        if before < _NEAR_EDGE_FRAMES:
            first = end - _reached(scores[::-1].copy(), [_backwards(token) for token in tokens[:end][::-1]])
    return first, end


def _reached(scores: Floats, tokens: Sequence[Token]) -> int:
    said = align_passage(scores, tokens, departure_cost=VERBATIM_DEPARTURE_COST, open_end=True)
    return said[-1].index + 1 if said else len(tokens)


def _backwards(token: Token) -> Token:
    return replace(token, variants=tuple(replace(way, phones=way.phones[::-1]) for way in token.variants))
