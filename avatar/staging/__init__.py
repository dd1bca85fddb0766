"""Directing a show, for the studio and for video: who is speaking, and when to cut to them."""

from .bleed import BleedGate
from .cuts import SpeakerCuts

__all__ = ["BleedGate", "SpeakerCuts"]
