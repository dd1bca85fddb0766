"""The accents that the head nods on, for gestures that are made outside the engine."""

from ..animation.frame import Frame
from ..core import lib, owned
from ..phonetics.phones import PHONES, Manner
from .model import current_model

_VOWELS = {phone.symbol for phone in PHONES if phone.manner is Manner.VOWEL}


class Accents:
    """Give it every frame of a voice, in order."""

    def __init__(self) -> None:
        self._model = current_model()
        self._stage = owned(lib.stage_create_gestures(self._model.handle, 0))

    @property
    def speaking(self) -> bool:
        """True from a phrase's first vowel until a pause."""
        return bool(lib.stage_is_speaking(self._stage))

    def hear(self, frame: Frame) -> float | None:
        """The emphasis, from 0 to 1, of an accent that begins in this frame."""
        speech, vowel = frame.phone != "sil", frame.phone in _VOWELS
        emphasis: float = lib.stage_detect_accent(self._stage, frame.pitch, frame.energy, speech, vowel)
        return None if emphasis < 0 else emphasis
