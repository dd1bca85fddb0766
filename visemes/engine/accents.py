"""The accents that the head nods on, for gestures that are made outside the engine."""

from ..animation.frame import Frame
from ..gestures.cues import Cue, Listener
from ..phonetics.phones import PHONES, Manner
from ..prosody import SpeakerModel

_VOWELS = {phone.symbol for phone in PHONES if phone.manner is Manner.VOWEL}


class Accents:
    """Give it every frame of a voice, in order."""

    def __init__(self) -> None:
        self._listener = Listener(SpeakerModel())

    @property
    def speaking(self) -> bool:
        """True from a phrase's first vowel until a pause."""
        return self._listener.speaking

    def hear(self, frame: Frame) -> float | None:
        """The emphasis, from 0 to 1, of an accent that begins in this frame."""
        cue = self._listener.hear(frame.pitch, frame.energy, frame.phone != "sil", frame.phone in _VOWELS)
        return self._listener.emphasis if cue is Cue.ACCENT else None
