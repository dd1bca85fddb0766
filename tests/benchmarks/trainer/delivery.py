"""Word stress, fluency, prosody and completeness, on speakers that nothing was fitted to.

python -m tests.benchmarks.trainer.delivery [--corpora FOLDER] [--kokoro] [--recognizer fast]
"""

import argparse
import json
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

import visemes
from assets.recipes import measures
from assets.recipes.delivery import restressed
from assets.recipes.measures import DATA, RATE
from assets.recipes.recognizer.data import corpora
from avatar.voices import load_voice
from visemes.phonetics.phones import VOWELS
from visemes.pronunciation.delivery.stress import stresses
from visemes.pronunciation.delivery.syllables import syllables_of
from visemes.pronunciation.delivery.targets import stress_targets
from visemes.pronunciation.measurement.attempt import align_attempt
from visemes.pronunciation.measurement.expected import checked_tokens
from visemes.synthesis.prosody.vocoder import AnalysedSpeech, Warp

MARKS = "fluency", "prosody", "completeness"
VOICES = {"en": ("af_heart", "am_michael"), "es": ("ef_dora", "em_alex")}
PHRASES = {
    "en": """Hotel. | Banana. | Computer. | Guitar. | Table. | Important. | Hospital. | Police. | Record a song. |
    This is a new record. | We present the project. | They object to the permit. | The hotel is expensive. | My
    brother plays guitar. | Remember the tomato salad. | The machine arrived yesterday. | Coffee is a popular drink. |
    Open the window tomorrow. | The teacher explained the mistake. | July is a beautiful month. | I prefer a banana
    for breakfast. | The doctor will repeat the question. | Canada is a wonderful country. | Is the museum open today?
    | We enjoy the summer weather. | A famous professor returned.""",
    "es": """Teléfono. | Camino. | Papá. | Música. | Ciudad. | Ventana. | El médico llegó tarde. |
    Mi hermano compró café. | La película termina mañana. | El sábado comemos pescado. | Necesito hablar español. |
    La canción parece difícil.""",
}


def scored(folder, recognizer, every=1):
    """(stem, samples, report) for the recordings of a folder of the labelled data."""
    for stem, samples in list(measures.recordings(folder).items())[::every]:
        text = (DATA / folder / f"{stem}.txt").read_text("utf-8").strip()
        yield stem, samples, visemes.score(samples, text, sample_rate=RATE, recognizer=recognizer)


def share(flags):
    return {"cases": len(flags), "share": round(float(np.mean(flags)), 3) if flags else None}


def blamed(reports):
    return share([word.stress.is_wrong for report in reports for word in report.words if word.stress])


def doubted(reports):
    words = [word for report in reports for word in report.words if word.stress]
    return share([word.stress.heard is None and word.score < 8 for word in words])


def spread(reports):
    marks = {name: [getattr(report, name) for report in reports] for name in MARKS}
    return {name: {"mean": round(float(np.mean(its)), 2), "lowest": min(its)} for name, its in marks.items()}


def against_experts(learners):
    experts = [json.loads((DATA / "learners" / f"{stem}.experts.json").read_text("utf-8")) for stem, *_ in learners]
    reports, figures = [report for *_, report in learners], {}
    for name in MARKS[:2]:
        pairs = [(marks[name], getattr(report, name)) for marks, report in zip(experts, reports, strict=True)]
        figures[name] = round(float(np.corrcoef(np.transpose(pairs))[0, 1]), 3)
    words = [
        (wanted["stress"], word.stress.is_wrong)
        for marks, report in zip(experts, reports, strict=True)
        for wanted, word in zip(marks["words"], report.words, strict=True)
        if word.stress
    ]
    # Each of five experts gives 5 or 10.
    figures["blamed, where no expert did"] = share([wrong for mark, wrong in words if mark == 10])
    figures["blamed, where most experts did"] = share([wrong for mark, wrong in words if mark <= 7])
    return figures


def moved_in_text(audio, report, **options):
    """Whether each word is blamed, once a lexicon has moved its stress to another syllable."""
    entries, random = {}, np.random.default_rng(len(report.text))
    for word in report.words:
        if word.stress and word.word.strip(".,;:!?").isalpha():
            phones = [phone.phone for phone in word.phones]
            vowels = [place for place, phone in enumerate(phones) if phone in VOWELS]
            place = random.choice(np.delete(vowels, word.stress.expected))
            entries[word.word] = f"{word.word} = /{'.'.join(phones[:place])}.ˈ{'.'.join(phones[place:])}/"
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "lexicon.txt")).write_text("\n".join(entries.values()), "utf-8")
        found = visemes.score(audio, report.text, lexicon=visemes.Lexicon.load(path), **options)
    return [word.stress.is_wrong for word in found.words if word.word in entries and word.stress]


def paused(samples, report, seconds=1.0):
    """With faint noise after a word in the middle that has no punctuation. Also returns that word's index."""
    indices = [index for index, word in enumerate(report.words[:-1]) if word.word.isalpha()]
    index = indices[len(indices) // 2]
    noise = np.random.default_rng(0).normal(0, samples[: RATE // 20].std(), round(seconds * RATE))
    return np.insert(samples, round(report.words[index].end * RATE), noise), index


def flattened(samples):
    speech, times = AnalysedSpeech(samples, RATE), np.array([0, len(samples) / RATE])
    return speech.reshaped(np.full_like(speech.pitch, np.median(speech.pitch[speech.pitch > 0])), Warp(times, times))


def without_word(samples, report):
    """The longest word but the first and last is cut out. Also returns its index."""
    index = max(range(1, len(report.words) - 1), key=lambda index: len(report.words[index].phones))
    word = report.words[index]
    return np.delete(samples, slice(round(word.start * RATE), round(word.end * RATE))), index


def spoilt(natives, recognizer):
    """What each change takes from each mark, and how often the right reason is given."""
    changes = {
        "a pause of 1 s": (paused, "fluency", "long-pause"),
        "a flat pitch": (lambda samples, _: (flattened(samples), None), "prosody", "flat-tune"),
        "a word cut out": (without_word, "completeness", "words-left-out"),
    }
    figures = {}
    for name, (change, mark, code) in changes.items():
        losses, named = [], []
        for _, samples, before in natives:
            changed, index = change(samples, before)
            after = visemes.score(changed, before.text, sample_rate=RATE, recognizer=recognizer)
            losses.append([getattr(before, it) - getattr(after, it) for it in MARKS])
            why = after.reasons[mark]
            named.append(why.code == code and index in why.values.get("indices", [why.values.get("index")]))
        figures[name] = dict(zip(MARKS, np.mean(losses, 0).round(2).tolist(), strict=True)) | {"named": share(named)}
    return figures


def held_out(root, recognizer):
    sources = [it for it in corpora.common_voice(root / "common-voice") if it.language in ("es", "eu")]
    sources += [it for it in corpora.librispeech(root / "LibriSpeech") if len(it.text.split()) <= 14]
    figures = {}
    for lang in ("en", "es", "eu"):
        options = {"lang": lang, "recognizer": recognizer}
        chosen = [it for it in sources if it.held_out and it.language == lang]
        reports = {it.path: visemes.score(it.path, it.text, **options) for it in chosen}
        moved = [wrong for path, report in reports.items() for wrong in moved_in_text(path, report, **options)]
        found = {"blamed": blamed(reports.values()), "doubted": doubted(reports.values()), "caught": share(moved)}
        figures[f"held-out natives, {lang}"] = spread(reports.values()) | found
    return figures


def synthetic():
    """Kokoro's voices say about half of the words with the stress on another syllable."""
    figures, random = {}, np.random.default_rng(0)
    for lang, names in VOICES.items():
        texts, counts = [text.strip() for text in PHRASES[lang].split("|")], Counter()
        for number, name in enumerate(names):
            for take in restressed.takes(load_voice(name), name, texts[number :: len(names)], random):
                counts += Counter(_outcomes(take))
        figures[f"Kokoro, {lang}"] = dict(counts)
    return figures


def _outcomes(take):
    words = align_attempt(take.analysis.evidence, checked_tokens(take.text, take.lang), take.lang).words
    syllables = syllables_of(words, take.analysis.evidence, take.analysis.pitch)
    targets = stress_targets([word.token for word in words], take.lang, None)
    for index, (stress, _) in stresses(words, syllables, targets, take.lang).items():
        if index in take.moved:
            yield "named" if stress.heard == take.moved[index] else "caught" if stress.is_wrong else "missed"
        else:
            yield "right, blamed" if stress.is_wrong else "right, passed"


def measure(args):
    natives, learners = (list(scored(folder, args.recognizer)) for folder in ("phones", "learners"))
    options, reports = {"sample_rate": RATE, "recognizer": args.recognizer}, [report for *_, report in natives]
    moved = [wrong for _, samples, report in natives for wrong in moved_in_text(samples, report, **options)]
    figures = {
        "learners": against_experts(learners),
        "natives": spread(reports) | {"blamed": blamed(reports), "doubted": doubted(reports), "caught": share(moved)},
        **spoilt(natives[::3], args.recognizer),
    }
    return (
        figures
        | (held_out(args.corpora, args.recognizer) if args.corpora else {})
        | (synthetic() if args.kokoro else {})
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, help="as for the recipes; adds their held-out speakers")
    parser.add_argument("--kokoro", action="store_true", help="adds Kokoro's voices, told to stress a wrong syllable")
    parser.add_argument("--recognizer", default="accurate")
    print(json.dumps(measure(parser.parse_args()), indent=1))
