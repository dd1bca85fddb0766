"""Text to phones: by rules of our own in seven languages, and through eSpeak NG in its others."""

from .accents import LANGUAGE_ACCENTS
from .lexicon import Lexicon
from .pronouncer import pronounce
from .pronunciation import Pronunciation, Word

__all__ = ["LANGUAGE_ACCENTS", "Lexicon", "Pronunciation", "Word", "pronounce"]
