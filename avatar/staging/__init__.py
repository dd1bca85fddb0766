"""Directing a show, for the studio and for video: cues, who speaks when, and when to cut to them."""

from .cues.cue import Cue
from .cues.cue_file import read_cues
from .interview.bleed import BleedGate
from .interview.cuts import SpeakerCuts
from .interview.microphones import Microphone
from .performance import Performance, perform

__all__ = ["BleedGate", "Cue", "Microphone", "Performance", "SpeakerCuts", "perform", "read_cues"]
