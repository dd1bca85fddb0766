"""The styles that a voice can have, and their intensities by name."""

import reprlib
from collections.abc import Mapping
from numbers import Real

import numpy as np

from ..util.arrays import Floats
from ..util.errors import InputError
from .cues import MAX_INTENSITY
from .expressions import EXPRESSIONS
from .profile import Profile


class StyleNames:
    """`names` are the columns of every array of intensities: the styles that can be heard, then other expressions."""

    def __init__(self, speaker: Profile | None) -> None:
        if speaker is not None and not isinstance(speaker, Profile):
            raise InputError(f"the speaker is {speaker!r}; give a Profile, as Profile.load(path) makes it")
        self._faces = speaker.faces if speaker else {}
        self.names = tuple(dict.fromkeys((*self._faces, *EXPRESSIONS)))

    @property
    def blends(self) -> Floats:
        """(names, EXPRESSIONS): how much of each expression a style shows."""
        faces = [self._faces.get(name, {name: 1.0}) for name in self.names]
        return np.array([[face.get(expression, 0.0) for expression in EXPRESSIONS] for face in faces], np.float32)

    def named(self, intensities: Floats) -> dict[str, float]:
        return {name: round(value, 3) for name, value in zip(self.names, intensities.tolist(), strict=True) if value}

    def row(self, style: Mapping[str, float]) -> Floats:
        if not isinstance(style, Mapping):
            raise InputError(f'the style is {reprlib.repr(style)}; give intensities by name, as in {{"happy": 0.8}}')
        for name, intensity in style.items():
            if name not in self.names and name != "neutral":
                raise InputError(f"{reprlib.repr(name)} is not a style; use {', '.join(self.names)}")
            if not isinstance(intensity, Real) or not 0 <= style[name] <= MAX_INTENSITY:
                given = reprlib.repr(intensity)
                raise InputError(f"the intensity of {name} is {given}; use a number from 0 to {MAX_INTENSITY:g}")
        return np.array([style.get(name, 0) for name in self.names], np.float32)
