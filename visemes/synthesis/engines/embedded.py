"""The voice that needs no download: eSpeak NG, told which phonemes to say."""

import ctypes
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import pairwise
from typing import Any

import numpy as np

from ...phonetics.phones import PHONES, Manner
from ...text import espeak, ipa
from ...text.accents import BRITISH, LATIN_AMERICAN, checked_accent
from ...util.arrays import Floats
from ..timing.edges import CLOSURE_SECONDS, STOPS
from .mnemonics import mnemonics
from .synthesizer import Synthesizer, Utterance, WordToSay, phones_of

# The default character is a woman. The other women's voices have an echo, which fills the closures of stops.
_VARIANT = "f1"
_ACCENTS = {BRITISH: "en", LATIN_AMERICAN: "es-419"}
_WORDS_A_MINUTE = 160
_RATE_PARAMETER, _PHONEME_EVENT, _PHONEME_INPUT = 1, 7, 0x100

_MANNER = {phone.symbol: phone.manner for phone in PHONES}
_INAUDIBLE = 1e-3
# A vowel's event comes after its glide from the consonant before it, which is heard as part of the vowel.
_VOWEL_LEAD = {Manner.NASAL: 0.03, Manner.LIQUID: 0.025, Manner.GLIDE: 0.015}


class _Event(ctypes.Structure):
    _fields_ = (
        ("type", ctypes.c_int),
        ("message", ctypes.c_uint),
        ("text_position", ctypes.c_int),
        ("length", ctypes.c_int),
        ("milliseconds", ctypes.c_int),
        ("sample", ctypes.c_int),
        ("user_data", ctypes.c_void_p),
        ("name", ctypes.c_char * 8),
    )


_Callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.POINTER(_Event))


class EmbeddedVoice(Synthesizer):
    """Works offline, in every language, and sounds like a robot."""

    _SPEEDS = (0.5, 2.0)

    def __init__(self, lang: str = "en", accent: str | None = None) -> None:
        self.lang, self._accent = lang, _ACCENTS.get(checked_accent(accent, lang) or "") or espeak.voice_for(lang)
        self._name = f"{self._accent}+{_VARIANT}"
        with espeak.engine(self._name) as library:
            self.sample_rate = library.espeak_ng_GetSampleRate()

    def _speak(self, words: Sequence[WordToSay], rng: np.random.Generator, speed: float = 1) -> Utterance:
        samples, events = self._synthesize(mnemonics(words, self.lang), speed)
        heard = list(_timed_phones(events, len(samples) / self.sample_rate, self.lang))
        phones = phones_of(words)
        return Utterance(samples, _as_heard(phones, _matched(phones, heard), samples, self.sample_rate))

    def _synthesize(self, text: str, speed: float = 1) -> tuple[Floats, list[tuple[str, float]]]:
        sound = bytearray()
        events: list[tuple[str, float]] = []

        def receive(samples: int, count: int, news: Any) -> int:
            sound.extend(ctypes.string_at(samples, 2 * count) if count > 0 else b"")
            for event in news:
                if not event.type:
                    break
                if event.type == _PHONEME_EVENT:
                    events.append((event.name.decode(errors="ignore"), event.sample / self.sample_rate))
            return 0

        callback, data = _Callback(receive), text.encode()
        with espeak.engine(self._name) as library:
            library.espeak_SetSynthCallback(callback)
            library.espeak_SetParameter(_RATE_PARAMETER, round(_WORDS_A_MINUTE * speed), 0)
            size = ctypes.c_size_t(len(data) + 1)
            library.espeak_Synth(data, size, 0, 1, 0, espeak.UTF8 | _PHONEME_INPUT, None, None)
        return np.frombuffer(sound, np.int16).astype(np.float32) / np.float32(32768), events


def _timed_phones(events: list[tuple[str, float]], end: float, lang: str) -> Iterator[tuple[str, float, float]]:
    for (name, start), (_, stop) in pairwise([*events, ("", end)]):
        phones = [phone for phone, _ in ipa.nearest_sounds(name, lang)]
        yield from ((phone, *span) for phone, span in zip(phones, _shared(start, stop, len(phones)), strict=True))


def _matched(phones: list[str], heard: list[tuple[str, float, float]]) -> list[tuple[float, float]]:
    """eSpeak NG adds, drops and changes a few phonemes in connected speech."""
    times: list[tuple[float, float]] = []
    matcher = SequenceMatcher(None, phones, [phone for phone, _, _ in heard], autojunk=False)
    for _, first, last, heard_first, heard_last in matcher.get_opcodes():
        spans = [(start, end) for _, start, end in heard[heard_first:heard_last]]
        if len(spans) == last - first:
            times += spans
        elif first == last:
            if times and times[-1][1] == spans[0][0]:
                times[-1] = (times[-1][0], spans[-1][1])
        elif spans:
            times += _shared(spans[0][0], spans[-1][1], last - first)
        elif times:
            times += _shared(*times.pop(), last - first + 1)
        else:
            times += _shared(0, heard[0][1] if heard else 0, last - first)
    return times


def _as_heard(
    phones: list[str], times: list[tuple[float, float]], samples: Floats, rate: int
) -> list[tuple[float, float]]:
    """A stop's event comes at its burst, but the silence before that is when the lips are shut."""
    moved: list[tuple[float, float]] = []
    for index, (start, end) in enumerate(times):
        manner, earlier = _MANNER[phones[index]], start
        before = moved[-1] if moved else (0.0, 0.0)
        if phones[index] in STOPS:
            first = max(round((start - CLOSURE_SECONDS) * rate), 0)
            sounding = np.flatnonzero(np.abs(samples[first : max(round(start * rate) - 2, first)]) > _INAUDIBLE)
            earlier = (first + (int(sounding[-1]) if len(sounding) else 0)) / rate
        elif manner is Manner.VOWEL and moved and before[1] == start:
            earlier -= _VOWEL_LEAD.get(_MANNER[phones[index - 1]], 0)
        earlier = min(max(earlier, sum(before) / 2), start)
        if moved:
            moved[-1] = (before[0], min(before[1], earlier))
        moved.append((earlier, end))
    return moved


def _shared(start: float, end: float, count: int) -> list[tuple[float, float]]:
    return list(pairwise(np.linspace(start, end, count + 1).tolist()))
