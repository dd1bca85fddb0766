"""Live speech to frames."""

import struct
import warnings
from collections.abc import Mapping, Sequence

from numpy.typing import ArrayLike

from ..animation.curves import CURVES
from ..animation.frame import Frame, named
from ..audio.repair import integer_bits
from ..phonetics.phones import PHONES, Viseme
from ..style import Profile
from ..util.arrays import Floats
from ..util.checks import checked_samples, delay_frames
from ..util.errors import InputError
from ..util.timing import DEFAULT_DELAY, SAMPLE_RATE
from .gestures import Gestures, Strengths
from .voice import CURVE_WORDS, ROW_WORDS, Voice

_SYMBOLS, _VISEMES = [phone.symbol for phone in PHONES], list(Viseme)
_SCALE_CHECKED_EVERY = 100  # pushes


class Animator:
    """Turns one voice into 100 frames a second, as its samples arrive.

    `delay` is how far the face trails the voice, in seconds. The frame at time `t` depends on no audio later than
    `t + delay`, and `push` returns it as soon as that audio is in. How the audio is cut into chunks changes nothing.
    `speaker` is the profile of this voice's styles, and `lang` is a hint to the recognizer.
    """

    def __init__(
        self,
        sample_rate: int = SAMPLE_RATE,
        delay: float = DEFAULT_DELAY,
        *,
        gestures: Strengths = Gestures(),
        seed: int = 0,
        speaker: Profile | None = None,
        style: Mapping[str, float] | None = None,
        articulation: float = 1.0,
        lang: str | None = None,
    ) -> None:
        # This refuses None, which a Voice would take to mean offline.
        delay_frames(delay)
        self._voice = Voice(
            sample_rate,
            delay,
            gestures=gestures,
            seed=seed,
            speaker=speaker,
            style=style,
            articulation=articulation,
            lang=lang,
        )
        self._names = self._voice.style_names.names
        # A VisemesFrame without its curves, which stay an array.
        fields = f"=diiff{4 * len(CURVES)}x{len(self._names)}f"
        self._fields = struct.Struct(f"{fields}{4 * ROW_WORDS - struct.calcsize(fields)}x")
        self._flushed = False
        self._pushes, self._has_warned = 0, False

    @property
    def gestures(self) -> Gestures:
        """The strength of each gesture. It may be changed while the voice runs."""
        return self._voice.gestures

    @gestures.setter
    def gestures(self, strengths: Strengths) -> None:
        self._voice.gestures = strengths

    @property
    def style(self) -> Mapping[str, float] | None:
        """Intensities, such as {"happy": 0.8}, that take the place of those heard. None follows the voice."""
        return self._voice.style

    @style.setter
    def style(self, style: Mapping[str, float] | None) -> None:
        self._voice.style = style

    @property
    def articulation(self) -> float:
        """Scales the lips' movement, from 0 to 2: 0.5 mumbles and 1.5 exaggerates. P, b and m always shut."""
        return self._voice.articulation

    @articulation.setter
    def articulation(self, articulation: float) -> None:
        self._voice.articulation = articulation

    def push(self, samples: ArrayLike) -> list[Frame]:
        """Takes any number of mono samples, as floats from -1 to 1, and returns the frames that are now due."""
        return self._frames(self._voice.push(self._checked(samples)))

    @staticmethod
    def push_many(animators: "Sequence[Animator]", chunks: Sequence[ArrayLike]) -> list[list[Frame]]:
        """Pushes a chunk to each of several animators, which is faster than one by one and gives the same frames."""
        if not len(set(animators)) == len(animators) == len(chunks):
            raise InputError(f"{len(set(animators))} different animators got {len(chunks)} chunks; give one to each")
        samples = [animator._checked(chunk) for animator, chunk in zip(animators, chunks, strict=True)]
        results = Voice.push_many([animator._voice for animator in animators], samples)
        return [animator._frames(rows) for animator, rows in zip(animators, results, strict=True)]

    def flush(self) -> list[Frame]:
        """Ends the stream, and returns the frames that the delay still held."""
        self._flushed = True
        return self._frames(self._voice.flush())

    def _checked(self, samples: ArrayLike) -> Floats:
        if self._flushed:
            raise InputError("this Animator was flushed, which ends its stream; make a new one for more audio")
        floats = checked_samples(samples)
        # A stream cannot be scaled by what is still to come, so it only gets a warning.
        if not (self._pushes % _SCALE_CHECKED_EVERY or self._has_warned) and (bits := integer_bits([floats])):
            self._has_warned = True
            warnings.warn(
                f"the samples seem to be {bits}-bit integers as floats; divide them by {2 ** (bits - 1)}", stacklevel=3
            )
        self._pushes += len(floats) > 0
        return floats

    def _frames(self, rows: Floats) -> list[Frame]:
        frames: list[Frame] = []
        for time, phone, viseme, pitch, energy, *styles in self._fields.iter_unpack(rows.data):
            values, style = rows[len(frames), CURVE_WORDS], named(self._names, styles)
            frames.append(Frame(time, _SYMBOLS[phone], _VISEMES[viseme], pitch, energy, values, style))
        return frames
