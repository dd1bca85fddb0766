"""How a voice feels, as one intensity for each style, and how the face shows it."""

from .expressions import EXPRESSIONS
from .profile import Profile, VoicePrint

__all__ = ["EXPRESSIONS", "Profile", "VoicePrint"]
