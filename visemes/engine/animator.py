"""Live speech to frames."""

from collections.abc import Iterable, Mapping

from numpy.typing import ArrayLike

from ..animation.frame import Frame, named
from ..gestures import Gestures
from ..recognizer import LABELS
from ..style import Feeling, Profile
from ..util.checks import checked_rate, checked_samples, delay_frames
from ..util.errors import InputError
from ..util.timing import DEFAULT_DELAY, FPS, SAMPLE_RATE
from .engine import Block, Engine
from .listeners import Recognizing
from .stream import Stream


class Animator:
    """Turns one voice into 100 frames a second, as its samples arrive.

    `delay` is how far the face trails the voice, in seconds. The frame at time `t` depends on no audio later than
    `t + delay`, and `push` returns it as soon as that audio is in. How the audio is cut into chunks changes nothing.
    `speaker` knows this voice's styles.
    """

    def __init__(
        self,
        sample_rate: int = SAMPLE_RATE,
        delay: float = DEFAULT_DELAY,
        *,
        gestures: Gestures = Gestures(),
        seed: int = 0,
        speaker: Profile | None = None,
        style: Mapping[str, float] | None = None,
    ) -> None:
        sample_rate, self._delay = checked_rate(sample_rate), delay_frames(delay)
        feeling = Feeling(speaker, style, delay=self._delay)
        self._engine = Engine(sample_rate, self._delay, Recognizing(self._delay), gestures, seed, feeling)
        # One step at a time whatever the chunk: sums over other block sizes would differ in their last bits.
        self._stream = Stream(self._engine, sample_rate, steps_at_once=1)
        self._ready: list[Frame] = []
        self._returned = 0
        self._flushed = False

    @property
    def gestures(self) -> Gestures:
        """The strength of each gesture. It may be changed while the voice runs."""
        return self._engine.gestures.strengths

    @gestures.setter
    def gestures(self, strengths: Gestures) -> None:
        self._engine.gestures.strengths = strengths

    @property
    def style(self) -> Mapping[str, float] | None:
        """Intensities, such as {"happy": 0.8}, that take the place of those heard. None follows the voice."""
        return self._engine.feeling.given

    @style.setter
    def style(self, style: Mapping[str, float] | None) -> None:
        self._engine.feeling.given = style

    def push(self, samples: ArrayLike) -> list[Frame]:
        """Takes any number of mono samples, as floats from -1 to 1, and returns the frames that are now due."""
        if self._flushed:
            raise InputError("this Animator was flushed, which ends its stream; make a new one for more audio")
        blocks = self._stream.push(checked_samples(samples))
        return self._release(blocks, self._stream.frames_in - self._delay)

    def flush(self) -> list[Frame]:
        """Ends the stream, and returns the frames that the delay still held."""
        self._flushed = True
        return self._release(self._stream.finish(), self._stream.frames_in)

    def _release(self, blocks: Iterable[Block], due: int) -> list[Frame]:
        ready, names = self._ready, self._engine.feeling.names
        for block in blocks:
            rows = zip(
                block.labels,
                block.pitch.tolist(),
                block.energy.tolist(),
                block.values,
                block.styles.tolist(),
                strict=True,
            )
            for label, pitch, energy, values, styles in rows:
                ready.append(
                    Frame(
                        (self._returned + len(ready)) / FPS, *LABELS[label], pitch, energy, values, named(names, styles)
                    )
                )
        count = max(due - self._returned, 0)
        self._ready = ready[count:]
        self._returned += count
        return ready[:count]
