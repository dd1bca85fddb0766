"""How well each character keeps to its own actor, when each microphone also hears the other.

    python -m tests.benchmarks.studio.studio_bleed

Three pairs of TIMIT's speakers take turns in a simulated room, and then speak at once.
"""

import json
from pathlib import Path

import numpy as np
import soundfile

import visemes
from avatar.staging import BleedGate
from tests.avatar.staging.two_microphones import RATE, conversation, gated, heard

CASES = {
    "no bleed": ({"bleed_db": -100}, 0),
    "-30 dB": ({"bleed_db": -30}, 0),
    "-20 dB": ({"bleed_db": -20}, 0),
    "-12 dB": ({"bleed_db": -12}, 0),
    "-20 dB, gains 15 dB apart": ({"bleed_db": -20, "gain_db": -15}, 0),
    "-20 dB, one 50 ms late": ({"bleed_db": -20}, 5),
}
OPEN_JAW = 0.1


def jaws(sounds: np.ndarray, frames: int) -> np.ndarray:
    return np.array([visemes.animate(it, sample_rate=RATE, delay=0.04).curves["jawOpen"][:frames] for it in sounds])


def measure(speakers: list[list[np.ndarray]]) -> dict[str, dict[str, float]]:
    talks = [conversation(*pair) for pair in zip(speakers[::2], speakers[1::2], strict=False)]
    who = np.concatenate([turns for _, turns in talks])
    speaks, listens = np.array([who == 0, who == 1]), np.array([who == 1, who == 0])

    def run(sound_of) -> np.ndarray:
        return np.concatenate([jaws(sound_of(voices), len(turns)) for voices, turns in talks], axis=1)

    alone, results = run(lambda voices: heard(voices, bleed_db=-100)), {}
    for name, (room, late) in CASES.items():
        bare = run(lambda voices, room=room: heard(voices, **room))
        jaw = run(lambda voices, room=room, late=late: gated(BleedGate(), heard(voices, **room), late_frames=late))
        results[name] = {
            "listener_open_percent_without_gate": round(100 * float((bare[listens] > OPEN_JAW).mean()), 1),
            "listener_open_percent": round(100 * float((jaw[listens] > OPEN_JAW).mean()), 1),
            "speaker_correlation": round(np.corrcoef(jaw[speaks], alone[speaks])[0, 1], 2),
            "overlap_correlation": round(np.corrcoef(jaw[:, who == 2].ravel(), alone[:, who == 2].ravel())[0, 1], 2),
        }
    return results


def main() -> None:
    speakers: dict[str, list[np.ndarray]] = {}
    for path in sorted((Path(__file__).parents[4] / "shared/data/phones").glob("*-s[ix]*.flac")):
        speakers.setdefault(path.stem.rpartition("-")[0], []).append(soundfile.read(path, dtype="float32")[0])
    print(json.dumps(measure([sentences[:5] for sentences in speakers.values()])))


if __name__ == "__main__":
    main()
