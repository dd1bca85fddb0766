"""How well voices are told apart.

python -m tests.benchmarks.transcripts.speakers [--corpora FOLDER] [--meetings FOLDER]
"""

import argparse
import json
import time
from pathlib import Path

import numpy as np

import visemes
from assets.recipes.measures import RATE, equal_error_rate, read
from assets.recipes.recognizer.augmentation import sounds
from tests.benchmarks.transcripts import conversations
from tests.benchmarks.transcripts.conversations import conversation, paired, spoken, summary, tally, trios
from visemes.speakers.identification import KNOWN_VOICE

COLLAR = 0.25


def one_room(samples, rng):
    samples = sounds.room(samples, 0.4, 3, rng)
    return sounds.mix(samples, np.resize(sounds.hiss(30 * RATE, rng), len(samples)), 20)


def diarized(cases):
    found, given = [], []
    for samples, truth in cases:
        found.append(tally(truth, visemes.diarize(samples, sample_rate=RATE)))
        if (count := len({turn.speaker for turn in truth})) > 1:
            given.append(tally(truth, visemes.diarize(samples, sample_rate=RATE, count=count)))
    return summary(found) | ({"right speaker, count given": summary(given)["right speaker"]} if given else {})


def identified(people, *, enrolled=3):
    """A profile is made of up to three recordings, and each other recording of up to 8 s is tried on every profile."""
    own = {name: min(enrolled, len(paths) - 1) for name, paths in people.items()}
    profiles = {
        name: visemes.calibrate({"neutral": map(spoken, people[name][:count])}, sample_rate=RATE)
        for name, count in own.items()
        if sum(len(spoken(path)) for path in people[name][:count]) > 3 * RATE
    }
    same, other, named = [], [], []
    for name, paths in people.items():
        for samples in map(spoken, paths[own[name] :]):
            if len(samples) > 1.5 * RATE:
                try:
                    identity = visemes.identify(samples[: 8 * RATE], profiles, sample_rate=RATE)
                except visemes.InputError:
                    identity = visemes.Identity(None, {})
                for known, score in identity.scores.items():
                    (same if known == name else other).append(score)
                named += [identity.speaker == name] if name in profiles else []
    same, other = np.array(same), np.array(other)
    shares = {
        "equal error rate": equal_error_rate(same, other),
        "named rightly": np.mean(named),
        "own print missed": np.mean(same < KNOWN_VOICE),
        "another's print matched": np.mean(other >= KNOWN_VOICE),
    }
    counts = {"profiles": len(profiles), "own trials": len(same), "other trials": len(other)}
    return counts | {name: round(float(share), 3) for name, share in shares.items()}


def meetings(folder):
    """The samples and the true turns of each clip that an RTTM file of the folder describes."""
    rows = [line.split() for path in sorted(folder.glob("*.rttm")) for line in path.read_text("utf-8").splitlines()]
    turns = conversations.grouped(
        (row[1], visemes.Turn(float(row[3]), float(row[3]) + float(row[4]), row[7])) for row in rows
    )
    return [(read(path), truth) for name, truth in turns.items() if (path := folder / f"{name}.wav").exists()]


def errors(truth, found, *, forgiving):
    """Hundredths of a second that are spoken, missed, invented and confused. `forgiving` skips edges and overlaps."""
    times = np.arange(0, max(turn.end for turn in truth + found), 0.01)

    def active(turns):
        own = conversations.grouped((turn.speaker, (turn.start <= times) & (times < turn.end)) for turn in turns)
        return np.array([np.any(masks, 0) for masks in own.values()], int).reshape(-1, len(times))

    true, ours = active(truth), active(found)
    if forgiving:
        edges = np.array([(turn.start, turn.end) for turn in truth]).ravel()
        scored = (abs(times[:, None] - edges).min(1) > COLLAR) & (true.sum(0) <= 1)
        true, ours = true[:, scored], ours[:, scored]
    both = np.minimum(true.sum(0), ours.sum(0)).sum()
    return np.array([true.sum(), true.sum() - both, ours.sum() - both, both - paired(true @ ours.T)])


def diarization_error(pairs, *, forgiving):
    total, *parts = np.sum([errors(truth, found, forgiving=forgiving) for truth, found in pairs], 0)
    shares = zip(("error", "missed", "invented", "confused"), (sum(parts), *parts), strict=True)
    return {"clips": len(pairs), **{name: round(float(part / total), 3) for name, part in shares}}


def measure(corpora, meetings_folder):
    sets = {"TIMIT": conversations.timit(), "learners": conversations.learners(), "acting": conversations.actors()}
    if corpora:
        sets["LibriSpeech"] = conversations.readers(corpora)
        sets["Spanish and Basque"] = conversations.contributors(corpora, ("es", "eu"))
    results = {f"three, {name}": diarized(trios(people)) for name, people in sets.items()}
    for name, how in {
        "no pauses": {"pause": 0},
        "one sex": {"one_sex": True},
        "one noisy room": {"channel": one_room},
    }.items():
        results[f"three, TIMIT, {name}"] = diarized(trios(sets["TIMIT"], **how))
    if corpora:
        results["three, LibriSpeech, one sex, no pauses"] = diarized(trios(sets["LibriSpeech"], pause=0, one_sex=True))
    for name, people in sets.items():
        results[f"alone, {name}"] = diarized(trios(people, size=1))
        results[f"identify, {name}"] = identified(people)
    if corpora:
        chapters = conversations.readers(corpora, most=45).items()
        cases = (conversation({name: own}, np.random.default_rng(0), pause=0.3, turns=45) for name, own in chapters)
        results["alone for three minutes, LibriSpeech"] = diarized(cases)
    if meetings_folder:
        pairs = [(truth, visemes.diarize(samples, sample_rate=RATE)) for samples, truth in meetings(meetings_folder)]
        results["meetings"] = diarization_error(pairs, forgiving=False)
        results["meetings, without edges and overlaps"] = diarization_error(pairs, forgiving=True)
    samples = np.concatenate([samples for samples, _ in trios(sets["TIMIT"])])
    started = time.process_time()
    visemes.diarize(samples, sample_rate=RATE)
    return results | {"times real time": round(len(samples) / RATE / (time.process_time() - started))}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, help="holds LibriSpeech and common-voice, as for the recognizer")
    parser.add_argument("--meetings", type=Path, help="holds NAME.wav, and RTTM files that say who speaks when")
    args = parser.parse_args()
    print(json.dumps(measure(args.corpora, args.meetings)))
