"""Whether each character of a rendered interview speaks its own turns only.

    python -m tests.benchmarks.video.interview

Three pairs of TIMIT's speakers take four turns each in a simulated room, and then speak at once.
"""

import json
import tempfile
from pathlib import Path

import soundfile

import visemes
from avatar.staging import perform
from tests.avatar.staging.two_microphones import RATE, heard
from tests.benchmarks.two_actors import compared, conversations, jaws

# Each is given as one file, so that the product must also find out which kind it is.
CASES = {
    "one mix": lambda voices: heard(voices, bleed_db=-100).sum(axis=0),
    "channels, no bleed": lambda voices: voices,
    "channels, -20 dB, gains 15 dB apart": lambda voices: heard(voices, bleed_db=-20, gain_db=-15),
    "channels, -12 dB": lambda voices: heard(voices, bleed_db=-12),
}


def performed(sound):
    with tempfile.TemporaryDirectory() as folder:
        soundfile.write(path := Path(folder, "talk.wav"), sound.T, RATE, "FLOAT")
        return perform(path, people=2).tracks


def figures(talks, alone, sound_of):
    return compared(talks, jaws(talks, lambda voices: performed(sound_of(voices))), alone)


def measure():
    talks = conversations()
    alone = jaws(talks, lambda voices: [visemes.animate(samples, sample_rate=RATE) for samples in voices])
    return {name: figures(talks, alone, sound_of) for name, sound_of in CASES.items()}


if __name__ == "__main__":
    print(json.dumps(measure()))
