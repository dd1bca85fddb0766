"""Phone error rates of tracks, on the Common Voice and LibriSpeech speakers that the recognizers' recipe holds out."""

import json
from itertools import groupby

import numpy as np

import visemes
from assets.recipes.measures import RATE
from tests.benchmarks import corpora as data
from visemes.phonetics.languages import SCORED_LANGUAGES

ENGLISH_SENTENCES = 80
SETTINGS = {
    "40 ms": {"delay": 0.04},
    "100 ms": {"delay": 0.1},
    "whole": {},
    "accurate": {"recognizer": "accurate"},
}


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
    words = (visemes.pronounce(text, lang=language) for text in texts)
    wanted = [
        spoken([p for w in sentence for said in w.pronunciations[:1] for p in said.phones], language)
        for sentence in words
    ]
    errors = sum(edits(right, spoken(symbols, language)) for right, symbols in zip(wanted, heard, strict=True))
    return round(float(errors / sum(map(len, wanted))), 3)


def sentences(language):
    if language != "en":
        return list(data.common_voice(language).values())
    lines = list(data.book_lines())
    return [(data.read(path), text) for path, text in lines[:: len(lines) // ENGLISH_SENTENCES]]


def measure():
    results = {}
    for language in SCORED_LANGUAGES:
        recordings, texts = zip(*sentences(language), strict=True)
        results[language] = {"sentences": len(texts)}
        for name, settings in SETTINGS.items():
            for hint in (None, language):
                tracks = (visemes.animate(one, sample_rate=RATE, lang=hint, **settings) for one in recordings)
                heard = [[span.phone for span in track.phones] for track in tracks]
                results[language][f"{name}, hinted" if hint else name] = error_rate(texts, heard, language)
    return results


if __name__ == "__main__":
    print(json.dumps(measure()))
