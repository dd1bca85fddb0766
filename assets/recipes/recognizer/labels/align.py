"""Labels the speech that has a text. Starts from published alignments of LibriSpeech, then realigns in rounds."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from praatio import textgrid

from visemes.phonetics.phones import PHONE_INDEX, SILENCE, from_arpabet
from visemes.util.arrays import Floats

from ..data import store
from ..data.store import Utterance
from .aligner import CLASSES, Aligner, features
from .conventions import with_shifted_boundaries
from .lexicon import VOICES, Pronunciation, lexicon, words_of
from .viterbi import STATES, align, build_graph

Example = tuple[Floats, NDArray[np.int32]]
Lexicons = dict[str, dict[str, list[Pronunciation]]]

# Until a phone has frames of its own, it is heard as its English neighbour.
STAND_INS = """a ɑ, e ɛ, o ɔ, ɾ d, r ɹ, x h, ʝ j, ɲ n, ʎ j, c tʃ, ts tʃ, ts̺ tʃ, s̺ s,
y u, ø ʊ, œ ʌ, ɑ̃ ɔ, ɔ̃ oʊ, ɛ̃ æ, ɥ w, ʁ h"""
# English utterances aligned, and batches trained, in each round. The other languages are in every round.
ROUNDS = ((1200, 2000), (3000, 6000))
# Mean log posterior lost by following the text. Past it, the text is probably not what was said.
# The aligner knows the other languages less well.
WORST_ENGLISH_FIT, WORST_OTHER_FIT = 1.6, 2.6


def seed_examples(utterances: list[Utterance], alignments: Path, rng: np.random.Generator) -> Iterator[Example]:
    grids = {path.stem: path for path in alignments.rglob("*.TextGrid")}
    for utterance in utterances:
        if utterance.name not in grids:
            continue
        classes = np.full(len(utterance.labels), -1, np.int32)
        for start, end, label in textgrid.openTextgrid(str(grids[utterance.name]), True).getTier("phones").entries:
            span = classes[round(start * 100) : round(end * 100)]
            if label != "spn":
                phone = PHONE_INDEX[from_arpabet(label) or "sil"]
                span[:] = phone * STATES + (np.arange(len(span)) + 0.5) * STATES // max(len(span), 1)
        for _ in range(2):
            yield features(utterance.samples, rng.uniform(0.85, 1.18)), classes


def align_utterance(
    aligner: Aligner, utterance: Utterance, lexicons: Lexicons, *, stand_ins: bool = False
) -> Example | None:
    words, known = words_of(utterance.text), lexicons[utterance.language]
    if not words or any(word not in known for word in words):
        return None
    bands = features(utterance.samples)
    posteriors = aligner.log_posteriors(bands)
    scores = posteriors - aligner.log_prior.numpy()
    if stand_ins:
        columns = np.arange(CLASSES).reshape(-1, STATES)
        for phone, neighbour in map(str.split, STAND_INS.split(",")):
            columns[PHONE_INDEX[phone]] = columns[PHONE_INDEX[neighbour]]
        posteriors, scores = posteriors[:, columns.ravel()], scores[:, columns.ravel()]
    classes = align(build_graph([known[word] for word in words]), scores)
    if classes is None:
        return None
    by_phone = posteriors.reshape(len(bands), -1, STATES).max(2)
    lost = by_phone.max(1) - by_phone[np.arange(len(bands)), classes // STATES]
    spoken = (classes // STATES != SILENCE) | (by_phone.argmax(1) != SILENCE)
    worst = WORST_ENGLISH_FIT if utterance.language == "en" else WORST_OTHER_FIT
    return (bands, classes) if stand_ins or lost[spoken].mean() < worst else None


def train_aligner(utterances: list[Utterance], lexicons: Lexicons, alignments: Path) -> Aligner:
    rng = np.random.default_rng(0)
    aligner = Aligner()
    seeds = list(seed_examples(utterances, alignments, rng))
    aligner.fit(seeds, 1000, rng)
    english = [u for u in utterances if u.language == "en" and not u.held_out]
    others = [u for u in utterances if u.language != "en" and not u.held_out]
    for number, (count, batches) in enumerate(ROUNDS):
        chosen = [english[index] for index in rng.permutation(len(english))[:count]] + others
        aligned = [align_utterance(aligner, u, lexicons, stand_ins=number == 0) for u in chosen]
        examples = [example for example in aligned if example]
        print(f"round {number}: {len(examples)} of {len(chosen)} aligned", flush=True)
        aligner.fit(examples + seeds[::2], batches, rng)
    return aligner


def lexicons_for(utterances: list[Utterance]) -> Lexicons:
    return {
        language: lexicon((w for u in utterances if u.language == language for w in words_of(u.text)), language)
        for language in {utterance.language for utterance in utterances}
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    parser.add_argument("alignments", type=Path, help="TextGrids of some LibriSpeech recordings")
    parser.add_argument("--only", default="*", help="label just these corpora, with the aligner of an earlier run")
    args = parser.parse_args()
    utterances = [u for u in store.load(args.work, args.only) if u.text and u.language in VOICES]
    lexicons = lexicons_for(utterances)
    saved = args.work / "aligner.pt"
    if not saved.exists():
        torch.save(train_aligner(utterances, lexicons, args.alignments).state_dict(), saved)
    aligner = Aligner()
    aligner.load_state_dict(torch.load(saved))
    rng = np.random.default_rng(0)
    for utterance in utterances:
        if example := align_utterance(aligner, utterance, lexicons):
            utterance.label(with_shifted_boundaries((example[1] // STATES).astype(np.int8), rng))
    for corpus, language in sorted({(u.corpus, u.language) for u in utterances}):
        labelled = np.concatenate([u.labels >= 0 for u in utterances if (u.corpus, u.language) == (corpus, language)])
        print(f"{corpus} {language}: {labelled.sum() / 360_000:.2f} h of {len(labelled) / 360_000:.2f} h labelled")


if __name__ == "__main__":
    main()
