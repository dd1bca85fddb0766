"""Transcribes a voice while it speaks. A word is given once, when it is unlikely to change, and is never taken back.

The policy is LocalAgreement (Liu, Spanakis and Niehues, 2020), with the words already given as a forced prefix.
"""

import os
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np
from numpy.typing import ArrayLike

from ..animation.track import WordSpan
from ..audio.analysis.speech_detector import CONTINUES, WINDOW, WINDOW_SECONDS, SpeechDetector, speech_spans
from ..audio.repair import SampleRepair
from ..audio.resampling import Resampler
from ..util.arrays import Floats
from ..util.checks import checked_samples
from ..util.timing import SAMPLE_RATE, STEP
from .hallucinations import is_hallucinated, without_credits
from .languages import LANGUAGE_BONUS, wanted_languages
from .names import letters, names_hint, respelled
from .sentences import SENTENCE_END, capitalised
from .whisper import Decoded, Encoded, fetch_whisper, shared_whisper

# Times are seconds. Speech is decoded this often, and once more at a pause.
_INTERVAL, _PAUSE = 1.3, 0.7
_MARGIN = 0.25
# A word with this much sound after it is given even if two passes disagree on it, which bounds the delay.
_ENOUGH_AFTER = 2.5
# A longer window is cut back to its last few words. Whisper is faster on a short one, and needs some context.
_LONG_WINDOW, _KEPT_WORDS = 6.0, 4
_LONGEST_WINDOW = 14.0
# Whisper was trained on padded sound, and repeats itself without some.
_LEAST_ENCODED, _PADDING = 10.0, 4.0
# The words before the window keep capitals and punctuation going. Given a whole sentence, Whisper may copy it.
_CONTEXT_WORDS, _AFTER_SENTENCE = 12, 3
# With this much speech after its last word, Whisper has stopped early.
_MOST_UNREAD = 1.0
_LONGEST_REPEAT = 4
_SHORTEST_WORD, _USUAL_WORD, _LONGEST_WORD = 0.02, 0.3, 2.0


class LiveTranscriber:
    """`model` is a Whisper as `fetch_whisper` takes it. Those that name the same one share its memory.

    With several languages, each sentence is given the likeliest. `names` are spellings to favour.
    """

    def __init__(
        self,
        model: str | os.PathLike[str],
        sample_rate: int,
        *,
        lang: str | Sequence[str] = "en",
        names: Sequence[str] = (),
        threads: int = 1,
    ) -> None:
        self._resampler, self._repair = Resampler(sample_rate), SampleRepair()
        self._sample_rate = sample_rate
        self._whisper = shared_whisper(fetch_whisper(model), threads)
        self._languages = wanted_languages(lang, self._whisper.languages) or self._whisper.languages
        self.names = names
        self._detector = SpeechDetector()
        self._unresampled = self._window = self._speech = np.zeros(0, np.float32)
        # The window's start, in the detector's steps.
        self._offset = 0
        self._lang = self._languages[0]
        self._earlier: list[str] = []
        self._given: list[WordSpan] = []
        self._guess: list[str] = []
        self._decoded_to = self._given_to = 0.0

    @property
    def pending_since(self) -> float | None:
        """When the speech began whose words are still to come, or None if there is none."""
        spans = speech_spans(self._speech, pause=_PAUSE, shortest=0)
        return max(self._start + spans[0][0], self._given_to) if spans else None

    def push(self, samples: ArrayLike) -> list[WordSpan]:
        """The words that have become certain, timed from the stream's start. It may take a second to return."""
        self._take(checked_samples(samples))
        return self._advance(is_ending=False)

    def flush(self, samples: ArrayLike = ()) -> list[WordSpan]:
        """Ends the utterance after these samples, and gives its last words. The stream may go on."""
        self._take(checked_samples(samples))
        words = self._advance(is_ending=True)
        self.skip()
        return words

    def skip(self) -> None:
        """Gives up the speech whose words are still to come, as when the caller has fallen behind."""
        self._end_utterance(len(self._speech) * WINDOW_SECONDS)

    @property
    def time(self) -> float:
        """The stream's clock, at its newest sample."""
        return self._start + len(self._window) / SAMPLE_RATE + len(self._unresampled) / self._sample_rate

    @property
    def _start(self) -> float:
        return self._offset * WINDOW_SECONDS

    def _take(self, samples: Floats) -> None:
        waiting = np.concatenate((self._unresampled, self._repair(samples)))
        steps = len(waiting) * SAMPLE_RATE // (self._sample_rate * STEP)
        while steps and self._resampler.needed(steps) > len(waiting):
            steps -= 1
        if steps:
            used, waiting = np.split(waiting, [self._resampler.needed(steps)])
            sound = self._resampler.push(used, steps)
            self._window = np.concatenate((self._window, sound))
            self._speech = np.concatenate((self._speech, self._detector.push(sound)))
        self._unresampled = waiting

    def _drop(self, seconds: float) -> None:
        """From the window's start. The words in that part become context."""
        count = min(max(int(seconds / WINDOW_SECONDS + 1e-6), 0), len(self._speech))
        self._window, self._speech = self._window[count * WINDOW :], self._speech[count:]
        self._offset += count
        self._retire(sum(word.start + word.end < 2 * self._start for word in self._given))

    def _retire(self, count: int) -> None:
        for word in self._given[:count]:
            kept = _AFTER_SENTENCE if SENTENCE_END.search(word.word) else _CONTEXT_WORDS
            self._earlier = [*self._earlier, word.word][-kept:]
        del self._given[:count]

    def _end_utterance(self, seconds: float) -> None:
        self._retire(len(self._given))
        self._drop(seconds)
        self._guess, self._decoded_to = [], self._start

    def _advance(self, *, is_ending: bool) -> list[WordSpan]:
        words: list[WordSpan] = []
        while spans := speech_spans(self._speech, pause=_PAUSE):
            (start, end), length = spans[0], len(self._speech) * WINDOW_SECONDS
            if not self._given and start > _MARGIN + WINDOW_SECONDS:
                self._drop(start - _MARGIN)
            elif end > _LONGEST_WINDOW:
                words += self._decode(_LONGEST_WINDOW, is_last=False)
            elif is_ending or length - end >= _PAUSE:
                words += self._decode(min(end + _MARGIN, length), is_last=True)
            # In what may be a pause, it is cheaper to wait for its end.
            elif length - end < _MARGIN and self._start + length - max(self._decoded_to, self._start) >= _INTERVAL:
                words += self._decode(length, is_last=False)
            else:
                return words
        self._drop(len(self._speech) * WINDOW_SECONDS - _PAUSE)
        return words

    def _decode(self, seconds: float, *, is_last: bool) -> list[WordSpan]:
        """Gives the certain words among the window's first `seconds`, and drops the sound that is done with."""
        new, self._decoded_to = self._hypothesis(seconds), self._start + seconds
        if (stop := self._early_stop([*self._given, *new], seconds)) or is_last:
            words = self._commit(new)
            self._end_utterance(stop or seconds)
            return words
        keys = [letters(word.word) for word in new]
        agreed = sum(takewhile(bool, map(str.__eq__, keys, self._guess)))
        old = sum(word.end < self._decoded_to - _ENOUGH_AFTER for word in new)
        # The last word may be cut short, and its punctuation depends on the next.
        count = max(min(max(agreed, old), len(new) - 1), 0)
        words, self._guess, start = self._commit(new[:count]), keys[count:], self._start
        self._drop(self._cut(seconds))
        if seconds >= _LONGEST_WINDOW:
            self._drop(start + _LONG_WINDOW - self._start)
        return words

    def _hypothesis(self, seconds: float) -> list[WordSpan]:
        whisper, sound = self._whisper, self._window[: round(seconds * SAMPLE_RATE)]
        encoded = whisper.encode(sound, seconds=max(_LEAST_ENCODED, seconds + _PADDING))
        if len(self._languages) > 1 and not self._given:
            shares = whisper.language_probabilities(encoded, self._languages)
            lang = max(shares, key=lambda code: np.log(shares[code]) + LANGUAGE_BONUS.get(code, 0))
            if lang != self._lang:
                self._lang, self._earlier = lang, []
        prefix = " ".join(word.word for word in self._given)
        context = " ".join([names_hint(self.names), *self._earlier]).strip()
        decoded = whisper.decode(encoded, self._lang, context=context, prefix=prefix, beams=1)
        # Context can make Whisper say one word over and over, above all a listed name.
        if context and _repeats([*self._earlier, *decoded.text.split()], since=len(self._earlier) + len(self._given)):
            decoded = whisper.decode(encoded, self._lang, prefix=prefix, beams=1)
        return [] if is_hallucinated(decoded) else self._new_words(encoded, decoded)

    def _commit(self, new: list[WordSpan]) -> list[WordSpan]:
        words = []
        for word in new:
            start = max(word.start, self._given_to)
            self._given_to = max(word.end, start + _SHORTEST_WORD)
            text = respelled(word.word, names_hint(self.names))
            if not self._given and (not self._earlier or SENTENCE_END.search(self._earlier[-1])):
                text = capitalised(text)
            self._given.append(replace(word, start=start, end=self._given_to, word=text))
            words.append(self._given[-1])
        return words

    def _early_stop(self, words: list[WordSpan], seconds: float) -> float | None:
        """Whisper often stops at a sentence's end, above all if another voice follows. This is where it did."""
        if not words or not SENTENCE_END.search(words[-1].word):
            return None
        end = words[-1].end - self._start
        unread = self._speech[round(max(end, 0) / WINDOW_SECONDS) : round(seconds / WINDOW_SECONDS)]
        if np.count_nonzero(unread >= CONTINUES) * WINDOW_SECONDS < _MOST_UNREAD:
            return None
        return max(self._pause_near(end) or end, _MARGIN)

    def _cut(self, seconds: float) -> float:
        """After a sentence that a pause follows. Else, in a long window, before its last few given words."""
        for word in reversed(self._given):
            if SENTENCE_END.search(word.word) and (pause := self._pause_near(word.end - self._start)):
                self._retire(self._given.index(word) + 1)
                return pause
        if seconds <= _LONG_WINDOW:
            return 0
        starts = [word.start - self._start for word in self._given[1 : 1 - _KEPT_WORDS]][-2 * _KEPT_WORDS :]
        return next(filter(None, map(self._pause_near, reversed(starts))), starts[-1] if starts else 0)

    def _pause_near(self, seconds: float) -> float | None:
        """The middle of the silence within a word's timing error of that place."""
        first = max(round((seconds - _MARGIN) / WINDOW_SECONDS), 0)
        quiet = np.flatnonzero(self._speech[first : round((seconds + 2 * _MARGIN) / WINDOW_SECONDS)] < CONTINUES)
        return (first + int(quiet[len(quiet) // 2])) * WINDOW_SECONDS if len(quiet) else None

    def _new_words(self, encoded: Encoded, decoded: Decoded) -> list[WordSpan]:
        """Those after the prefix. Whisper's own pieces may be parts of words, so they are matched by their letters."""
        texts, known = decoded.text.split()[: len(without_credits(decoded.text).split())], len(self._given)
        pieces = self._whisper.words(encoded, self._lang, decoded.tokens) if len(texts) > known else []
        ends = np.cumsum([len("".join(piece.word.split())) for piece in pieces])
        at, words = sum(map(len, texts[:known])), []
        for text in texts[known:] if pieces else ():
            first, last = np.searchsorted(ends, [at, at + len(text) - 1], side="right").clip(max=len(pieces) - 1)
            at += len(text)
            if letters(text):
                start, end = self._within_speech(pieces[first].start, pieces[last].end)
                words.append(WordSpan(self._start + start, self._start + end, text, None, self._lang))
        return words

    def _within_speech(self, start: float, end: float) -> tuple[float, float]:
        """Attention gives each pause to a word beside it."""
        first = int(start / WINDOW_SECONDS)
        spans = speech_spans(self._speech[first : int(end / WINDOW_SECONDS) + 1], pause=0.15, shortest=0)
        if not spans:
            return start, end
        since, until = max(spans, key=lambda span: min(span[1] - span[0], _USUAL_WORD))
        start = max(start, first * WINDOW_SECONDS + since)
        return start, min(end, first * WINDOW_SECONDS + until, start + _LONGEST_WORD)


def _repeats(words: list[str], *, since: int) -> bool:
    """Whether a few words, from that place on, are the same as those just before them."""
    keys = list(map(letters, words))
    places = ((at, size) for at in range(since, len(keys)) for size in range(1, min(at, _LONGEST_REPEAT) + 1))
    return any(keys[at - size : at] == keys[at : at + size] for at, size in places)
