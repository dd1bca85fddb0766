"""Estimates the styles of a speaker without a profile, from the accurate recognizer's encoder."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from ...phonetics.phones import SILENCE
from ...style import Profile, encoded
from ...style.general import STYLES
from ...util.arrays import Floats
from ...util.timing import FPS, STEP_FRAMES
from ..recognizers import Recognizer
from ..recognizers.accurate import AccurateRecognizer
from .changes import StyleChange

# The style is updated once a tick, which is this many steps, from the speech within _REACH ticks on each side.
_TICK_STEPS, _REACH = 10, 14
_STEP_SECONDS = STEP_FRAMES / FPS
_WINDOW = 2 * _REACH + 1
# Half of a voice's own bias is learned in this many seconds of calm speech. Emotional speech counts for a tenth.
_HALF_LEARNED_SECONDS, _LEAST_LEARNING = 12.0, 0.1
_LEAST_SHOWN, _SURE_SECONDS = 0.05, 1.3
# The happy score must be higher by this much to show on the face than to count in the overall style.
_SMILE_MARGIN = 1.0


class EncoderStyles:
    """Wraps the accurate recognizer. `take_changes` gives the styles for all the posteriors returned so far."""

    def __init__(self, recognizer: AccurateRecognizer) -> None:
        self.id, self.kind, self._recognizer = recognizer.id, recognizer.kind, recognizer
        self._changes: list[StyleChange] = []
        # For each tick, the totals of the scores and then the seconds of speech. The first ticks precede the recording.
        self._ticks = [np.zeros(len(STYLES) + 1)] * _REACH
        self._calm = np.zeros(len(STYLES) + 1)
        self._done = 0
        self._shown: dict[str, float] | None = None

    @classmethod
    def wanted(
        cls, recognizer: Recognizer, speaker: Profile | None, style: Mapping[str, float] | None
    ) -> "EncoderStyles | None":
        """None if the recognizer has no encoder, or if the caller gave a style or a profile with styles."""
        is_known = style is not None or (isinstance(speaker, Profile) and speaker.styles)
        return cls(recognizer) if isinstance(recognizer, AccurateRecognizer) and not is_known else None

    def posteriors(self, blocks: Iterable[Floats], lang: str | None = None) -> Iterator[Floats]:
        outputs: list[Floats] = []
        held: list[Floats] = []
        for block in self._recognizer.sharing_encoded(outputs.append).posteriors(blocks, lang):
            speech = (1 - block[::STEP_FRAMES, [SILENCE]]) * _STEP_SECONDS
            steps = np.hstack((encoded.scores(outputs.pop()) * speech, speech))
            self._add(np.add.reduceat(steps, range(0, len(steps), _TICK_STEPS)))
            # A block is held until the next one arrives, since the styles of its last ticks depend on that one.
            yield from held
            held = [block]
        self._add(np.zeros((_REACH, len(STYLES) + 1)))
        yield from held

    def changes_in(self, blocks: Iterable[Floats]) -> list[StyleChange]:
        """The changes of style in a whole recording, for a caller that has its phones already."""
        for _ in self.posteriors(blocks):
            pass
        return self.take_changes()

    def take_changes(self) -> list[StyleChange]:
        changes, self._changes = self._changes, []
        return changes

    def overall_style(self) -> dict[str, float]:
        totals = np.sum(self._ticks, 0)
        return dict(zip(STYLES, encoded.intensities(totals[:-1], totals[-1]).round(3).tolist(), strict=True))

    def _add(self, ticks: np.ndarray) -> None:
        self._ticks += list(ticks)
        while len(nearby := self._ticks[self._done : self._done + _WINDOW]) == _WINDOW:
            totals, bias = np.sum(nearby, 0), self._calm[:-1] / (self._calm[-1] + _HALF_LEARNED_SECONDS)
            # At the edge of a pause, the window holds a word or two, which says little.
            seconds = max(totals[-1], _SURE_SECONDS)
            found = (
                encoded.intensities(totals[:-1] - bias * totals[-1], seconds, smile_margin=_SMILE_MARGIN)
                .round(2)
                .tolist()
            )
            shown = {style: value for style, value in zip(STYLES, found, strict=True) if value >= _LEAST_SHOWN}
            self._calm += nearby[_REACH] * (_LEAST_LEARNING if shown else 1)
            if shown != self._shown:
                self._changes.append((self._done * _TICK_STEPS * _STEP_SECONDS, shown))
            self._done, self._shown = self._done + 1, shown
