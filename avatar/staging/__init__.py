"""Directing a show, for the studio and for video: cues, who speaks when, and when to cut to them."""

from .bleed import BleedGate
from .cue_file import read_cues
from .cues import Cue
from .cuts import SpeakerCuts
from .microphones import Microphone
from .performance import Performance, perform

__all__ = ["BleedGate", "Cue", "Microphone", "Performance", "SpeakerCuts", "perform", "read_cues"]
