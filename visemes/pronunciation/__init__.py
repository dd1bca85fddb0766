"""How well each phone, word and sentence was said. docs/reference/scores.md gives the method."""

from .delivery.reasons import Reason
from .delivery.stress import WordStress
from .reference.natives import Reference
from .report import AddedPhone, PhoneScore, Report, WordScore
from .scorer import score, score_both

__all__ = [
    "AddedPhone",
    "PhoneScore",
    "Reason",
    "Reference",
    "Report",
    "WordScore",
    "WordStress",
    "score",
    "score_both",
]
