"""The engine's stage for styles: those that are heard, unless others are given."""

import reprlib
from collections.abc import Mapping
from numbers import Real

import numpy as np

from ..engine.listeners import Listener
from ..gestures import Vigour
from ..util.arrays import Floats
from ..util.errors import InputError
from ..util.timing import FPS
from .expressions import EXPRESSIONS, FACES
from .face import Face, blend_table
from .general import STYLES, general
from .hearing import MAX_INTENSITY, Hearing
from .profile import Profile

# The sliding window and the face's easing are about this late.
_FORESIGHT = round(1.2 * FPS)
_LOG_VIGOURS = np.log([face.vigour for face in FACES.values()])


class Feeling:
    """`names` are the columns of every array of intensities: the styles that can be heard, then other expressions."""

    def __init__(
        self,
        speaker: Profile | None = None,
        given: Mapping[str, float] | None = None,
        *,
        delay: int,
        whole: bool = False,
    ) -> None:
        """`delay` is in frames. For a `whole` recording, the face is left to `show_ahead`."""
        if speaker is not None and not isinstance(speaker, Profile):
            raise InputError(f"the speaker is {speaker!r}; give a Profile, as Profile.load(path) makes it")
        self._whole = whole
        self.hearing = Hearing(speaker._readout if speaker else general().readout, delay)
        self.names = tuple(dict.fromkeys((*(speaker.styles if speaker else STYLES), *EXPRESSIONS)))
        self._blends = blend_table([(speaker.faces if speaker else {}).get(name, {name: 1.0}) for name in self.names])
        self._face = Face(self._blends)
        self.given = given
        if self._given_row is not None:
            self._face.start_at(self._given_row)

    @property
    def given(self) -> dict[str, float] | None:
        return None if self._given_row is None else self.named(self._given_row)

    @given.setter
    def given(self, style: Mapping[str, float] | None) -> None:
        self._given_row = None if style is None else self._row(style)

    def overall(self) -> dict[str, float]:
        """The style vector of a recording."""
        if (given := self.given) is not None:
            return given
        return {name: round(value, 3) for name, value in zip(self.names, self.hearing.overall().tolist(), strict=False)}

    def push(self, listener: Listener, samples: Floats, posteriors: Floats, pitch: Floats, energy: Floats) -> Floats:
        """The intensities (frames, names) that the face should go toward."""
        wanted = np.zeros((len(pitch), len(self.names)), np.float32)
        if self._given_row is None:
            self.hearing.push(listener.features(samples), posteriors, pitch, energy, wanted)
        else:
            wanted[:] = self._given_row
        return wanted

    def show(self, wanted: Floats, strength: float, curves: Floats) -> Floats:
        """Adds expressions to `curves`, and gives the intensities that they have."""
        return wanted if self._whole else self._face.push(wanted, strength, curves)

    def show_ahead(self, wanted: Floats, strength: float, curves: Floats) -> Floats:
        """`show` for a whole recording, in which the face need not wait until a feeling has been heard."""
        early = wanted[np.minimum(np.arange(len(wanted)) + _FORESIGHT, len(wanted) - 1)]
        self._face.start_at(strength * early[0])
        return self._face.push(early, strength, curves)

    def vigour(self, intensities: Floats) -> Vigour:
        shares = intensities @ self._blends
        return Vigour(*np.exp(shares / max(shares.sum() / 1.5, 1) @ _LOG_VIGOURS).tolist())

    def named(self, intensities: Floats) -> dict[str, float]:
        return {name: round(value, 3) for name, value in zip(self.names, intensities.tolist(), strict=True) if value}

    def _row(self, style: Mapping[str, float]) -> Floats:
        if not isinstance(style, Mapping):
            raise InputError(f'the style is {reprlib.repr(style)}; give intensities by name, as in {{"happy": 0.8}}')
        for name, intensity in style.items():
            if name not in self.names and name != "neutral":
                raise InputError(f"{reprlib.repr(name)} is not a style; use {', '.join(self.names)}")
            if not isinstance(intensity, Real) or not 0 <= style[name] <= MAX_INTENSITY:
                given = reprlib.repr(intensity)
                raise InputError(f"the intensity of {name} is {given}; use a number from 0 to {MAX_INTENSITY:g}")
        return np.array([style.get(name, 0) for name in self.names], np.float32)
