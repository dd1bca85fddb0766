"""The voices side by side: Whisper's errors, their speed, and their phone times against two aligners.

    python -m tests.benchmarks.speech.voices [--sentences N] [--whisper MODEL] [--voices VOICE...]

Each sentence is said alone. Times are processor seconds, which several cores share among them.
"""

import argparse
import json
import sys
import time

import numpy as np

import visemes
from avatar import voices
from tests.benchmarks.speech.emotion_texts import SENTENCES
from tests.benchmarks.speech.emotions import word_error_percent
from tests.benchmarks.speech.synthesis import agreement_with_pocketsphinx

VOICES = ("af_heart", "en_US-ljspeech-medium", "embedded-en", "ef_dora", "embedded-es", "bf_emma")


def measure(args) -> dict:
    whisper = visemes.Transcriber(voices.find_whisper(args.whisper) or voices.fetch_whisper(args.whisper))
    results = {}
    for name in args.voices:
        try:
            if not name.startswith("embedded-"):
                voices.fetch_voice(name)
            start = time.process_time()
            voice = None if name.startswith("embedded-") else voices.load_voice(name)
        except voices.DownloadError as error:
            results[name] = {"skipped": str(error)}
            continue
        results[name] = {"load_s": round(time.process_time() - start, 1)}
        lang = voice.lang if voice else name.removeprefix("embedded-")
        texts, takes, seconds = SENTENCES[lang][: args.sentences], [], []
        visemes.say("a", lang=lang, voice=voice)
        for text in texts:
            start = time.process_time()
            takes.append(visemes.say(text, lang=lang, voice=voice, speed=args.speed, emotion=args.emotion))
            seconds.append(time.process_time() - start)
        errors = np.abs([error for take, text in zip(takes, texts, strict=True) for error in _errors(take, text, lang)])
        results[name] |= {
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
        del voice
    return results


def _errors(speech, text, lang):
    """Of the phones' starts, in the words where the aligner has as many phones as the track."""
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
    parser.add_argument("--sentences", type=int, default=15)
    parser.add_argument("--whisper", default="base")
    parser.add_argument("--speed", type=float, default=1)
    parser.add_argument("--emotion", default="neutral")
    parser.add_argument("--voices", nargs="+", default=VOICES, help="names, or embedded-LANG")
    print(json.dumps(measure(parser.parse_args()), indent=2))
