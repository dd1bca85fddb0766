import numpy as np
import pytest

import visemes
from visemes import Gestures, InputError, PhoneSpan, Viseme

SILENCE = np.zeros(16_000, np.float32)
STILL = Gestures(nods=0, brows=0, effort=0, blinks=0, gaze=0, idle=0)
PARTING = ("jawOpen", "mouthClose", "mouthUpperUpLeft", "mouthLowerDownLeft", "mouthFunnel", "viseme_PP")


def middle(style, phones=None):
    track = visemes.animate(SILENCE, sample_rate=16_000, phones=phones, gestures=STILL, style=style)
    return list(track.frames())[50].weights


@pytest.mark.parametrize("expression", visemes.EXPRESSIONS)
def test_no_expression_parts_the_lips_on_p(expression):
    phones = [PhoneSpan(0.2, 0.44, "ɑ", Viseme.AA), PhoneSpan(0.44, 0.58, "p", Viseme.PP)]
    plain, felt = middle({}, phones), middle({expression: 3}, phones)
    assert plain["viseme_PP"] > 0.95
    assert [felt[name] for name in PARTING] == pytest.approx([plain[name] for name in PARTING], abs=0.03)
    assert felt != plain


def test_a_lot_is_not_just_more_of_a_little():
    little, lot = middle({"angry": 0.4}, phones=[]), middle({"angry": 1.5}, phones=[])
    assert 0.2 < little["browDownLeft"] < lot["browDownLeft"] / 2
    assert little["mouthUpperUpLeft"] == 0 < lot["mouthUpperUpLeft"]


def test_anger_nods_more_than_sadness(acted):
    def nodding(style):
        track = visemes.animate(acted("neutral", 0, 9), sample_rate=16_000, gestures=Gestures(idle=0), style={style: 1})
        return np.abs(np.diff(track.curves["headPitch"])).max()

    assert nodding("angry") > 2 * nodding("sad")


@pytest.mark.parametrize("style", [{"bored": 1}, {"happy": -1}, {"happy": float("nan")}, {"happy": "1"}, "happy"])
def test_a_bad_style_is_refused(style):
    with pytest.raises(InputError, match=r"use|give"):
        visemes.Animator(style=style)
