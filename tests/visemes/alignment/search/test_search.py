"""The search and the boundaries, on made-up evidence whose truth is known."""

import itertools

import numpy as np
import pytest

from visemes.alignment import Evidence, Token, align_words, tokens_of
from visemes.alignment.boundaries.refinement import place_posteriors
from visemes.alignment.evidence import CEPSTRA
from visemes.alignment.script.tokens import Variant
from visemes.alignment.spans import phone_spans, word_spans
from visemes.alignment.validation.fit import place_and_check
from visemes.alignment.validation.marks import marks_of
from visemes.alignment.words import place_words, refined_words
from visemes.phonetics.phones import LANGUAGE_PHONES, PHONE_INDEX, PHONES, SILENCE

SPOKEN = sorted(PHONE_INDEX[phone] for phone in LANGUAGE_PHONES["en"] - {"sil"})
TIMBRES = np.random.default_rng(0).normal(0, 0.4, (len(PHONES), CEPSTRA))
PHONE_FRAMES = 7


def script(words, seed=0):
    rng = np.random.default_rng(seed)
    # Words start and end on different phones, so that no two neighbours are alike.
    sounds = [(rng.choice(SPOKEN[:10]), *rng.choice(SPOKEN[10:], 3, replace=False)) for _ in range(words)]
    return [Token(f"w{n}", (Variant(tuple(map(int, s)), 0, 0),), n % 10 == 0) for n, s in enumerate(sounds)]


def perform(*parts, heard_late=0):
    """Parts are lists of tokens, or frames of silence. Gives the evidence and the first frame of each token."""
    labels, starts = [], []
    for part in (30, *parts, 30):
        if isinstance(part, int):
            labels += [SILENCE] * part
            continue
        for token in part:
            starts.append(len(labels))
            labels += np.repeat(token.variants[0].phones, PHONE_FRAMES).tolist()
    labels = np.array(labels)
    posteriors = (0.9 * np.eye(len(PHONES)) + 0.1 / len(PHONES))[np.roll(labels, heard_late)]
    cepstra = TIMBRES[labels] + np.random.default_rng(1).normal(0, 0.1, (len(labels), CEPSTRA))
    arrays = (array.astype(np.float32) for array in (posteriors, cepstra, np.where(labels == SILENCE, -70, -25)))
    return Evidence(*arrays), starts


def starts_of(words):
    return [word.bounds[0] for word in words if word.said]


def test_a_long_script_is_followed_across_windows_and_long_pauses():
    tokens = script(400)
    evidence, starts = perform(3000, tokens[:150], 5000, tokens[150:151], 2500, tokens[151:])
    words = align_words(evidence, tokens, lang="en")
    assert starts_of(words) == pytest.approx(starts, abs=2)
    assert not marks_of(evidence, words)


@pytest.mark.parametrize(("first", "end"), [(0, 500), (100, 110), (100, 600), (200, 800), (30, 780), (770, 790)])
def test_skipped_lines_are_marked_and_shift_nothing(first, end):
    tokens = script(800)
    evidence, starts = perform(tokens[:first], 20, tokens[end:])
    words = align_words(evidence, tokens, lang="en")
    assert starts_of(words) == pytest.approx(starts, abs=2)
    skipped = " ".join(token.text for token in tokens[first:end])
    assert [(mark.kind, mark.text) for mark in marks_of(evidence, words)] == [("skipped", skipped)]


@pytest.mark.parametrize("length", [5, 300])
def test_an_aside_is_marked_and_spoken(length):
    tokens, aside = script(200), script(length, seed=1)
    evidence, starts = perform(tokens[:100], 20, aside, 20, tokens[100:])
    words = align_words(evidence, tokens, lang="en")
    assert starts_of(words) == pytest.approx(starts[:100] + starts[100 + length :], abs=2)
    (mark,) = marks_of(evidence, words)
    assert (mark.kind, mark.start) == ("aside", pytest.approx(starts[100] / 100))
    inside = [span.phone for span in phone_spans(evidence, words, [mark], "en") if mark.start <= span.start < mark.end]
    assert inside == [PHONES[phone].symbol for token in aside for phone in token.variants[0].phones]


def test_a_quotation_from_later_in_the_script_does_not_lose_what_lies_between():
    tokens = script(700)
    evidence, starts = perform(tokens[:100], 20, tokens[500:590], 20, tokens[100:])
    words = align_words(evidence, tokens, lang="en")
    assert starts_of(words) == pytest.approx(starts[:100] + starts[190:], abs=2)


def test_a_script_that_repeats_itself_keeps_its_count():
    line = script(10)
    evidence, starts = perform(*[line, 40] * 40)
    assert starts_of(align_words(evidence, line * 40, lang="en")) == pytest.approx(starts, abs=2)


def test_loud_sound_between_lines_is_marked():
    tokens = script(20)
    evidence, starts = perform(tokens[:10], 600, tokens[10:])
    evidence.level[starts[10] - 500 : starts[10] - 100] = -25
    (mark,) = marks_of(evidence, align_words(evidence, tokens, lang="en"))
    assert (mark.kind, mark.end - mark.start) == ("non-speech", pytest.approx(4))


def test_the_variant_that_was_said_is_chosen():
    first, second, other = script(3)
    either = Token("either", other.variants + second.variants, False)
    words = align_words(perform([first, second])[0], [first, either], lang="en")
    assert words[1].said == second.variants[0]


def test_adapting_to_the_speaker_corrects_a_late_recognizer():
    tokens = script(150)
    evidence, starts = perform(tokens, heard_late=2)
    placed = place_words(evidence, tokens, lang="en")
    errors = [
        np.mean(np.abs(np.subtract(starts_of(refined_words(evidence, placed, rounds=n)), starts))) for n in (0, 4)
    ]
    assert errors[1] < errors[0] < 2


def test_verbatim_places_every_word_of_any_text():
    evidence, tokens = perform(script(8))[0], script(8, seed=5)
    assert not any(word.said for word in align_words(evidence, tokens, lang="en"))
    words = align_words(evidence, tokens, lang="en", verbatim=True)
    assert all(len(evidence.posteriors[word.frames(phone)]) for word in words for phone in range(4))


@pytest.mark.parametrize(("said", "written"), [(8, 8), (8, 2000), (600, 8), (600, 600)])
def test_another_script_is_wrong_at_any_length(said, written):
    assert not place_and_check(perform(script(said))[0], script(written, seed=2), "en")[1].is_credible


def test_one_line_of_a_long_script_is_found():
    tokens = script(2000)
    words, fit = place_and_check(perform(tokens[1500:1510])[0], tokens, "en")
    assert fit.is_credible
    assert [word.token for word in words if word.said] == tokens[1500:1510]


def test_silent_tokens_join_a_neighbour():
    tokens = tokens_of("- Wait — now!\n- Why?", lang="en")
    evidence = perform([token for token in tokens if token.variants])[0]
    spans = word_spans(align_words(evidence, tokens, lang="en"), len(evidence) / 100)
    assert [span.word for span in spans] == ["- Wait —", "now!", "- Why?"]


def test_casual_forms_depend_on_the_next_word():
    def forms(text, **options):
        variants = tokens_of(text, lang="en", **options)[0].variants
        return {"".join(PHONES[phone].symbol for phone in variant.phones) for variant in variants}

    assert "dɪdʒ" in forms("did you") - forms("did. You") - forms("did you", casual=False)


def test_chances_are_those_of_every_combination():
    rng = np.random.default_rng(0)
    worth, lengths, wanted = rng.normal(size=(2, 13)), rng.random((3, 25)), np.zeros((2, 13))
    for a, b in itertools.product(range(13), repeat=2):
        weight = np.exp(worth[0, a] + worth[1, b]) * lengths[0, 6 + a] * lengths[1, 12 + b - a] * lengths[2, 18 - b]
        wanted[[0, 1], [a, b]] += weight
    assert place_posteriors(worth, lengths) == pytest.approx(wanted / wanted.sum(1, keepdims=True))
