"""Voice prints, and whose a voice is."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from ..audio import AudioFile
from ..audio.sources import Audio
from ..style import Profile, VoicePrint
from ..util.checks import check_type
from ..util.errors import InputError
from .embedding import SLICE_SECONDS, Slices, Voices, similarities, slices_of, unit
from .network import DIMENSIONS, network

# A voice that is at least this like a print is that person. A wrong name is worse than none, so the limit is high.
KNOWN_VOICE = 0.78
LEAST_SECONDS = 0.8
_DIGITS = 4


@dataclass(frozen=True)
class Identity:
    """`speaker` is None for nobody known. `scores` has each known person's likeness, from the highest down."""

    speaker: str | None
    scores: dict[str, float]


def identify(
    audio: Audio, speakers: Mapping[str, Profile], *, sample_rate: int | None = None, channel: int | None = None
) -> Identity:
    """Says which of the named profiles has the voice of this recording. It is no proof of who is speaking."""
    names, prints = known_voices(speakers)
    if not names:
        raise InputError("no profile has a voice print to compare with; make one with `avatar calibrate`")
    voice = _voice([slices_of(audio, sample_rate, channel)])
    if voice.seconds[0] < LEAST_SECONDS:
        path = audio.path if isinstance(audio, AudioFile) else "the audio" if isinstance(audio, np.ndarray) else audio
        raise InputError(f"{path}: has too little speech to tell whose it is; give a few seconds of it")
    scores = similarities(voice, prints)[0].clip(-1, 1)
    ranked = {names[index]: round(float(scores[index]), 3) for index in np.argsort(-scores, kind="stable")}
    return Identity(next(iter(ranked)) if scores.max() >= KNOWN_VOICE else None, ranked)


def voice_print(recordings: Iterable[Slices]) -> VoicePrint | None:
    """None if they have too little speech."""
    (vector,), (seconds,) = _voice(recordings)
    if seconds < LEAST_SECONDS:
        return None
    return VoicePrint(network().id, round(float(seconds), 2), tuple(unit(vector).round(_DIGITS).tolist()))


def has_voice_print(profile: Profile) -> bool:
    """Whether the profile can name its speaker. A print from another embedding cannot."""
    check_type("the profile", profile, Profile, "a Profile, such as Profile.load(path)")
    found = profile.voice_print
    return found is not None and found.embedding == network().id and len(found.vector) == DIMENSIONS


def known_voices(speakers: Mapping[str, Profile]) -> tuple[list[str], Voices]:
    """The names and prints of those profiles that have one. One warning names the others."""
    check_type("speakers", speakers, Mapping, 'profiles by name, as in {"Ana": Profile.load("ana.json")}')
    prints = {name: one.voice_print for name, one in speakers.items() if has_voice_print(one) and one.voice_print}
    if lacking := [str(name) for name in speakers if name not in prints]:
        warnings.warn(
            f"{', '.join(lacking)} cannot be named, for lack of a current voice print. To add one and keep the "
            "styles, put some recordings of the person in a folder and run `avatar calibrate FOLDER -o PROFILE`",
            stacklevel=3,
        )
    vectors = np.array([one.vector for one in prints.values()]).reshape(-1, DIMENSIONS)
    return list(prints), Voices(vectors, np.array([one.seconds for one in prints.values()]))


def _voice(recordings: Iterable[Slices]) -> Voices:
    total, count = np.zeros(DIMENSIONS), 0
    for slices in recordings:
        total += unit(slices.embeddings.sum(0, np.float64)) * len(slices.places)
        count += len(slices.places)
    return Voices(total[None], np.array([count * SLICE_SECONDS]))
