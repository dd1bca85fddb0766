"""The teacher's view: how each learner is doing, and which sounds are weak across the class."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from ..texts import check_language, name_key, natural_order
from .history import History
from .locks import Locks
from .proposals import WeakSound, usual_substitute, weak_sounds

_RECENT_ATTEMPTS = 5
_SOUNDS_A_LEARNER, _SOUNDS_A_CLASS = 4, 8


@dataclass(frozen=True)
class LearnerSummary:
    name: str
    is_locked: bool
    attempts: int
    last_time: str | None
    score: float | None  # the mean of the latest attempts
    weak_sounds: tuple[str, ...]


@dataclass(frozen=True)
class ClassSound:
    phone: str
    heard: str | None  # as in a Proposal, for most of these learners
    score: float  # the mean of their scores
    learners: tuple[str, ...]  # for whom it is weak


@dataclass(frozen=True)
class ClassSummary:
    learners: list[LearnerSummary]
    sounds: list[ClassSound]  # those that are weak for the most learners first


def summarize_class(data_dir: Path, lang: str) -> ClassSummary:
    """Every learner is listed, with their attempts in `lang`. Each counts once, however much they have practised."""
    check_language(lang)
    history, locked = History(data_dir), Locks(data_dir).locked()
    names = locked | {name_key(name): name for name in history.learners()}
    learners = []
    by_phone: dict[str, dict[str, WeakSound]] = defaultdict(dict)
    for key, name in sorted(names.items(), key=lambda item: natural_order(item[1])):
        attempts = history.attempts(name, lang=lang)
        weak = weak_sounds(attempts)
        for sound in weak:
            by_phone[sound.phone][name] = sound
        last_time = attempts[-1].time if attempts else None
        score = fmean(it.score for it in attempts[-_RECENT_ATTEMPTS:]) if attempts else None
        phones = tuple(sound.phone for sound in weak[:_SOUNDS_A_LEARNER])
        learners.append(LearnerSummary(name, key in locked, len(attempts), last_time, score, phones))
    sounds = sorted(map(_class_sound, by_phone.items()), key=lambda it: (-len(it.learners), it.score))
    return ClassSummary(learners, sounds[:_SOUNDS_A_CLASS])


def _class_sound(item: tuple[str, dict[str, WeakSound]]) -> ClassSound:
    phone, by_name = item
    heard = usual_substitute(phone, (it.heard for it in by_name.values()))
    return ClassSound(phone, heard, fmean(it.score for it in by_name.values()), tuple(by_name))
