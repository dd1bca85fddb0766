"""`align` and `say` in each language, on Common Voice. It fills the tables of docs/reference/languages.md.

python -m tests.benchmarks.transcripts.languages [--recognizer fast|accurate] [--clips N] [--whisper MODEL] [LANG...]
"""

import argparse
import json
import re
import warnings
from collections import Counter
from difflib import SequenceMatcher

import numpy as np

import visemes
from assets.recipes.recognizer.data.corpora import HELD_OUT_EVERY, common_voice
from avatar.voices import fetch_whisper
from tests.benchmarks.corpora import CORPORA, RATE, read
from tests.benchmarks.transcripts.alignment import verdict
from visemes.alignment import gather_evidence, tokens_of
from visemes.alignment.validation.fit import place_and_check
from visemes.engine.recognizers import recognizer_for
from visemes.phonetics.languages import LANGUAGES
from visemes.util.processes.threads import one_thread

# The last three have no module. None of their speakers is held out, so the fast recognizer has heard their voices.
DEFAULT = ("fr", "de", "it", "pt", "nl", "ru", "tr")
JOINED, SPOKEN = 8, 6


def percent(part, whole):
    return round(100 * part / whole)


def aligned(clips, lang, recognizer):
    """Common Voice has no times. So clips are also joined, and each word must land within its own clip."""
    hint = lang if lang in LANGUAGES else None
    own, other, placed = Counter(), Counter(), Counter()
    for index, (samples, text) in enumerate(clips):
        evidence = gather_evidence([samples], RATE, recognizer, lang=hint)
        for counts, script in ((own, text), (other, next(it for _, it in clips[index:] + clips if it != text))):
            counts[verdict(evidence, script, lang)] += 1
    parts, texts = zip(*clips[:JOINED], strict=True)
    evidence = gather_evidence(parts, RATE, recognizer, lang=hint)
    words = iter(place_and_check(evidence, tokens_of("\n".join(texts), lang=lang), lang)[0])
    edges = np.cumsum([0, *map(len, parts)]) * 100 / RATE
    for start, end, text in zip(edges, edges[1:], texts, strict=False):
        for word in [next(words) for _ in text.split()]:
            if word.token.variants:
                placed[bool(word.said) and start <= word.bounds[0] and word.bounds[-1] <= end + 1] += 1
    return {
        "clips": len(clips),
        "accepted_%": percent(len(clips) - own["refused"], len(clips)),
        "without_a_warning_%": percent(own["accepted"], len(clips)),
        "wrong_script_refused_%": percent(other["refused"], len(clips)),
        "words_in_their_own_clip_%": percent(placed[True], placed.total()),
    }


def understood(texts, lang, transcriber):
    """The share of the words that Whisper hears from the embedded voice."""
    speech = visemes.say("\n".join(texts), lang=lang)
    heard = transcriber.transcribe(speech.samples, sample_rate=speech.sample_rate, lang=lang)
    wanted, got = (re.findall(r"\w+", text.casefold()) for text in (" ".join(texts), heard))
    return percent(sum(block.size for block in SequenceMatcher(None, wanted, got).get_matching_blocks()), len(wanted))


def measure(args):
    recognizer, results = recognizer_for(args.recognizer), {}
    sources = [source for source in common_voice(CORPORA / "common-voice") if source.text]
    for lang in args.langs or DEFAULT:
        chosen = [it for it in sources if it.language == lang and (it.held_out or lang not in HELD_OUT_EVERY)]
        clips = [(read(it.path), it.text) for it in chosen[: args.clips if lang in LANGUAGES else args.clips // 2]]
        with one_thread():
            results[lang] = aligned(clips, lang, recognizer)
        if args.whisper and lang in LANGUAGES:
            texts = [text for _, text in clips[:SPOKEN]]
            results[lang]["said_and_understood_%"] = understood(
                texts, lang, visemes.Transcriber(fetch_whisper(args.whisper))
            )
    return results


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("langs", nargs="*", metavar="LANG")
    parser.add_argument("--recognizer", default="fast")
    parser.add_argument(
        "--clips", type=int, default=40, help="at most, and half as many of a language without a module"
    )
    parser.add_argument("--whisper", help="a Whisper model, such as base, to measure `say` too")
    warnings.simplefilter("ignore")
    print(json.dumps(measure(parser.parse_args())))
