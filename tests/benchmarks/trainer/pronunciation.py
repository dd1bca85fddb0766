"""Pronunciation scores against experts, natives, wrong texts and faulty recordings, plain and calibrated.

python -m tests.benchmarks.trainer.pronunciation [fast]
"""

import io
import json
import subprocess
import sys
import time
from collections import Counter

import numpy as np
import soundfile

import visemes
from assets.recipes import measures
from assets.recipes.measures import DATA, score_learners
from assets.recipes.pronunciation.speech import unheard_iberians
from avatar.voices import load_voice
from tests.benchmarks.corpora import CORPORA
from tests.benchmarks.trainer import minimal_pairs
from visemes.engine.recognizers import recognizer_for
from visemes.pronunciation.measurement.analysis import analyse
from visemes.text import pronounce

RATE = 16_000
CHOICE = sys.argv[1] if sys.argv[1:] else "accurate"
RECOGNIZER = recognizer_for(CHOICE)
METHODS = {"calibrated": False, "plain": True}
# None is the embedded voice, which the detector has learnt from. There is no other for Basque among these.
UNHEARD_VOICES = {
    "en": ("af_heart", "am_michael", "af_bella", "am_fenrir", "af_sarah"),
    "es": ("ef_dora", "em_alex", "em_santa"),
    "eu": (None,),
}


def reports(analysis, text):
    """By each method, from one pass of the recognizer."""
    return {name: minimal_pairs.scored(analysis, text, RECOGNIZER, plain=plain) for name, plain in METHODS.items()}


def by_method(figure, found):
    return {name: figure([both[name] for both in found]) for name in METHODS}


def share(flags):
    return round(float(np.mean(flags)), 3)


def spread(found):
    scores = [report.score for report in found]
    return {"mean": round(float(np.mean(scores)), 2), "lowest": min(scores), "highest": max(scores)}


def flags(found):
    counts = Counter(report.problem or ("mismatch" if report.mismatch else "none") for report in found)
    return dict(counts.most_common())


def correlations(stems, found):
    experts = (json.loads((DATA / "learners" / f"{stem}.experts.json").read_text("utf-8")) for stem in stems)
    return score_learners(zip(experts, found, strict=True))


def wrong_sentences(hearings, texts, right):
    """Each recording with the text of another, a third of the list away."""
    others = texts[len(texts) // 3 :] + texts[: len(texts) // 3]
    found = [reports(h, other) for h, text, other in zip(hearings, texts, others, strict=True) if other != text]
    lowest = by_method(lambda part: min(report.score for report in part), right)
    return {
        "cases": len(found),
        "called": share([both["plain"].mismatch for both in found]),
        "below every right one": {name: share([both[name].score < lowest[name] for both in found]) for name in METHODS},
    }


def missing_endings(hearings, texts):
    """Each word in turn gets an s in the text, where that adds one phone and the next word does not start with it."""
    found = []
    for analysis, text in zip(hearings, texts, strict=True):
        words = text.split()
        usual = [word.pronunciations[0].phones for word in pronounce(text)]
        for index, word in enumerate(words):
            plural = pronounce(word.rstrip(".,?!") + "s")[0].pronunciations[0].phones
            following = usual[index + 1][0] if index + 1 < len(words) else ""
            if len(usual[index]) >= 3 and plural[:-1] == usual[index] and not {following, plural[-2]} & set("szʃ"):
                both = reports(analysis, " ".join([*words[:index], word.rstrip(".,?!") + "s", *words[index + 1 :]]))
                found.append({name: report.words[index].phones for name, report in both.items()})

    def figures(cases):
        caught = [phones[-1].score < 6 and phones[-1].score <= min(p.score for p in phones) for phones in cases]
        return {"worst and under 6": share(caught), "called left out": share([p[-1].heard is None for p in cases])}

    return {"cases": len(found), **by_method(figures, found)}


def lesson_pairs(lang, names):
    """Voices take turns to say the other word of each of the lesson's pairs."""
    voices, found = [load_voice(name) if name else None for name in names], {}
    for number, (spoken, swap) in enumerate(minimal_pairs.misread_lessons(lang)):
        speech = visemes.say(spoken, lang=lang, voice=voices[number % len(voices)])
        analysis = analyse(speech.samples, RECOGNIZER, speech.sample_rate)
        found[f"{spoken} (word {swap.word + 1})"] = minimal_pairs.outcome(analysis, swap, lang, RECOGNIZER)
    return minimal_pairs.shares(list(found.values())) | {"missed": [k for k, it in found.items() if not it["under 7"]]}


def iberian_pairs(lang):
    """By the held-out speakers on whom no threshold was set."""
    clips = [one for one in unheard_iberians(CORPORA) if one.lang == lang and not one.sets_thresholds]
    heard = [(analyse(one.path, RECOGNIZER), one.text) for one in clips]
    return {"recordings": len(clips)} | minimal_pairs.pairs_test(heard, lang, RECOGNIZER, most=10)


def through_ffmpeg(samples, *options):
    command = ["ffmpeg", "-v", "error", "-f", "f32le", "-ar", str(RATE), "-i", "-", *options, "-"]
    done = subprocess.run(command, input=samples.tobytes(), stdout=subprocess.PIPE, check=True)
    return soundfile.read(io.BytesIO(done.stdout), dtype="float32")[0]


def faults(samples, report):
    """The same recording, spoilt in each way."""
    noise = np.random.default_rng(0).standard_normal(len(samples)).astype(np.float32)
    start, end = (int(RATE * time) for time in (report.words[0].start, report.words[-1].end))
    clipped = np.clip(samples * 10 / np.abs(samples).max(), -1, 1)
    return {
        "silence": noise * 1e-4,
        "noise alone": noise * 0.1,
        "noise at 0 dB": samples + noise * samples[start:end].std(),
        "noise at 20 dB": samples + noise * samples[start:end].std() / 10,
        "20 dB too loud": clipped,
        "last 40 % cut": samples[: start + (end - start) * 6 // 10],
        "first 40 % cut": samples[start + (end - start) * 4 // 10 :],
        "trimmed to the words": samples[start:end],
    }


def measure():
    figures, sets = {}, {}
    for name, folder in {"learners": "learners", "natives": "phones"}.items():
        recordings = measures.recordings(folder)
        texts = [(DATA / folder / f"{stem}.txt").read_text("utf-8").strip() for stem in recordings]
        hearings = [analyse(samples, RECOGNIZER, RATE) for samples in recordings.values()]
        right = list(map(reports, hearings, texts))
        sets[name] = list(zip(recordings.values(), texts, right, strict=True))
        figures[name] = by_method(spread, right) | {"flags": flags(both["plain"] for both in right)}
        figures[f"{name}, wrong sentence"] = wrong_sentences(hearings, texts, right)
        if name == "learners":
            figures["correlation"] = by_method(lambda found: correlations(recordings, found), right)  # noqa: B023
        else:
            figures["missing ending"] = missing_endings(hearings, texts)
            figures["pairs, en"] = minimal_pairs.pairs_test(
                zip(hearings, texts, strict=True), "en", RECOGNIZER, most=10
            )

    figures |= {f"pairs, {lang}": iberian_pairs(lang) for lang in ("es", "eu")}
    figures |= {f"lesson's pairs, {lang}": lesson_pairs(lang, names) for lang, names in UNHEARD_VOICES.items()}
    some = sets["natives"][::3]
    slow = [
        reports(analyse(through_ffmpeg(s, "-af", "atempo=0.6", "-f", "au"), RECOGNIZER, RATE), text)
        for s, text, _ in some
    ]
    figures["natives at 0.6 times their speed"] = {
        name: round(
            float(np.mean([one[name].score - both[name].score for one, (*_, both) in zip(slow, some, strict=True)])), 2
        )
        for name in METHODS
    }
    spoilt = {}
    for samples, text, both in some + sets["learners"][::15]:
        for fault, faulty in faults(samples, both["plain"]).items():
            spoilt.setdefault(fault, []).append(visemes.score(faulty, text, sample_rate=RATE, recognizer=CHOICE))
    figures |= {fault: flags(found) for fault, found in spoilt.items()}

    costs = []
    for samples, text, _ in [one for one in sets["learners"] if 4.5 < len(one[0]) / RATE < 5.5]:
        started = time.process_time()
        visemes.score(samples, text, sample_rate=RATE, recognizer=CHOICE)
        costs.append(time.process_time() - started)
    figures["CPU seconds for five seconds"] = {"mean": round(np.mean(costs), 3), "most": round(max(costs), 3)}
    return figures


if __name__ == "__main__":
    print(json.dumps(measure(), indent=1))
