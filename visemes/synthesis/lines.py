"""Synthesizes a script sentence by sentence, and puts the sentences on one clock."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, groupby, islice, pairwise
from statistics import median_low
from typing import NamedTuple

import numpy as np

from ..animation.track import Mark, PhoneSpan, WordSpan
from ..phonetics.phones import PHONE_INDEX, PHONES, VOWELS
from ..text import Lexicon
from ..util.arrays import Floats
from .engines.synthesizer import Synthesizer, Utterance, per_phone, phones_of
from .prosody.acting import acted, pause_stretch
from .prosody.emotions import Emotion
from .prosody.loudness import levelled
from .prosody.pauses import faded, with_pause
from .prosody.settings import EMPHASIS_DECIBELS, Prosody
from .script import EMOTION, Cue, Gap, Script
from .sentences import Sentence, sentences
from .timing.edges import fitted_to_pauses

# The mouth prepares a sentence in the silence before it. The silence after it outlasts the engine's delay.
_SILENCE_BEFORE, _SILENCE_AFTER = 0.15, 0.36
# The shortest that those silences get at a high speed.
_LEAST_BEFORE, _LEAST_AFTER = 0.08, 0.24


class TimedSentence(NamedTuple):
    """A sentence with the silence around it. Times count from the start of the whole text.

    `emotions` has the time of each change, and the text's first word counts as one.
    """

    samples: Floats
    phones: list[PhoneSpan]
    words: list[WordSpan]
    marks: list[Mark]
    emotions: list[tuple[float, Emotion]]


def lines(script: Script, voice: Synthesizer, lexicon: Lexicon | None, seed: int) -> Iterator[TimedSentence]:
    """Every token is among the words, but for markup, labels and directions. One with nothing to say takes no time."""
    tokens, rate = [word.text for word in script.words], voice.sample_rate
    parts = list(sentences(script.words, voice, lexicon, script.directions))
    rng = np.random.default_rng(abs(seed))
    samples_before, tokens_done, spoken_until, emotion_so_far = 0, 0, 0.0, None
    for index, sentence in enumerate(parts):
        is_last = index + 1 == len(parts)
        prosody = [script.directions[number].prosody for number in sentence.tokens]
        gaps = [*sentence.gaps[:-1], sentence.gaps[-1] + (script.end if is_last else Gap())]
        said = _performed(sentence, prosody, voice, rng)
        lead = _silence_before(prosody[0], gaps[0], passed=samples_before / rate - spoken_until)
        samples, before = _with_silence(said, rate, lead, _silence_after(prosody[-1], gaps[-1], is_last=is_last))

        origin = (samples_before + before) / rate
        phones = [
            PhoneSpan(round(origin + start, 3), round(origin + end, 3), phone, PHONES[PHONE_INDEX[phone]].viseme)
            for phone, (start, end) in zip(phones_of(sentence.words), said.times, strict=True)
        ]
        starts, spoken_until = [phones[first].start for first in _first_phones(sentence)], phones[-1].end
        emotions = []
        for start, word in zip(starts, prosody, strict=True):
            if word.emotion != emotion_so_far:
                emotions.append((start, emotion_so_far := word.emotion))
        cues = _cues(sentence, gaps, phones, is_first=not index, is_last=is_last)
        # The emotion with which a text starts is no change.
        cues += [(time, Cue(EMOTION, emotion.name)) for time, emotion in emotions[not index :]]
        marks = [Mark(round(time, 3), round(time, 3), *cue) for time, cue in sorted(cues, key=lambda cue: cue[0])]

        upto = len(tokens) if is_last else max(parts[index + 1].tokens[0], sentence.tokens[-1] + 1)
        words = list(_words(sentence, phones, tokens, range(tokens_done, upto)))
        samples_before, tokens_done = samples_before + len(samples), upto
        yield TimedSentence(samples, _joined(sentence, phones), words, marks, emotions)


def _performed(sentence: Sentence, prosody: list[Prosody], voice: Synthesizer, rng: np.random.Generator) -> Utterance:
    """The voice says the sentence whole, at the speed of most of it. The rest is done to its sound."""
    words, rate = sentence.words, voice.sample_rate
    of_phones = per_phone(words, prosody)
    speed = float(np.clip(median_low(phone.rate for phone in of_phones), *voice._SPEEDS))
    samples, times = voice._speak(words, rng, speed)
    said = Utterance(samples, fitted_to_pauses(words, times, samples, rate))
    said = acted(words, said, rate, [word._replace(rate=word.rate / speed) for word in prosody])
    for first, gap in zip(_first_phones(sentence)[1:], sentence.gaps[1:], strict=False):
        if gap.seconds:
            said = with_pause(said, rate, first, gap.seconds)
    gains = [phone.gain * 10 ** (EMPHASIS_DECIBELS * phone.emphasis / 20) for phone in of_phones]
    return Utterance(levelled(said, rate, gains), said.times)


def _silence_before(word: Prosody, gap: Gap, *, passed: float) -> float:
    """`passed` is the seconds of silence that the sentence before has left."""
    return max(_SILENCE_BEFORE / max(word.rate, 1) if gap.seconds is None else gap.seconds - passed, _LEAST_BEFORE)


def _silence_after(word: Prosody, gap: Gap, *, is_last: bool) -> float:
    """Most of a break between sentences comes here, so that it plays while the next sentence is being made."""
    if gap.seconds is None:
        return max(_SILENCE_AFTER * max(pause_stretch(word.emotion), 1) / word.rate, _LEAST_AFTER)
    return gap.seconds + _LEAST_AFTER if is_last else max(gap.seconds - _SILENCE_BEFORE, _LEAST_AFTER)


def _with_silence(said: Utterance, rate: int, lead: float, tail: float) -> tuple[Floats, int]:
    """The samples with so many seconds around their phones, and how many samples later the sound now starts."""
    before = round((lead - said.times[0][0]) * rate)
    after = round((said.times[-1][1] + tail) * rate) - len(said.samples)
    kept = faded(said.samples[max(-before, 0) : len(said.samples) + min(after, 0)], rate)
    return np.pad(kept, (max(before, 0), max(after, 0))), before


def _first_phones(sentence: Sentence) -> list[int]:
    return list(accumulate((len(word.pronunciation.phones) for word in sentence.words[:-1]), initial=0))


def _cues(
    sentence: Sentence, gaps: list[Gap], phones: list[PhoneSpan], *, is_first: bool, is_last: bool
) -> list[tuple[float, Cue]]:
    """Between two sentences, a cue before the break belongs to the first, and one after it to the second."""
    cues = gaps[0].early_cues(0) if is_first else []
    bounds = pairwise([*_first_phones(sentence), len(phones)])
    for (before, after), (first, end) in zip(pairwise(gaps), bounds, strict=True):
        cues += before.late_cues(phones[first].start) + after.early_cues(phones[end - 1].end)
    return cues + gaps[-1].late_cues(phones[-1].end + (gaps[-1].seconds or 0)) if is_last else cues


def _words(sentence: Sentence, phones: list[PhoneSpan], tokens: list[str], numbers: range) -> Iterator[WordSpan]:
    owners = per_phone(sentence.words, sentence.tokens)
    owned = groupby(zip(owners, phones, strict=True), key=lambda pair: pair[0])
    spans = {number: [span for _, span in pairs] for number, pairs in owned}
    end = phones[0].start
    for number in numbers:
        start, end = (spans[number][0].start, spans[number][-1].end) if number in spans else (end, end)
        yield WordSpan(start, end, tokens[number])


def _joined(sentence: Sentence, phones: list[PhoneSpan]) -> list[PhoneSpan]:
    """The repeats that hold a consonant are one phone."""
    spans, joined = iter(phones), []
    for word in sentence.words:
        is_held = VOWELS.isdisjoint(word.pronunciation.phones)
        for _, run in groupby(islice(spans, len(word.pronunciation.phones)), key=lambda span: span.phone):
            repeats = list(run)
            joined += [replace(repeats[0], end=repeats[-1].end)] if is_held else repeats
    return joined
