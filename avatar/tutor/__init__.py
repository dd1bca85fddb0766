"""The pronunciation trainer without its page: lessons, tips, each learner's history, and what to practise next."""

from .export import to_csv, to_json
from .history import Attempt, History, HistoryError, Sound
from .lessons import LANGUAGES, Lesson, Sentence, Tip, load_lesson, load_tips
from .proposals import Proposal, propose

__all__ = [
    "LANGUAGES",
    "Attempt",
    "History",
    "HistoryError",
    "Lesson",
    "Proposal",
    "Sentence",
    "Sound",
    "Tip",
    "load_lesson",
    "load_tips",
    "propose",
    "to_csv",
    "to_json",
]
