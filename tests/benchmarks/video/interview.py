"""Whether each character of a rendered interview speaks its own turns only: python -m tests.benchmarks.video.interview

Three pairs of TIMIT's speakers take four turns each in a simulated room, and then speak at once.
"""

import json
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np
import soundfile

import visemes
from assets.recipes.measures import recordings, timit_speaker
from avatar.staging import perform
from tests.avatar.staging.two_microphones import RATE, conversation, heard

OPEN_JAW = 0.1
# Each is given as one file, so that the product must also find out which kind it is.
CASES = {
    "one mix": lambda voices: heard(voices, bleed_db=-100).sum(axis=0),
    "channels, no bleed": lambda voices: voices,
    "channels, -20 dB, gains 15 dB apart": lambda voices: heard(voices, bleed_db=-20, gain_db=-15),
    "channels, -12 dB": lambda voices: heard(voices, bleed_db=-12),
}


def jaws(tracks, frames):
    return np.array([track.curves.get("jawOpen", np.zeros(frames))[:frames] for track in tracks])


def main():
    speakers = defaultdict(list)
    for stem, samples in recordings("phones").items():
        if "-sa" not in stem:
            speakers[timit_speaker(stem)].append(samples)
    people = [sentences[:5] for sentences in speakers.values()]
    talks = [conversation(*pair) for pair in zip(people[::2], people[1::2], strict=False)]
    who = np.concatenate([turns for _, turns in talks])
    speaks, listens = np.array([who == 0, who == 1]), np.array([who == 1, who == 0])
    alone = np.hstack(
        [jaws([visemes.animate(it, sample_rate=RATE) for it in voices], len(turns)) for voices, turns in talks]
    )
    figures = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, sound_of in CASES.items():
            parts = []
            for voices, turns in talks:
                soundfile.write(path := Path(folder, "talk.wav"), sound_of(voices).T, RATE, "FLOAT")
                parts.append(jaws(perform(path, people=2).tracks, len(turns)))
            jaw = np.hstack(parts)
            figures[name] = {
                "listener_open_percent": round(100 * float((jaw[listens] > OPEN_JAW).mean()), 1),
                "speaker_correlation": round(np.corrcoef(jaw[speaks], alone[speaks])[0, 1], 2),
                "overlap_correlation": round(
                    np.corrcoef(jaw[:, who == 2].ravel(), alone[:, who == 2].ravel())[0, 1], 2
                ),
            }
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
