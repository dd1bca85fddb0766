"""Moves the vocal tract through timed phones, by the dominance functions that move the face."""

import math
import reprlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..animation.track import PhoneSpan
from ..core import lib, pointer
from ..engine.model.loading import current_model
from ..engine.phone_spans import covering
from ..phonetics.languages import LANGUAGES
from ..phonetics.syllables import Role, syllabify
from ..util.arrays import Floats
from ..util.errors import InputError
from ..util.storage import jsonio
from ..util.timing import FPS, MAX_SECONDS
from . import allophones
from .dominances import RATES, dominance, required
from .postures import ALLOPHONES, PHASES, Airflow, Phase, Place, Posture

FORMAT, VERSION = "visemes-tract", 1
_SOUNDS = PHASES | ALLOPHONES
_DECIMALS = 2

# Frames on each side of a phone. Beyond them its dominance is negligible.
_REACH = 50
# The share of an affricate that is its closure.
_CLOSURE_SHARE = 0.45
# A constriction is complete between these shares of its phase, and takes so many frames to form and to open.
_HELD_FROM, _HELD_TO, _EASING_FRAMES = 0.2, 0.7, 4.5
# The dominance of a complete constriction, beside a vowel's 1.
_REQUIRED_DOMINANCE = 500
# A trill beats at 25 Hz. Between contacts, the tip and the blade drop by so many millimetres.
_TRILL_FRAMES = 4
_TRILL_DROP = np.array([{"tip_y": 4.5, "blade_y": 1.0}.get(name, 0) for name in Posture._fields], np.float32)


@dataclass(frozen=True, slots=True, kw_only=True)
class TractSpan:
    """`allophone` is the variant of `phone` that is said here, such as "ð̞" for the d of Spanish "nada"."""

    start: float
    end: float
    phone: str
    allophone: str
    airflow: Airflow
    place: Place | None
    voiced: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class VocalTract:
    """Sample `i` of a curve is at `i / FPS`. An affricate has two spans: its closure and its release."""

    spans: list[TractSpan]
    curves: dict[str, Floats]

    def to_json(self) -> str:
        curves = {name: curve.astype(float).round(_DECIMALS) for name, curve in self.curves.items()}
        head = {"format": FORMAT, "version": VERSION, "fps": FPS}
        return jsonio.encode(head | {"spans": self.spans, "curves": curves}).decode()


class _Segment(NamedTuple):
    span: TractSpan
    role: Role
    first: Phase
    last: Phase  # differs from `first` in a diphthong


def articulate(phones: Sequence[PhoneSpan], *, lang: str = "en") -> VocalTract:
    """How the tongue, jaw, lips and soft palate move to say `phones`, such as a track's or a report's."""
    _check_language(lang)
    phones = list(phones)
    for span in phones:
        if not 0 <= span.start <= span.end <= MAX_SECONDS:
            raise InputError(f"a phone runs from {span.start} to {span.end} s; give times from 0, start before end")
    duration = max([1 / FPS, *(span.end for span in phones)])
    segments = list(_segments(list(covering(phones, duration)), lang))
    pulls, dominances = np.zeros((2, math.ceil(duration * FPS) + 1, len(Posture._fields)))
    for segment in segments:
        start, end = segment.span.start * FPS, segment.span.end * FPS
        frames = np.arange(max(int(start) - _REACH, 0), min(int(end) + _REACH, len(pulls)))
        targets, strengths = _influence(segment, (frames - start).astype(np.float32), end - start)
        pulls[frames] += strengths * targets
        dominances[frames] += strengths
    curves = dict(zip(Posture._fields, (pulls / dominances).T.astype(np.float32), strict=True))
    return VocalTract(spans=[segment.span for segment in segments], curves=curves)


def tract_postures(lang: str = "en") -> dict[str, list[dict[str, object]]]:
    """For each phone as `lang` says it alone, and for each allophone, its phases as plain data."""
    _check_language(lang)
    said = {symbol: _with_trill_opening(_SOUNDS[allophones.alone(symbol, lang)]) for symbol in _SOUNDS}
    return {symbol: list(map(_described, phases)) for symbol, phases in said.items()}


def _check_language(lang: str) -> None:
    if lang not in LANGUAGES:
        raise InputError(f"there is no vocal tract for the language {reprlib.repr(lang)}; use {', '.join(LANGUAGES)}")


def _with_trill_opening(phases: tuple[Phase, ...]) -> tuple[Phase, ...]:
    """A trill gets a second phase, for the moment between two contacts."""
    first = phases[0]
    if first.airflow != "trill":
        return phases
    return first, Phase(Posture(*np.subtract(first.posture, _TRILL_DROP).tolist()), first.airflow, first.place)


def _described(phase: Phase) -> dict[str, object]:
    posture = {name: round(value, _DECIMALS) for name, value in phase.posture._asdict().items()}
    return {"posture": posture, "airflow": phase.airflow, "place": phase.place, "voiced": phase.voiced}


def _segments(spans: list[PhoneSpan], lang: str) -> Iterator[_Segment]:
    phones = [span.phone for span in spans]
    if unknown := sorted(set(phones) - PHASES.keys()):
        raise InputError(f"the phone {reprlib.repr(unknown[0])} has no posture; use {' '.join(PHASES)}")
    # The pause makes the last consonants a coda.
    roles = syllabify([*phones, "sil"])[0][:-1]
    for span, role, allophone in zip(spans, roles, allophones.in_context(phones, roles, lang), strict=True):
        first, last = _SOUNDS[allophone][0], _SOUNDS[allophone][-1]
        parts = [(span.start, span.end, first, last)]
        if first.airflow != last.airflow:
            release = span.start + _CLOSURE_SHARE * (span.end - span.start)
            parts = [(span.start, release, first, first), (release, span.end, last, last)]
        for start, end, opening, closing in parts:
            described = TractSpan(
                start=start,
                end=end,
                phone=span.phone,
                allophone=allophone,
                airflow=opening.airflow,
                place=opening.place,
                voiced=opening.voiced,
            )
            yield _Segment(described, role, opening, closing)


def _influence(segment: _Segment, times: Floats, length: float) -> tuple[np.ndarray, np.ndarray]:
    """The (frames, parts) targets and dominances, at `times` in frames from the segment's start."""
    phase = segment.first
    reaches, glides = np.empty((len(times), len(RATES)), np.float32), np.empty(len(times), np.float32)
    timing = current_model().handle, segment.role, length, pointer(times), len(times)
    lib.stage_dominance(*timing, pointer(RATES), len(RATES), pointer(reaches), pointer(glides))
    targets = phase.posture + np.outer(glides, np.subtract(segment.last.posture, phase.posture))

    # Even the shortest constriction is complete on one frame.
    middle = times[np.abs(times - length * (_HELD_FROM + _HELD_TO) / 2).argmin()]
    held_from, held_to = min(_HELD_FROM * length, middle), max(_HELD_TO * length, middle)
    if phase.airflow == "trill":
        held_from, held_to = times[np.abs(times).argmin()], length
        beats = np.clip(times, held_from, held_to) - held_from
        targets -= np.outer(np.sin(np.pi * beats / _TRILL_FRAMES) ** 2, _TRILL_DROP)
    away = np.abs(times - np.clip(times, held_from, held_to)) / _EASING_FRAMES
    formed = np.cos(np.pi / 2 * np.minimum(away, 1)) ** 2
    # As odds, these outweigh every neighbour, and two constrictions in a row still hand over smoothly.
    odds = formed / (1 - formed + 1 / _REQUIRED_DOMINANCE)
    is_required = np.isin(Posture._fields, list(required(phase)))
    return targets, reaches * dominance(phase) + np.outer(odds, is_required)
