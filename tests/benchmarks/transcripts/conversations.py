"""Real recordings of people who were not trained on, and conversations that are cut together from them."""

from collections import defaultdict
from functools import cache
from itertools import combinations, pairwise

import numpy as np
from scipy.optimize import linear_sum_assignment

import visemes
from assets.recipes.measures import DATA, RATE, read, timit_speaker
from assets.recipes.recognizer.data import corpora
from assets.recipes.speakers.corpora import TUNING_READERS, clients

TOLERANCE, WORD_SECONDS = 0.5, 0.3
CONVERSATIONS = 10


def grouped(pairs):
    people = defaultdict(list)
    for person, path in pairs:
        people[person].append(path)
    return dict(people)


def timit():
    return grouped((timit_speaker(path.stem), path) for path in sorted((DATA / "phones").glob("*.flac")))


def learners():
    return grouped((path.stem[:5], path) for path in sorted((DATA / "learners").glob("*.flac")))


def actors():
    return grouped((path.parts[-4], path) for path in sorted((DATA / "styles").rglob("*.flac")))


def readers(folder, *, tuning=False, most=12):
    """Each name begins with the reader's sex. Their recordings come from every chapter."""
    rows = [line.split("|") for line in (folder / "LibriSpeech/SPEAKERS.TXT").read_text().splitlines()]
    wanted = TUNING_READERS if tuning else corpora.HELD_OUT_READERS
    names = {row[0].strip(): row[1].strip().lower() + row[0].strip() for row in rows if row[0].strip() in wanted}
    paths = sorted(folder.glob("LibriSpeech/*/*/*/*.flac"))
    people = grouped((names[path.parts[-3]], path) for path in paths if path.parts[-3] in names)
    return {name: own[:: max(len(own) // most, 1)][:most] for name, own in people.items()}


def contributors(folder, languages):
    """Common Voice's held-out people."""
    client_of = clients(folder)
    sources = corpora.common_voice(folder / "common-voice")
    return grouped(
        (client_of[one.path.stem], one.path) for one in sources if one.held_out and one.language in languages
    )


@cache
def spoken(path):
    """The recording without the silence at its ends, at a set level."""
    samples = read(path)
    power = np.square(samples).reshape(-1, 320).mean(1)
    loud = np.convolve(power > max(power.max() / 300, 4 * np.percentile(power, 5)), np.ones(4), "valid") == 4
    first, last = np.flatnonzero(loud)[[0, -1]]
    samples = samples[320 * max(first - 2, 0) : 320 * (last + 6)]
    return samples * np.float32(0.05 / samples.std())


def conversation(people, rng, *, pause, turns=12):
    """Samples, and their true turns. No recording is used twice, and no turn is longer than 8 s."""
    left, parts, truth, time = {name: list(rng.permutation(paths)) for name, paths in people.items()}, [], [], 0.0
    while len(truth) < turns:
        free = [name for name in left if left[name] and (len(left) == 1 or not truth or name != truth[-1].speaker)]
        if not free:
            break
        name = str(rng.choice([name for name in free if all(name != turn.speaker for turn in truth)] or free))
        samples = spoken(left[name].pop())[: int(rng.uniform(2, 8) * RATE)]
        parts += [samples, rng.normal(0, 1e-4, int(pause * RATE)).astype(np.float32)]
        truth.append(visemes.Turn(time, time + len(samples) / RATE, name))
        time = truth[-1].end + pause
    return np.concatenate(parts), truth


def trios(people, *, pause=0.3, one_sex=False, channel=None, size=3, seed=0):
    """Yields the samples and the true turns of each conversation."""
    rng, able = np.random.default_rng(seed), [name for name, own in people.items() if len(own) >= 2]
    casts = [cast for cast in combinations(able, size) if not one_sex or len({name[0] for name in cast}) == 1]
    for index in np.resize(rng.permutation(len(casts)), CONVERSATIONS if size > 1 else len(casts)):
        samples, truth = conversation({name: people[name] for name in casts[index]}, rng, pause=pause)
        yield channel(samples, rng) if channel else samples, truth


def changes(turns):
    return np.array([(one.end + two.start) / 2 for one, two in pairwise(turns) if one.speaker != two.speaker])


def paired(table):
    """The sum of the best one-to-one pairing of rows and columns."""
    return table[linear_sum_assignment(table, maximize=True)].sum()


def tally(truth, found):
    """Counts for one conversation. Each 0.3 s of a turn stands for a word."""
    true_names, names = (list({turn.speaker: 0 for turn in turns}) for turns in (truth, found))
    words = np.zeros((len(true_names), len(names)))
    for turn in truth:
        for start in np.arange(turn.start, turn.end - WORD_SECONDS / 2, WORD_SECONDS):
            name = visemes.speaker_at(found, start, start + WORD_SECONDS)
            words[true_names.index(turn.speaker), names.index(name)] += 1
    hits = paired(abs(changes(truth)[:, None] - changes(found)) <= TOLERANCE)
    right_count = len(names) == len(true_names)
    return np.array([1, right_count, words.sum(), paired(words), len(changes(truth)), len(changes(found)), hits])


def summary(tallies):
    recordings, right_count, words, right, true, found, hits = np.sum(tallies, 0)
    shares = {"right speaker": right / words, "right count": right_count / recordings}
    if true:
        shares |= {"changes found": hits / true, "false changes": 1 - hits / max(found, 1)}
    return {"recordings": int(recordings), **{name: round(float(share), 3) for name, share in shares.items()}}
