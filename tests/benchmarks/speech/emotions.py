"""What an emotion does to typed speech: its pitch by Praat, its length, Whisper's errors, and a classifier's verdict.

    python -m tests.benchmarks.speech.emotions [--sentences N] [--emodb FOLDER] [--voices VOICE...]

Each sentence is said alone. A ratio is given as the median of the sentences, and the least of them.
"""

import argparse
import json
import time
from collections import Counter
from pathlib import Path

import numpy as np
import parselmouth

import visemes
from avatar import voices
from tests.benchmarks.speech.measures import add_options, loaded_voices, word_error_percent, words_of
from tests.benchmarks.speech.sentences import SENTENCES

VOICES = (voices.DEFAULT_VOICES["en"], *(f"embedded-{lang}" for lang in SENTENCES))


def measure(args) -> dict:
    whisper = visemes.Transcriber(visemes.fetch_whisper(args.whisper))
    classifier = _classifier(args.emodb) if args.emodb else None
    results = {"classifier on actors left out": round(classifier.on_actors, 2)} if classifier else {}
    for name, voice, lang, _ in loaded_voices(args.voices, results):
        texts, takes, speeds = SENTENCES[lang][: args.sentences], {}, {}
        for emotion in visemes.EMOTIONS:
            start = time.process_time()
            takes[emotion] = [
                visemes.say(text, lang=lang, voice=voice, emotion=emotion, intensity=args.intensity) for text in texts
            ]
            speeds[emotion] = round(sum(take.track.duration for take in takes[emotion]) / (time.process_time() - start))
        results[name] = {
            "words": len(words_of(" ".join(texts))),
            "happy_over_neutral_pitch": _ratios(_pitch, takes["happy"], takes["neutral"]),
            "sad_over_angry_length": _ratios(_spoken_seconds, takes["sad"], takes["angry"]),
            "word_error_percent": {
                emotion: word_error_percent(whisper, said, texts, lang) for emotion, said in takes.items()
            },
            "times_real_time": speeds,
        }
        if classifier:
            predicted = classifier.predict(takes)
            results[name]["named"] = {emotion: Counter(heard.tolist()) for emotion, heard in predicted.items()}
    return results


def _classifier(emodb):
    # Only this needs scikit-learn.
    from tests.benchmarks.speech.emotion_classifier import EmotionClassifier

    return EmotionClassifier(emodb)


def _ratios(quantity, takes, others):
    ratios = [quantity(take) / quantity(other) for take, other in zip(takes, others, strict=True)]
    return [round(float(np.median(ratios)), 2), round(float(min(ratios)), 2)]


def _pitch(speech):
    hertz = parselmouth.Sound(speech.samples.astype(float), speech.sample_rate).to_pitch().selected_array["frequency"]
    return np.median(hertz[hertz > 0])


def _spoken_seconds(speech):
    """From the first sound to the last."""
    return np.ptp(np.flatnonzero(np.abs(speech.samples) > 0.01)) / speech.sample_rate


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add_options(parser, VOICES, sentences=8)
    parser.add_argument("--intensity", type=float, default=1.0)
    parser.add_argument("--emodb", type=Path, help="the corpus that trains the classifier, which is otherwise left out")
    print(json.dumps(measure(parser.parse_args()), indent=2))
