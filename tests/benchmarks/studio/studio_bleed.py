"""How well each character keeps to its own actor, when each microphone also hears the other.

    python -m tests.benchmarks.studio.studio_bleed

Three pairs of TIMIT's speakers take turns in a simulated room, and then speak at once.
"""

import json

import visemes
from avatar.staging import BleedGate
from tests.avatar.staging.two_microphones import RATE, gated, heard
from tests.benchmarks.two_actors import compared, conversations, jaws

CASES = {
    "no bleed": ({"bleed_db": -100}, 0),
    "-30 dB": ({"bleed_db": -30}, 0),
    "-20 dB": ({"bleed_db": -20}, 0),
    "-12 dB": ({"bleed_db": -12}, 0),
    "-20 dB, gains 15 dB apart": ({"bleed_db": -20, "gain_db": -15}, 0),
    "-20 dB, one 50 ms late": ({"bleed_db": -20}, 5),
}


def animated(microphones):
    return [visemes.animate(samples, sample_rate=RATE, delay=0.04) for samples in microphones]


def figures(talks, alone, room, late_frames):
    ungated = jaws(talks, lambda voices: animated(heard(voices, **room)))
    jaw = jaws(talks, lambda voices: animated(gated(BleedGate(), heard(voices, **room), late_frames=late_frames)))
    without_gate = compared(talks, ungated, alone)["listener_open_percent"]
    return {"listener_open_percent_without_gate": without_gate, **compared(talks, jaw, alone)}


def measure():
    talks = conversations()
    alone = jaws(talks, lambda voices: animated(heard(voices, bleed_db=-100)))
    return {name: figures(talks, alone, *case) for name, case in CASES.items()}


if __name__ == "__main__":
    print(json.dumps(measure()))
