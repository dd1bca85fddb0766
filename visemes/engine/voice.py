"""A voice in the core, with arrays in and out."""

import math
import threading
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

import numpy as np

from ..animation.track import PhoneSpan
from ..core import checked, ffi, lib, pointer
from ..phonetics.phones import PHONE_INDEX, PHONES
from ..style import Profile
from ..style.cues import CUES
from ..style.intensities import StyleNames
from ..util.arrays import Floats
from ..util.checks import check_type, checked_rate, checked_seed, delay_frames
from ..util.errors import InputError
from ..util.timing import FPS
from .gestures import Gestures, Strengths, checked_articulation, checked_gestures
from .model.loading import current_model

# A row holds the 32-bit words of a VisemesFrame.
ROW_WORDS: int = ffi.sizeof("VisemesFrame") // 4
_PHONE, _PITCH, _CURVES, _STYLES = (
    ffi.offsetof("VisemesFrame", field) // 4 for field in ("phone", "pitch", "curves", "styles")
)
CURVE_WORDS = slice(_CURVES, _STYLES)
_FRAMES, _SAMPLES = ffi.typeof("VisemesFrame[]"), ffi.typeof("float[]")
_LAST_FRAME = 2**31 - 1


class Block(NamedTuple):
    """Consecutive frames, with time last. `labels` has a row of phones and one of visemes, as their numbers."""

    labels: np.ndarray
    pitch: Floats
    energy: Floats
    curves: Floats
    styles: Floats

    @staticmethod
    def joined(blocks: "Sequence[Block]") -> "Block":
        return Block._make(np.concatenate(parts, axis=-1) for parts in zip(*blocks, strict=True))


class Voice:
    """One voice in the core. With no `delay` it is offline. With `external_phones`, the caller sets the phones."""

    def __init__(
        self,
        sample_rate: int,
        delay: float | None,
        *,
        gestures: Strengths = Gestures(),
        seed: int = 0,
        speaker: Profile | None = None,
        style: Mapping[str, float] | None = None,
        articulation: float = 1.0,
        lang: str | None = None,
        external_phones: bool = False,
    ) -> None:
        self.sample_rate, self.samples_in = checked_rate(sample_rate), 0
        delay_ms = lib.VISEMES_OFFLINE if delay is None else delay_frames(delay) * 1000 // FPS
        self.style_names = StyleNames(speaker)
        self._gestures, self._style = checked_gestures(gestures), None if style is None else self.style_names.row(style)
        # The core lets go of the GIL, and two threads in one voice would corrupt its memory.
        self._lock = threading.Lock()
        self._model = current_model()
        # A cffi struct does not keep alive what it points to, so these are held in variables.
        language, profile = self._model.language(lang), _profile(speaker, self.style_names)
        options = {
            "sample_rate": self.sample_rate,
            "delay_ms": delay_ms,
            "seed": checked_seed(seed) % 2**64,
            "language": language,
            "profile": ffi.NULL if profile is None else ffi.new("VisemesProfile *", profile),
            "style": ffi.NULL if self._style is None else pointer(self._style),
            "gestures": asdict(self._gestures),
            "external_phones": external_phones,
        }
        created = ffi.new("VisemesVoice **")
        checked(lib.visemes_voice_create(self._model.handle, ffi.new("VisemesOptions *", options), created))
        self._handle = ffi.gc(created[0], lib.visemes_voice_destroy)
        self.articulation = articulation

    @property
    def articulation(self) -> float:
        return self._articulation

    @articulation.setter
    def articulation(self, articulation: float) -> None:
        articulation = checked_articulation(articulation)
        with self._lock:
            checked(lib.visemes_voice_set_articulation(self._handle, articulation))
            self._articulation = articulation

    @property
    def gestures(self) -> Gestures:
        return self._gestures

    @gestures.setter
    def gestures(self, strengths: Strengths) -> None:
        strengths = checked_gestures(strengths)
        with self._lock:
            checked(lib.visemes_voice_set_gestures(self._handle, [asdict(strengths)]))
            self._gestures = strengths

    @property
    def style(self) -> dict[str, float] | None:
        return None if self._style is None else self.style_names.named(self._style)

    @style.setter
    def style(self, style: Mapping[str, float] | None) -> None:
        row = None if style is None else self.style_names.row(style)
        with self._lock:
            checked(lib.visemes_voice_set_style(self._handle, ffi.NULL if row is None else pointer(row)))
            self._style = row

    def overall_style(self) -> dict[str, float]:
        """The style vector of all the speech so far."""
        if (style := self.style) is not None:
            return style
        intensities = ffi.new("float[]", lib.VISEMES_MAX_STYLES)
        heard = lib.visemes_voice_overall_style(self._handle, intensities)
        return {name: round(intensities[index], 3) for index, name in enumerate(self.style_names.names[:heard])}

    def cue_totals(self) -> np.ndarray:
        """(2, CUES) sums and weights so far. The difference of two is that of the speech between them."""
        totals = np.empty((2, CUES))
        lib.stage_cue_totals(self._handle, pointer(totals))
        return totals

    def set_phones(self, spans: Sequence[PhoneSpan]) -> None:
        """Gaps between them are silence."""
        phones, end = [], 0
        for span in spans:
            check_type(
                "a phone", span, PhoneSpan, "a PhoneSpan. visemes.formats.read_phones(path) reads them from a file"
            )
            if span.phone not in PHONE_INDEX:
                raise InputError(f"{span.phone!r} at {span.start} s is not a known phone; use {' '.join(PHONE_INDEX)}")
            if not (math.isfinite(span.start) and math.isfinite(span.end)):
                raise InputError(f"{span.phone!r} runs from {span.start} to {span.end} s; give finite times")
            # However short, a phone gets a frame, so that a p still shuts the lips.
            start = max(round(span.start * FPS), end)
            end = max(round(span.end * FPS), start + (span.phone != "sil"))
            phones.append((PHONE_INDEX[span.phone], min(start, _LAST_FRAME), min(end, _LAST_FRAME)))
        with self._lock:
            borrowed = ffi.new("VisemesPhone[]", phones)
            checked(lib.visemes_voice_set_phones(self._handle, borrowed, len(phones)))
            self._borrowed = borrowed

    def set_posteriors(self, posteriors: Floats, first_frame: int) -> None:
        """(frames, PHONES). Frames that they do not cover are silence."""
        with self._lock:
            borrowed = pointer(np.ascontiguousarray(posteriors, np.float32).reshape(len(posteriors), len(PHONES)))
            checked(lib.visemes_voice_set_posteriors(self._handle, borrowed, first_frame, len(posteriors)))
            self._borrowed = borrowed

    def push(self, samples: Floats) -> Floats:
        """Returns the frames that are now due, as (frames, ROW_WORDS)."""
        count, capacity = len(samples), self._capacity(samples)
        rows = np.empty((capacity, ROW_WORDS), np.float32)
        audio = ffi.from_buffer(_SAMPLES, np.ascontiguousarray(samples))
        with self._lock:
            written = lib.visemes_voice_push(self._handle, audio, count, ffi.from_buffer(_FRAMES, rows), capacity)
        self.samples_in += count
        return rows[: checked(written)]

    def flush(self) -> Floats:
        rows = np.empty((lib.VISEMES_MAX_HELD_FRAMES, ROW_WORDS), np.float32)
        with self._lock:
            return rows[: checked(lib.visemes_voice_flush(self._handle, ffi.from_buffer(_FRAMES, rows), len(rows)))]

    @staticmethod
    def push_many(voices: "Sequence[Voice]", chunks: Sequence[Floats]) -> list[Floats]:
        """`push` for different voices, which share each pass over the network's weights."""
        capacities = [voice._capacity(chunk) for voice, chunk in zip(voices, chunks, strict=True)]
        rows = np.empty((sum(capacities), ROW_WORDS), np.float32)
        frames, first = ffi.from_buffer(_FRAMES, rows), 0
        fields, firsts = [], []
        for voice, chunk, capacity in zip(voices, chunks, capacities, strict=True):
            audio = ffi.from_buffer(_SAMPLES, np.ascontiguousarray(chunk))
            fields.append((voice._handle, audio, frames + first, len(chunk), capacity))
            firsts.append(first)
            first += capacity
            voice.samples_in += len(chunk)
        pushes = ffi.new("VisemesPush[]", fields)
        # A fixed order keeps two such calls from waiting for each other.
        locks = sorted({voice._lock for voice in voices}, key=id)
        for lock in locks:
            lock.acquire()
        try:
            lib.visemes_push_many(pushes, len(pushes))
        finally:
            for lock in locks:
                lock.release()
        return [rows[first : first + checked(push.result)] for first, push in zip(firsts, pushes, strict=True)]

    def _capacity(self, samples: Floats) -> int:
        """The most frames that pushing these samples can return."""
        return len(samples) * FPS // self.sample_rate + 2

    def block(self, rows: Floats) -> Block:
        columns = rows[:, _PHONE : _STYLES + len(self.style_names.names)].T.copy()
        labels, (pitch, energy), curves, styles = np.split(columns, np.subtract([_PITCH, _CURVES, _STYLES], _PHONE))
        return Block(labels.view(np.int32), pitch, energy, curves, styles)


def _profile(speaker: Profile | None, names: StyleNames) -> dict[str, Any] | None:
    """The fields of a VisemesProfile."""
    if speaker is None or not speaker.styles:
        return None
    neutral = np.ascontiguousarray(speaker._readout.neutral, np.float32).reshape(CUES)
    weights = np.ascontiguousarray(speaker._readout.weights, np.float32).reshape(len(speaker.styles), CUES)
    arrays = {"neutral": pointer(neutral), "weights": pointer(weights), "faces": pointer(names.blends)}
    return {"styles": len(names.names), "heard": len(weights), **arrays}
