"""A take is one version of a sentence: its sound, and the face and vocal tract that go with it."""

import base64
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import visemes
from visemes.util.storage import jsonio

from ....tutor.refusals import TutorError
from ... import pcm

Samples = NDArray[np.float32]

# Two mouths are easiest to compare on heads that keep still, and a held pose should never be half a blink.
STILL = visemes.Gestures(nods=0, blinks=0, gaze=0, idle=0, emotion=0)
_HIGHEST_RATE = 192_000


def decoded(path: Path, max_seconds: float, *, name: str) -> tuple[Samples, int]:
    """Errors call the file `name`."""
    blocks = [np.zeros(0, np.float32)]
    try:
        with visemes.open_audio(path) as source:
            room = max_seconds * min(source.sample_rate, _HIGHEST_RATE)
            for block in source.blocks():
                if (room := room - len(block)) < 0:
                    break
                blocks.append(block)
    except visemes.InputError as error:
        raise TutorError(str(error).replace(str(path), name), "not-audio", name=name) from None
    if room < 0:
        message = f"{name}: longer than the limit of {max_seconds:g} seconds. Cut it to a sentence."
        raise TutorError(message, "long-recording", name=name, seconds=max_seconds)
    return np.concatenate(blocks), source.sample_rate


def take(samples: Samples, rate: int, track: visemes.Track, lang: str) -> dict[str, object]:
    audio = base64.b64encode(pcm.encode(samples)).decode()
    tract = jsonio.Raw(visemes.articulate(track.phones, lang=lang).to_json())
    return {"sample_rate": rate, "audio": audio, "track": jsonio.Raw(track.to_json()), "tract": tract}
