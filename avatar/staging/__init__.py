"""Directing a show, for the studio and for video: when to cut to a speaker."""

from .cuts import SpeakerCuts

__all__ = ["SpeakerCuts"]
