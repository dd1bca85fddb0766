"""The voices side by side: Whisper's errors, their speed, and their phone times against two aligners.

    python -m tests.benchmarks.speech.voices [--sentences N] [--whisper MODEL] [--voices VOICE...]

Each sentence is said alone. Times are CPU seconds, summed over the cores that a voice uses.
"""

import argparse
import json
import sys
import time

import numpy as np

import visemes
from tests.benchmarks.speech.measures import add_options, agreement_with_pocketsphinx, loaded_voices, word_error_percent
from tests.benchmarks.speech.sentences import SENTENCES

VOICES = ("af_heart", "en_US-ljspeech-medium", "embedded-en", "ef_dora", "embedded-es", "bf_emma")


def measure(args) -> dict:
    whisper = visemes.Transcriber(visemes.fetch_whisper(args.whisper))
    results = {}
    for name, voice, lang, load_seconds in loaded_voices(args.voices, results):
        texts, takes, seconds = SENTENCES[lang][: args.sentences], [], []
        visemes.say("a", lang=lang, voice=voice)
        for text in texts:
            start = time.process_time()
            takes.append(visemes.say(text, lang=lang, voice=voice, speed=args.speed, emotion=args.emotion))
            seconds.append(time.process_time() - start)
        errors = np.abs([error for take, text in zip(takes, texts, strict=True) for error in _errors(take, text, lang)])
        results[name] = {
            "load_s": round(load_seconds, 1),
            "words": len(" ".join(texts).split()),
            "word_error_percent": word_error_percent(whisper, takes, texts, lang),
            "times_real_time": round(sum(take.track.duration for take in takes) / sum(seconds), 1),
            "median_sentence_s": round(float(np.median(seconds)), 2),
            "mean_ms_from_aligner": round(1000 * float(errors.mean()), 1),
            "within_20_ms_of_aligner": round(float(np.mean(errors <= 0.0201)), 2),
        }
        if lang == "en":
            agreements = [agreement_with_pocketsphinx(take) for take in takes[:5]]
            results[name]["within_20_ms_of_pocketsphinx"] = round(float(np.mean(agreements)), 2)
        print(name, results[name], file=sys.stderr, flush=True)
    return results


def _errors(speech, text, lang):
    """How far each phone's start is from the aligner's, in words where both have the same number of phones."""
    aligned = visemes.align(speech.samples, text, lang=lang, sample_rate=speech.sample_rate)
    for pair in zip(speech.track.words, aligned.words, strict=True):
        ours, theirs = (
            [span.start for span in track.phones if word.start <= span.start < word.end and span.phone != "sil"]
            for track, word in zip((speech.track, aligned), pair, strict=True)
        )
        if len(ours) == len(theirs):
            yield from np.subtract(ours, theirs)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    add_options(parser, VOICES, sentences=15)
    parser.add_argument("--speed", type=float, default=1)
    parser.add_argument("--emotion", default="neutral")
    print(json.dumps(measure(parser.parse_args()), indent=2))
