"""The recognizers that hear a whole recording: the fast one, the accurate one, and a user's own."""

from .choice import Choice, choose_recognizer, recognizer_for
from .recognizer import ACCURATE, FAST, Recognizer

__all__ = ["ACCURATE", "FAST", "Choice", "Recognizer", "choose_recognizer", "recognizer_for"]
