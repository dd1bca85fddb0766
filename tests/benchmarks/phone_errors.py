"""Phone error rate on real speakers kept out of training, against the dictionary's phones for their text."""

import argparse
import json
from itertools import groupby
from pathlib import Path

import numpy as np

import visemes
from assets.recipes.recognizer import store
from visemes.engine.recognizer import LOOK_BACK_STEPS, MOMENTS, Recognizer
from visemes.phonetics.phones import LANGUAGE_PHONES, PHONES
from visemes.text import pronounce
from visemes.util.timing import STEP, STEP_FRAMES

# Log cost of starting a phone.
PHONE_COST = 4.0
MOST_UTTERANCES = 80


def phone_loop(posteriors, language):
    """The best path through the language's phones, with no language model, and its log score a frame."""
    symbols = [phone.symbol for phone in PHONES]
    scores = np.where([symbol in LANGUAGE_PHONES[language] for symbol in symbols], np.log(posteriors + 1e-6), -np.inf)
    best, came_from = np.zeros(len(PHONES)), []
    for row in scores:
        entering = best.max() - PHONE_COST
        came_from.append(np.where(best >= entering, np.arange(len(PHONES)), best.argmax()))
        best = np.maximum(best, entering) + row
    path = [best.argmax()]
    for sources in came_from[:0:-1]:
        path.append(sources[path[-1]])
    return [symbols[phone] for phone in path[::-1]], best.max() / len(scores)


def spoken(symbols, language):
    """Without pauses and repeats. Spanish θ counts as s, which is what most speakers say."""
    merged = ("s" if (symbol, language) == ("θ", "es") else symbol for symbol in symbols if symbol != "sil")
    return [symbol for symbol, _ in groupby(merged)]


def edits(wanted, found):
    row = np.arange(len(found) + 1)
    steps, found = row.copy(), np.array(found, object)
    for count, symbol in enumerate(wanted, 1):
        row = np.r_[count, np.minimum(row[1:] + 1, row[:-1] + (found != symbol))]
        row = np.minimum.accumulate(row - steps) + steps
    return row[-1]


def error_rate(texts, heard, language):
    words = (pronounce(text, lang=language) for text in texts)
    wanted = [
        spoken([p for w in sentence for said in w.pronunciations[:1] for p in said.phones], language)
        for sentence in words
    ]
    errors = sum(edits(right, spoken(symbols, language)) for right, symbols in zip(wanted, heard, strict=True))
    return round(float(errors / sum(map(len, wanted))), 3)


def padded(samples):
    """Whole steps, with silence to look back from."""
    return np.pad(samples, (STEP, -len(samples) % STEP + LOOK_BACK_STEPS[0] * STEP))


def looking_back(posteriors, steps):
    first = list(MOMENTS).index(-(steps + 1) * STEP_FRAMES)
    return np.concatenate(posteriors[:, first : first + STEP_FRAMES])


def measure(work):
    held_out, results = [utterance for utterance in store.load(work) if utterance.held_out], {}
    for language in LANGUAGE_PHONES:
        chosen = [utterance for utterance in held_out if utterance.language == language]
        chosen = chosen[:: -(-len(chosen) // MOST_UTTERANCES)]
        posteriors = [Recognizer().push(padded(utterance.samples)) for utterance in chosen]
        heard = {
            name: [phone_loop(looking_back(rows, steps), language)[0] for rows in posteriors]
            for name, steps in {"phone_loop": LOOK_BACK_STEPS[0], "phone_loop_40_ms": 1}.items()
        }
        tracks = (visemes.animate(utterance.samples, sample_rate=store.RATE) for utterance in chosen)
        heard["track"] = [[span.phone for span in track.phones] for track in tracks]
        texts = [utterance.text for utterance in chosen]
        results[language] = {name: error_rate(texts, symbols, language) for name, symbols in heard.items()}
        results[language]["sentences"] = len(chosen)
    return results


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, required=True, help="the recognizer recipe's work folder")
    print(json.dumps(measure(parser.parse_args().work)))
