"""Conversations between pairs of TIMIT's speakers, and how well each character's jaw keeps to its own speaker."""

from collections import defaultdict

import numpy as np

from assets.recipes.measures import recordings, timit_speaker
from tests.avatar.staging.two_microphones import conversation

SENTENCES = 5
OPEN_JAW = 0.1
BOTH = 2


def conversations():
    """For each pair, the two clean voices, and who speaks in each frame."""
    speakers = defaultdict(list)
    for stem, samples in recordings("phones").items():
        # Every speaker reads the same two "sa" sentences.
        if "-sa" not in stem:
            speakers[timit_speaker(stem)].append(samples)
    people = [sentences[:SENTENCES] for sentences in speakers.values()]
    return [conversation(*pair) for pair in zip(people[::2], people[1::2], strict=False)]


def jaws(talks, tracks_of):
    """A row for each character, over all the conversations. `tracks_of` makes two tracks from two voices."""

    def jaw(track, frames):
        return track.curves.get("jawOpen", np.zeros(frames))[:frames]

    return np.hstack([[jaw(track, len(turns)) for track in tracks_of(voices)] for voices, turns in talks])


def compared(talks, jaw, alone):
    """`alone` is the jaws for each voice on its own."""
    who = np.concatenate([turns for _, turns in talks])
    speaks, listens = np.array([who == 0, who == 1]), np.array([who == 1, who == 0])
    return {
        "listener_open_percent": round(100 * float((jaw[listens] > OPEN_JAW).mean()), 1),
        "speaker_correlation": round(np.corrcoef(jaw[speaks], alone[speaks])[0, 1], 2),
        "overlap_correlation": round(np.corrcoef(jaw[:, who == BOTH].ravel(), alone[:, who == BOTH].ravel())[0, 1], 2),
    }
