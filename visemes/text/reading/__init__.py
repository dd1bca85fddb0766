"""Turns tokens into the words that a reader would say: "$5" into "five dollars"."""

from .reader import VERBALIZERS, is_abbreviated, read

__all__ = ["VERBALIZERS", "is_abbreviated", "read"]
