"""Turns an actor's voice into frames. Without a voice, the engine gets silence, so the face goes on idling."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

import visemes
from visemes import FPS

from ...body import Motion
from ..taps import Source

Samples = NDArray[np.float32]
NO_SOUND: Samples = np.zeros(0, np.float32)

_IDLE_RATE = 16_000
# Audio may be this late before silence takes its place, and this late before the operator is told.
_GAP_SECONDS, _LOST_SECONDS = 0.25, 1.0
# A working microphone always has some noise, and only a muted one gives exact zeros.
_DEAD_SECONDS = 3.0
# After a stall, the time that was missed is not made up.
_LONGEST_FILL = 0.1
_PEAK_KEEP = 0.96


class Step(NamedTuple):
    """A frame, and the 10 ms of sound that lead up to it. A typed line may cue a `motion`, with its name."""

    frame: visemes.Frame
    sound: Samples = NO_SOUND
    sample_rate: int = 0
    source: Source = "actor"
    motion: tuple[str, Motion] | None = None
    words: tuple[visemes.WordSpan, ...] = ()


class Actor:
    def __init__(self, seed: int = 0) -> None:
        self._seed = seed
        self.is_muted = False
        self.peak = 0.0
        self.sample_rate, self._delay = _IDLE_RATE, visemes.DEFAULT_DELAY
        self.speaker: visemes.Profile | None = None
        self._is_wanted = False
        self._heard_at = self._sounded_at = self._filled_to = float("-inf")
        self.animator = visemes.Animator(self.sample_rate, self._delay, seed=seed)
        self._waiting, self._frames = NO_SOUND, 0

    def start(self, sample_rate: int, now: float) -> None:
        self._is_wanted, self._heard_at, self._sounded_at = True, now, now
        if sample_rate != self.sample_rate:
            self._renew(sample_rate, self._delay, self.speaker)

    def stop(self) -> None:
        """Ends the voice on purpose, so that it is not reported as lost."""
        self._is_wanted, self._heard_at = False, float("-inf")

    def configure(self, *, delay: float, speaker: visemes.Profile | None, gestures: visemes.Gestures) -> None:
        if delay != self._delay or speaker is not self.speaker:
            self._renew(self.sample_rate, delay, speaker)
        self.animator.gestures = gestures

    @property
    def styles(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*visemes.EXPRESSIONS, *(self.speaker.styles if self.speaker else ()))))

    def state(self, now: float) -> Literal["off", "live", "silent", "lost"]:
        if not self._is_wanted:
            return "off"
        if now - self._heard_at > _LOST_SECONDS:
            return "lost"
        return "silent" if now - self._sounded_at > _DEAD_SECONDS else "live"

    def hear(self, samples: Samples, now: float, *, own: Samples) -> list[Step]:
        """`own` is `samples` without the other actor's voice."""
        self._heard_at = self._filled_to = now
        peak = float(np.abs(samples).max(initial=0))
        self.peak = max(peak, self.peak * _PEAK_KEEP ** (len(samples) * FPS / self.sample_rate))
        if peak:
            self._sounded_at = now
        return self._push(np.zeros_like(samples) if self.is_muted else own)

    def fill(self, now: float) -> list[Step]:
        """Animates silence for the time that has passed, if no audio is arriving."""
        if now - self._heard_at < _GAP_SECONDS:
            return []
        self.peak = 0.0
        since = max(self._filled_to, now - _LONGEST_FILL)
        count = max(int((now - since) * self.sample_rate), 0)
        self._filled_to = since + count / self.sample_rate
        return [Step(step.frame) for step in self._push(np.zeros(count, np.float32))]

    def _push(self, samples: Samples) -> list[Step]:
        self._waiting, steps = np.concatenate((self._waiting, samples)), []
        for frame in self.animator.push(samples):
            count = self._frames * self.sample_rate // FPS - max(self._frames - 1, 0) * self.sample_rate // FPS
            steps.append(Step(frame, self._waiting[:count], self.sample_rate))
            self._waiting, self._frames = self._waiting[count:], self._frames + 1
        return steps

    def _renew(self, sample_rate: int, delay: float, speaker: visemes.Profile | None) -> None:
        old = self.animator
        self.animator = visemes.Animator(
            sample_rate, delay, gestures=old.gestures, seed=self._seed, speaker=speaker, articulation=old.articulation
        )
        self.sample_rate, self._delay, self.speaker = sample_rate, delay, speaker
        self._waiting, self._frames = NO_SOUND, 0
        style = old.style
        self.animator.style = style if style is None or style.keys() <= set(self.styles) else None
