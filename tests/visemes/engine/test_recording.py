import math

import numpy as np
import pytest

import visemes
from visemes import InputError, PhoneSpan, Viseme

SECOND = np.zeros(16_000, np.float32)


def test_phones_may_come_from_an_iterator():
    phones = [PhoneSpan(0.2, 0.3, "m", Viseme.PP), PhoneSpan(0.3, 0.6, "ɑ", Viseme.AA)]
    track = visemes.animate(SECOND, sample_rate=16_000, phones=iter(phones))
    assert [span.phone for span in track.phones] == ["sil", "m", "ɑ", "sil"]


@pytest.mark.parametrize("end", [math.nan, math.inf])
def test_a_phone_needs_finite_times(end):
    with pytest.raises(InputError, match="give finite times"):
        visemes.animate(SECOND, sample_rate=16_000, phones=[PhoneSpan(0.2, end, "m", Viseme.PP)])
