"""Forced alignment: boundaries, wrong scripts, long recordings and speed. Name parts to run only those.

python -m tests.benchmarks.transcripts.alignment [boundaries] [emotional] [scripts] [joined] [hour] [speed]
"""

import json
import sys
import time
import warnings
from collections import Counter

import numpy as np

import visemes
from assets.recipes.measures import score_alignment, timit_spans
from tests.benchmarks import corpora as data
from tests.benchmarks.corpora import RATE
from tests.benchmarks.transcripts.alignment_hour import hour
from visemes.alignment import Token, align_words, gather_evidence, tokens_of
from visemes.alignment.boundaries.refinement import ROUNDS
from visemes.alignment.script.tokens import Variant
from visemes.alignment.spans import phone_spans
from visemes.alignment.validation.fit import place_and_check
from visemes.alignment.validation.marks import marks_of
from visemes.alignment.validation.remarks import remarks
from visemes.alignment.words import place_words, refined_words
from visemes.phonetics.phones import PHONE_INDEX

STAGES = {"search": None, "refined": 0, "adapted_once": 1, "adapted": ROUNDS}
EMOTIONS = {"N": "neutral", "W": "angry", "F": "happy", "A": "fear", "T": "sad", "L": "bored", "E": "disgust"}
WRONG_SCRIPTS_EACH = 4


def share(flags):
    return round(float(np.mean(flags)), 3)


def at_stage(evidence, placed, rounds):
    return placed if rounds is None else refined_words(evidence, placed, rounds=rounds)


def boundaries():
    """The figures after each stage. The last is what `align` gives."""
    sentences = data.with_texts("phones")
    heard = {
        stem: (gather_evidence([x], RATE, lang="en"), tokens_of(text, lang="en"))
        for stem, (x, text) in sentences.items()
    }
    results = {}
    for stage, rounds in STAGES.items():
        tracks = {}
        for stem, (evidence, tokens) in heard.items():
            words = at_stage(evidence, place_words(evidence, tokens, lang="en"), rounds)
            phones = phone_spans(evidence, words, marks_of(evidence, words), "en")
            tracks[stem] = visemes.animate(sentences[stem][0], sample_rate=RATE, phones=phones)
        results[stage] = score_alignment(tracks)
    return results


def emotional():
    """Within 20 ms of EmoDB's labels, given its phones. It is German, and its actors were not trained on."""
    near, recordings = {stage: {} for stage in STAGES}, data.emodb()
    if not recordings:
        return {"skipped": f"needs EmoDB's wav and lablaut folders in {data.CORPORA / 'emodb'}"}
    for stem, (samples, labels) in recordings.items():
        evidence, said = gather_evidence([samples], RATE), [(start, p) for start, p in labels if p != "sil"]
        before = ["sil", *(phone for _, phone in labels)]
        tokens = [
            Token(phone, (Variant((PHONE_INDEX[phone],), 0, 0),), last == "sil")
            for (_, phone), last in zip(labels, before, strict=False)
            if phone != "sil"
        ]
        placed = place_words(evidence, tokens, lang="en", verbatim=True)
        for stage, rounds in STAGES.items():
            pairs = zip(at_stage(evidence, placed, rounds), said, strict=True)
            flags = [bool(word.said) and abs(word.bounds[0] / 100 - start) <= 0.02 for word, (start, _) in pairs]
            for group in ("all", EMOTIONS[stem[5]]):
                near[stage].setdefault(group, []).extend(flags)
    return {stage: {group: share(flags) for group, flags in groups.items()} for stage, groups in near.items()}


def verdict(evidence, text, lang):
    words, fit = place_and_check(evidence, tokens_of(text, lang=lang), lang)
    if fit.is_silent or not fit.is_credible:
        return "refused"
    return "warned" if remarks(fit, marks_of(evidence, words)) else "accepted"


def scripts():
    """How many recordings are accepted, warned of and refused, with their own script and with those of others."""
    sentences, rng = data.with_texts("phones").values(), np.random.default_rng(0)

    def noisy(samples, snr_db, first=0.0):
        noise = rng.normal(0, samples.std() * 10 ** (-snr_db / 20), len(samples))
        return (samples + noise * (np.arange(len(samples)) >= first * len(samples))).astype(np.float32)

    groups = {
        "timit": (sentences, "en"),
        "noise_at_5dB": ([(noisy(x, 5), text) for x, text in sentences], "en"),
        "half_in_noise_at_-10dB": ([(noisy(x, -10, 0.5), text) for x, text in sentences], "en"),
        "learners": (data.with_texts("learners", step=3).values(), "en"),
        "spanish": (data.common_voice("es").values(), "es"),
        "basque": (data.common_voice("eu").values(), "eu"),
    }
    results = {}
    for name, (pairs, lang) in groups.items():
        right, wrong, texts = Counter(), Counter(), sorted({text for _, text in pairs})
        for samples, text in pairs:
            evidence = gather_evidence([samples], RATE, lang=lang)
            right[verdict(evidence, text, lang)] += 1
            others = rng.choice([other for other in texts if other != text], WRONG_SCRIPTS_EACH, replace=False)
            wrong.update(verdict(evidence, str(other), lang) for other in others)
        results[name] = {"right": dict(right), "wrong": dict(wrong)}
    return results


def joined():
    """The share of sentences that start within 100 ms of the phoneticians' first sound, in one recording."""
    sentences = data.with_texts("phones")
    parts, texts = zip(*sentences.values(), strict=True)
    words = align_words(gather_evidence(parts, RATE), tokens_of("\n".join(texts), lang="en"), lang="en")
    near, offset, first = [], 0.0, 0
    for stem, (samples, text) in sentences.items():
        start = offset + next(start for start, _, label in timit_spans(stem) if label not in ("h#", "pau"))
        near.append(bool(words[first].said) and abs(words[first].bounds[0] / 100 - start) <= 0.1)
        offset, first = offset + len(samples) / RATE, first + len(text.split())
    return {"within_100ms": share(near), "words_placed": share([bool(word.said) for word in words])}


def speed():
    """Times real time, in CPU time with the models loaded. Ours includes the face. PocketSphinx makes two passes."""
    import pocketsphinx

    decoder = pocketsphinx.Decoder(lm=None, bestpath=False, loglevel="FATAL")

    def theirs(samples, text):
        pcm = np.round(samples * 32767).astype("<i2").tobytes()
        decoder.set_align_text(" ".join(word.strip('.,;:?!"') for word in text.lower().replace("-", " ").split()))
        for prepare in (lambda: None, decoder.set_alignment):
            prepare()
            decoder.start_utt()
            decoder.process_raw(pcm, full_utt=True)
            decoder.end_utt()
        return [(phone.name, phone.start) for word in decoder.get_alignment() for phone in word]

    def ours(samples, text):
        return visemes.align(samples, text, sample_rate=RATE)

    sentences = list(data.with_texts("phones").values())
    ours(*sentences[-1])
    tokens_of("I loaded 2 zorbly readers", lang="en")
    spent, failed = Counter(), 0
    for sentence in sentences:
        try:
            started = time.process_time()
            theirs(*sentence)
        except RuntimeError:
            failed += 1
            continue
        between = time.process_time()
        ours(*sentence)
        spent.update(audio=len(sentence[0]) / RATE, theirs=between - started, ours=time.process_time() - between)
    return {
        "ours": round(spent["audio"] / spent["ours"]),
        "pocketsphinx": round(spent["audio"] / spent["theirs"]),
        "ratio": round(spent["theirs"] / spent["ours"], 2),
        "left_out_since_pocketsphinx_failed": failed,
    }


PARTS = {part.__name__: part for part in (boundaries, emotional, scripts, joined, hour, speed)}


def measure(names=PARTS):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return {name: PARTS[name]() for name in names}


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[1:] or PARTS)))
