"""The section as it is drawn, in millimetres. tract.ts measures it."""

import json

import numpy as np
import pytest

import visemes
from tests.visemes.tract.timed import said
from tests.web.node import run_script
from visemes.phonetics.phones import LANGUAGE_PHONES

# Less than the width of the tongue's outline.
TOUCHING = 0.35
# Where along the mouth each place is. The upper teeth are at 0.
PLACES = {
    "between-teeth": (-3, 1),
    "teeth": (-12, -2),
    "ridge": (-16, -8),
    "behind-ridge": (-28, -16),
    "palate": (-40, -24),
    "velum": (-68, -44),
    "uvula": (-80, -66),
}


@pytest.fixture(scope="module")
def measure(tmp_path_factory):
    def run(postures, *, thorough=True):
        file = tmp_path_factory.mktemp("tract") / "postures.json"
        file.write_text(json.dumps({"postures": postures, "thorough": thorough}))
        return json.loads(run_script("tract/tract.ts", file))

    return run


@pytest.fixture(scope="module")
def drawn(measure):
    """Each phase of each phone and allophone, with its measures."""
    phases = {(symbol, n): it for symbol, all_ in visemes.tract_postures().items() for n, it in enumerate(all_)}
    measures = measure([phase["posture"] for phase in phases.values()])
    return {key: phase | measured for (key, phase), measured in zip(phases.items(), measures, strict=True)}


def postures_at(tract, frames):
    columns = [np.interp(frames, np.arange(len(curve)), curve).tolist() for curve in tract.curves.values()]
    return [dict(zip(tract.curves, row, strict=True)) for row in zip(*columns, strict=True)]


def faults(mouth):
    airflow, place = mouth["airflow"], mouth["place"]
    is_shut = airflow in ("stopped", "nasal", "lateral", "tap", "trill")
    if place in PLACES:
        low, high = (0, TOUCHING) if is_shut else (1, 2.2) if airflow == "friction" else (2, 7)
        if not low <= mouth["gap"] <= high:
            yield f"gap {mouth['gap']:.1f}"
        if mouth["narrowest"][0] > PLACES[place][1] or mouth["narrowest"][1] < PLACES[place][0]:
            yield f"narrowest at {mouth['narrowest']}"
    elif airflow == "open" and mouth["gap"] < 2.3:
        yield f"gap {mouth['gap']:.1f}"
    if (mouth["lips"] < TOUCHING) != (airflow == "none" or (place == "lips" and is_shut)):
        yield f"lips {mouth['lips']:.1f}"
    if place == "lip-teeth" and mouth["lipToTeeth"] > 0.8:
        yield f"lip to teeth {mouth['lipToTeeth']:.1f}"
    if place and (mouth["port"] > TOUCHING) != (airflow == "nasal"):
        yield f"port {mouth['port']:.1f}"


def test_each_phone_closes_or_narrows_at_its_place(drawn):
    found = {key: list(faults(mouth)) for key, mouth in drawn.items() if key != ("r", 1)}
    assert not {key: wrong for key, wrong in found.items() if wrong}
    assert drawn["r", 1]["gap"] > 2


@pytest.mark.parametrize("seconds", [0.03, 0.09])
def test_consonants_keep_their_constriction_between_any_vowels(measure, seconds):
    spans, postures = [], []
    for lang in ("en", "eu"):
        consonants = [it for it in sorted(LANGUAGE_PHONES[lang]) if visemes.tract_postures(lang)[it][0]["place"]]
        tract = visemes.articulate(said([it for v in "aiu" for c in consonants for it in (v, c)], seconds), lang=lang)
        own = [span for span in tract.spans if span.place and span.airflow != "open"]
        spans += own
        frames = [round(100 * (it.start + (it.airflow != "trill") * 0.45 * (it.end - it.start))) for it in own]
        postures += postures_at(tract, frames)
    mouths = [
        it | {"airflow": span.airflow, "place": span.place} for span, it in zip(spans, measure(postures), strict=True)
    ]
    found = [
        f"{span.phone} at {span.start}: {it}" for span, mouth in zip(spans, mouths, strict=True) for it in faults(mouth)
    ]
    assert not found, found


@pytest.mark.parametrize(
    "pair", ["i ɪ", "æ ɛ", "ɪ ɛ", "u ʊ", "ʌ ɑ", "s̻ s̺", "s̺ ʃ", "s̻ ʃ", "s ʃ", "l ɹ", "θ s", "n ŋ", "n ɲ", "t t̪", "l ʎ"]
)
def test_the_pairs_that_teachers_drill_look_different(drawn, pair):
    one, other = (np.array(drawn[symbol, 0]["top"]) for symbol in pair.split())
    # Only the part above the throat counts, since that is where a learner looks.
    distances = np.linalg.norm(one[one[:, 0] > -60, None] - other[None], axis=2)
    back = np.linalg.norm(other[other[:, 0] > -60, None] - one[None], axis=2)
    assert max(distances.min(1).max(), back.min(1).max()) > 4


@pytest.mark.parametrize("lang", ["en", "es", "eu"])
def test_any_two_phones_of_a_language_differ_in_their_words(lang):
    postures = visemes.tract_postures(lang)
    own = {phone: postures[phone] for phone in LANGUAGE_PHONES[lang]}
    assert json.loads(run_script("tract/tract_cues.ts", json.dumps(own))) == []


@pytest.mark.parametrize("lang", ["en", "eu"])
def test_the_tongue_keeps_its_size_and_stays_in_the_mouth_between_any_two_phones(measure, drawn, lang):
    postures = visemes.tract_postures(lang)
    # Phones that differ only in voicing move alike. Basque has all the postures of Spanish but its θ.
    phones = {str([it["posture"] for it in postures[phone]]): phone for phone in sorted(LANGUAGE_PHONES[lang] | {"θ"})}
    sequence, later = [], list(phones.values())
    while later:
        first = later.pop()
        sequence += [first, *(phone for other in later for phone in (other, first))]
    tract = visemes.articulate(said(sequence, 0.05), lang=lang)
    # The page also draws between frames.
    frames = np.arange(0, len(tract.curves["jaw"]), 1.3)
    mouths = measure(postures_at(tract, frames), thorough=False)
    worst = int(np.argmax([mouth["overlap"] for mouth in mouths]))
    assert mouths[worst]["overlap"] < TOUCHING, sequence[int(frames[worst] / 5) - 1 :][:3]
    sizes = np.array([mouth["area"] for mouth in mouths]) / drawn["ə", 0]["area"]
    assert sizes.min() > 0.8
    assert sizes.max() < 1.2
