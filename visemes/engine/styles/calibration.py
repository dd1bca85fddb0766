"""A speaker's recordings to their profile."""

import os
import warnings
from collections.abc import Iterable, Mapping

import numpy as np

from ...audio import AudioFile
from ...audio.sources import Audio
from ...speakers.embedding import Slices, slices_of
from ...speakers.identification import voice_print
from ...style import Profile
from ...style.cues import CUES, Readout
from ...style.general import STYLES, general
from ...style.names import LONGEST_NAME, NEUTRAL, is_valid_name, meaning
from ...style.profile import MOST_OWN_STYLES
from ...style.regression import Takes, fitted
from ...util.arrays import Floats
from ...util.checks import check_type
from ...util.errors import InputError
from ...util.timing import DEFAULT_DELAY
from ..model.loading import current_model
from .takes import takes_of

# The least speech for a style, without pauses. It is about two short sentences.
LEAST_SECONDS = 1.5
_LEAST_IN_TAKE = 0.25
# A style's own takes must get at least this intensity, or the style cannot be told from the others.
_LEAST_DISTINCT = 0.6


def calibrate(recordings: Mapping[str, Iterable[Audio]], *, sample_rate: int | None = None) -> Profile:
    """Fits a profile to recordings of one voice, by the name of their style. "neutral" must be one of them.

    They all go into its voice print. With "neutral" alone, the profile names its speaker and knows no styles.
    """
    check_type("recordings", recordings, Mapping, 'lists by style, as in {"neutral": ["a.wav"], "happy": ["b.wav"]}')
    neutral_name = _checked_names(list(recordings))
    takes, speech = {}, []
    for name, audios in recordings.items():
        takes[name], own = _heard(name, audios, sample_rate)
        speech += own
    heard = {name: float(one.seconds.sum()) for name, one in takes.items()}
    if short := [f"{name} has {seconds:.1f} s" for name, seconds in heard.items() if seconds < LEAST_SECONDS]:
        raise InputError(
            f"too little speech: {', '.join(short)}; add recordings until each style has {LEAST_SECONDS:g} s without "
            "its pauses, and 15 s is better"
        )
    neutral = takes.pop(neutral_name)
    readout = fitted(neutral, list(takes.values())) if takes else Readout(neutral.mean, np.zeros((0, CUES), np.float32))
    changes = {name: one.mean - neutral.mean for name, one in takes.items()}
    for (name, change), weights in zip(changes.items(), readout.weights, strict=True):
        if change @ weights < _LEAST_DISTINCT:
            warnings.warn(f"{name} sounds much like neutral or another style; act it more strongly", stacklevel=2)
    faces, own_print = {name: _face(name, change) for name, change in changes.items()}, voice_print(speech)
    if not (faces or own_print):
        raise InputError("too little speech for a voice print; add a few sentences")
    return Profile(faces, readout, current_model().id, own_print)


def is_outdated(profile: Profile) -> bool:
    """Whether another recognizer heard its recordings. It still works, but a new calibration would serve better."""
    check_type("the profile", profile, Profile, "a Profile, such as Profile.load(path)")
    return bool(profile.styles) and profile.recognizer != current_model().id


def _checked_names(names: list[str]) -> str:
    """Gives the name of the neutral style."""
    if unfit := [name for name in names if not is_valid_name(name)]:
        raise InputError(f"{unfit[0]!r} cannot name a style; use 1 to {LONGEST_NAME} printable characters")
    neutrals = [NEUTRAL] if NEUTRAL in names else [name for name in names if meaning(name) == NEUTRAL]
    if not neutrals:
        raise InputError(f"there is no `{NEUTRAL}` style; add one, with a few sentences in an everyday voice")
    if len(names) > MOST_OWN_STYLES + 1:
        raise InputError(f"there are {len(names) - 1} styles besides `{NEUTRAL}`; keep at most {MOST_OWN_STYLES}")
    return neutrals[0]


def _heard(style: str, audios: Iterable[Audio], sample_rate: int | None) -> tuple[Takes, list[Slices]]:
    usual, speech = general().neutral, []
    parts = [Takes(np.zeros((0, len(usual)), np.float32), np.zeros(0, np.float32))]
    for number, audio in enumerate(
        [audios] if isinstance(audios, str | os.PathLike | AudioFile | np.ndarray) else audios, 1
    ):
        # The recognizer hears a little differently live and in a file, and a profile serves both.
        heard = [takes_of(audio, sample_rate, delay, usual) for delay in (DEFAULT_DELAY, None)]
        if min(one.seconds.sum() for one in heard) < _LEAST_IN_TAKE:
            path = audio.path if isinstance(audio, AudioFile) else audio
            name = path if isinstance(path, str | os.PathLike) else f"recording {number} of {style}"
            warnings.warn(f"{name}: no speech was heard in it, so it is left out", stacklevel=3)
        else:
            parts += [Takes(one.cues, one.seconds / np.float32(len(heard))) for one in heard]
            speech.append(slices_of(audio, sample_rate))
    return Takes(*map(np.concatenate, zip(*parts, strict=True))), speech


def _face(name: str, change: Floats) -> dict[str, float]:
    """The expressions that a style shows: the one that its name means, or else those that it sounds like."""
    if known := meaning(name):
        return {} if known == NEUTRAL else {known: 1.0}
    likeness = np.maximum(general().familiar @ change, 0)
    likeness = np.maximum(2 * likeness - likeness.max(), 0)
    shares = (likeness / max(likeness.sum(), 0.5)).tolist()
    return {style: round(share, 2) for style, share in zip(STYLES, shares, strict=True) if share >= 0.1}
