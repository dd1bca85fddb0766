import pytest

from avatar.staging.cues.intensity import split_intensity
from visemes import InputError


@pytest.mark.parametrize("text", ["sad 0.5", " sad  .5 ", "sad 0,5", "sad: 50 %", "sad=5e-01"])
def test_the_spellings_of_an_intensity_mean_the_same(text):
    assert split_intensity(text) == ("sad", 0.5)


def test_a_style_may_end_in_a_number():
    assert [split_intensity(text, ["take 3"]) for text in ("take 3", "take 3 2")] == [("take 3", 1), ("take 3", 2)]


@pytest.mark.parametrize("text", ["sad 3", "sad -0.5", "sad 1e999"])
def test_an_intensity_out_of_range_is_refused(text):
    with pytest.raises(InputError, match="give 0 to 2"):
        split_intensity(text)
