import pytest

from tests.web.audio.clocks import simulate


@pytest.fixture(scope="module")
def figures():
    return simulate(minutes=3)


@pytest.mark.parametrize("card", ["slow", "fast"])
@pytest.mark.parametrize(("player", "least", "most"), [("studio", 25, 100), ("embed", 115, 220)])
def test_a_sound_card_that_is_a_thousandth_off_makes_no_gap_and_no_drift(figures, card, player, least, most):
    played = figures[f"{player}_{card}"]
    assert played["gaps"] == 0
    assert least <= min(played["buffered_ms"]) < max(played["buffered_ms"]) <= most


@pytest.mark.parametrize("fault", ["page_stalled", "sender_stalled", "clock_jumped"])
def test_the_program_is_back_in_step_a_second_after_a_stall(figures, fault):
    assert 0 < figures["lag_ms"][fault] < 200


def test_an_output_timestamp_that_makes_no_sense_is_not_trusted(figures):
    assert 0 < figures["lag_ms"]["bad_timestamp"] < 200
