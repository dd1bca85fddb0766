import json
import re
from dataclasses import replace

import numpy as np
import pytest

import visemes
from visemes import InputError, Reference
from visemes.engine.recognizers import recognizer_for
from visemes.pronunciation.scoring.calibration import shipped_folder


def z_scores(report):
    return np.array([(phone.z_acoustic, phone.z_duration) for word in report.words for phone in word.phones])


@pytest.fixture(scope="module")
def taught(spoken):
    samples, text, rate = spoken("Pleased", "you!")
    return Reference.build([(samples, text)] * 10, lang="en", sample_rate=rate)


def test_more_recordings_pull_the_standard_further_from_the_shipped_one(spoken, taught):
    samples, text, rate = spoken("Pleased", "you!")
    one = Reference.build([(samples, text.upper().rstrip("!"))], lang="en", sample_rate=rate)
    reports = [visemes.score(samples, text, sample_rate=rate, reference=r) for r in (None, one, taught)]
    shipped, after_one, after_ten = (np.abs(z_scores(report)).mean() for report in reports)
    assert shipped > after_one > after_ten and after_one > shipped / 5


def test_a_reference_changes_no_calibrated_mark(spoken, recognizer):
    samples, text, rate = spoken("Five", "moon.")
    options, misread = {"sample_rate": rate, "recognizer": recognizer}, text.replace("maps", "mops")
    # Two recordings with the error are too few to make it a variant.
    teachers = Reference.build([(samples, text)] * 3 + [(samples, misread)] * 2, lang="en", **options)
    reports = [visemes.score(samples, misread, reference=reference, **options) for reference in (None, teachers)]
    usual, taught = ([(w.score, [(p.score, p.heard) for p in w.phones]) for w in it.words] for it in reports)
    assert usual == taught and reports[1].words[4].phones[1].score < 7


def test_a_reference_from_another_recognizer_gets_one_notice(spoken, taught):
    samples, text, rate = spoken("Pleased", "you!")
    with pytest.warns(UserWarning, match="make it again") as caught:
        for _ in range(2):
            visemes.score(samples, text, sample_rate=rate, reference=replace(taught, recognizer="of last year"))
    assert len(caught) == 1


def test_what_the_teachers_natives_agree_on_is_right(spoken, tmp_path):
    samples, text, rate = spoken("Five", "moon.")
    text = text.replace("Five", "Fove")
    Reference.build([(samples, text)] * 3, lang="en", sample_rate=rate).save(tmp_path / "dialect.json")
    dialect = Reference.load(tmp_path / "dialect.json")
    usual, local = (
        visemes.score(samples, text, sample_rate=rate, reference=r).words[0].phones[1] for r in (None, dialect)
    )
    assert usual.score < 7 < local.score and local.heard == local.phone


def test_a_saved_reference_scores_the_same_also_on_other_text(spoken, taught, tmp_path):
    taught.save(tmp_path / "class.json")
    loaded = Reference.load(tmp_path / "class.json")
    samples, text, rate = spoken("My", "hear.")
    before, after = (visemes.score(samples, text, sample_rate=rate, reference=r) for r in (taught, loaded))
    assert (loaded.lang, loaded.recordings) == ("en", 10) and after.score > 8
    assert np.allclose(z_scores(before), z_scores(after), atol=0.15)


def test_a_long_text_is_not_copied_for_each_phone_and_is_still_known(spoken, tmp_path):
    samples, text, rate = spoken("My", "hear.")
    samples, text = np.tile(samples, 9), " ".join([text] * 9)
    Reference.build([(samples, text)], lang="en", sample_rate=rate).save(short := tmp_path / "short.json")
    assert max(map(len, json.loads(short.read_bytes())["cells"])) < 50 < 300 < len(text)
    # Version 1 also allows the text in full.
    in_full = re.sub("#[0-9a-f]{16}", re.sub(r"[^\w ]", "", text.lower()), short.read_text("utf-8"))
    (full := tmp_path / "full.json").write_text(in_full, "utf-8")
    (other := tmp_path / "other.json").write_text(in_full.replace(" in my ", " in your "), "utf-8")
    by_short, by_full, by_other = (
        z_scores(visemes.score(samples, text, sample_rate=rate, reference=Reference.load(path)))
        for path in (short, full, other)
    )
    assert np.array_equal(by_short, by_full) and np.abs(by_short).mean() < np.abs(by_other).mean()


def test_unfit_recordings_are_left_out(spoken):
    samples, text, rate = spoken("My", "hear.")
    unfit = [(samples * 0, text), (samples, "We reconvene on Thursday at the usual place.")]
    with pytest.warns(UserWarning, match="recording [23]: left out") as caught:
        assert Reference.build([(samples, text), *unfit], lang="en", sample_rate=rate).recordings == 1
    assert len(caught) == 2
    with pytest.raises(InputError, match="no recording"):
        Reference.build([], lang="en")


def test_a_reference_serves_its_own_language_only(spoken, taught):
    samples, _, rate = spoken("My", "hear.")
    with pytest.raises(InputError, match="'en', not 'es'"):
        visemes.score(samples, "hola", lang="es", sample_rate=rate, reference=taught)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "visemes-track"}, "not a reference"),
        ({"version": 2}, "version 2"),
        ({"lang": "fr"}, "damaged"),
        ({"cells": []}, "damaged"),
        ({"variants": {"p at 1.1 in pea": "?"}}, "damaged"),
        ({"cells": {"p": [1, [0, 1], [0, 1]]}}, "damaged"),
        ({"cells": {"p": [-1, [0, 1, 0, 0], [0, None, 0, 0]]}}, "damaged"),
    ],
)
def test_a_bad_file_is_refused(taught, tmp_path, change, message):
    taught.save(path := tmp_path / "class.json")
    path.write_text(json.dumps(json.loads(path.read_bytes()) | change))
    with pytest.raises(InputError, match=f"class.json: .*{message}"):
        Reference.load(path)


def test_the_shipped_references_were_made_with_the_shipped_recognizers(recognizer):
    for path in shipped_folder(recognizer).glob("*.json"):
        assert Reference.load(path).recognizer == recognizer_for(recognizer).id, "run assets.recipes.fitting"
