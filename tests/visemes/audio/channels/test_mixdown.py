import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.visemes.audio.sounds import music, timecode
from visemes import InputError
from visemes.audio.channels.mixdown import Mixdown, mixed

RATE = 16_000


def mix(*channels):
    return Mixdown(RATE)(np.array(channels, np.float32))


def error_db(mixed, wanted):
    return 10 * np.log10(np.sum((mixed - wanted) ** 2) / np.sum(wanted**2) + 1e-20)


def restless_channels(seed, count):
    """Channels whose levels and polarities keep changing."""
    random = np.random.default_rng(seed)
    gains = random.uniform(-1, 1, (count, 4)).repeat(1500, axis=1)
    return (gains * random.normal(0, 0.2, 6000) + random.normal(0, 0.02, (count, 6000))).astype(np.float32)


def test_mono_passes_through_unchanged(speech):
    assert np.array_equal(mix(speech), speech)


@pytest.mark.parametrize("gains", [(1, 1), (1, 0), (0, 1), (1, -1), (0, 0, 1, 0, 0, 0), (0, 1, -1), (1, -1, 1, -1)])
def test_the_voice_comes_out_whole_however_it_is_wired(speech, gains):
    assert error_db(mix(*(gain * speech for gain in gains)), speech) < -60


def test_a_dead_channel_with_hiss_and_an_offset_is_left_out(speech):
    dead = 0.1 + np.random.default_rng(0).normal(0, 1e-4, len(speech))
    spoken = slice(RATE // 2, RATE)
    assert error_db(mix(dead, speech)[spoken], speech[spoken]) < -30


def test_two_speakers_on_a_channel_each_are_both_heard(speech):
    silence = np.zeros_like(speech)
    first, second = np.concatenate([speech, silence]), np.concatenate([silence, 0.1 * speech])
    mixed = mix(first, second)
    assert error_db(mixed[: len(speech)], speech) < -40
    assert error_db(mixed[len(speech) :], 0.1 * speech) < -40


def from_file(*channels):
    blocks = np.array_split(np.array(channels, np.float32), 7, axis=1)
    return np.concatenate(list(mixed(blocks, RATE, look_ahead=True)))


def tone(length):
    return 0.1 * np.sin(2 * np.pi * 1000 * np.arange(length) / RATE)


@pytest.mark.parametrize("other", [timecode, music, tone])
@pytest.mark.parametrize("gain", [0.3, 4])
def test_a_steady_sound_on_another_channel_is_left_out_also_in_pauses(speech, other, gain):
    voice = np.concatenate([speech, np.zeros(5 * RATE), speech])
    beside = gain * other(len(voice))
    assert error_db(from_file(voice, beside), voice) < -40
    assert error_db(from_file(beside, voice), voice) < -40
    assert error_db(mix(beside, voice)[RATE:], voice[RATE:]) < -40


def test_in_a_file_music_with_rests_is_left_out_too(speech):
    voice = np.tile(speech, 3)
    with_rests = 2 * music(len(voice)) * (np.arange(len(voice)) % RATE < 0.6 * RATE)
    assert error_db(from_file(voice, with_rests), voice) < -40


def test_timecode_is_left_out_before_the_voice_begins(speech):
    voice = np.concatenate([np.zeros(5 * RATE), 0.05 * speech])
    assert error_db(mix(voice, 4 * timecode(len(voice)))[RATE // 20 :], voice[RATE // 20 :]) < -40


@pytest.mark.parametrize("rate", [44_100, 96_000])
def test_timecode_is_told_at_other_rates(rate):
    code = timecode(RATE)[np.arange(rate) * RATE // rate]
    assert not Mixdown(rate)(np.array([code, 0 * code], np.float32))[rate // 10 :].any()


def test_a_steady_voice_is_kept_beside_a_click_or_a_faint_one(speech):
    held, click = music(len(speech)), np.zeros_like(speech)
    click[5000] = 0.5
    for other in (click, 0.005 * speech):
        assert error_db(from_file(held, other), held) < -10


@pytest.mark.parametrize("count", [6, 8])
def test_a_surround_mix_gives_its_centre(speech, count):
    crowd = 2 * np.roll(speech, 7000)
    channels = [crowd, crowd, speech, *[music(len(speech))] * (count - 3)]
    assert error_db(from_file(*channels), speech) < -40
    assert error_db(from_file(speech, *[0 * speech] * (count - 1)), speech) < -60


def test_samples_in_rows_as_sound_cards_give_them_are_mixed_too(speech):
    mixdown, rows = Mixdown(RATE), np.column_stack([speech, -speech])
    pieces = [mixdown(block) for block in np.split(rows, [480, 482, 483, 483])]
    assert np.array_equal(np.concatenate(pieces), mix(speech, -speech))
    assert np.array_equal(Mixdown(RATE)(speech), speech)
    for wrong in (np.zeros((2, 100), np.int16), np.zeros((100, 100), np.float32)):
        with pytest.raises(InputError):
            mixdown(wrong)


def test_samples_that_are_not_finite_repeat_the_one_before(speech):
    broken, mended = speech.copy(), speech.copy()
    broken[[8000, 8004, 9000]] = np.nan, np.inf, -np.inf
    mended[[8000, 8004, 9000]] = speech[[7999, 8003, 8999]]
    assert np.array_equal(mix(broken), mended)
    assert np.array_equal(mix(broken, broken), mended)


def test_one_wild_sample_does_not_spoil_the_rest(speech):
    spiked = speech.copy()
    spiked[400] = 1e30
    assert error_db(mix(spiked, -spiked)[RATE // 2 :], speech[RATE // 2 :]) < -60


@settings(deadline=None, max_examples=50, derandomize=True)
@given(st.integers(0, 99), st.integers(2, 4), st.sampled_from([8000, 44_100]), st.lists(st.integers(0, 6000)))
def test_blocks_change_nothing(seed, count, rate, cuts):
    channels = restless_channels(seed, count)
    mixdown = Mixdown(rate)
    pieces = [mixdown(block) for block in np.split(channels, sorted(cuts), axis=1)]
    assert np.array_equal(np.concatenate(pieces), Mixdown(rate)(channels))


@settings(deadline=None, max_examples=50, derandomize=True)
@given(st.integers(0, 99), st.integers(0, 6000))
def test_no_sample_depends_on_a_later_one(seed, cut):
    channels = restless_channels(seed, 2)
    changed = channels.copy()
    changed[:, cut:] = restless_channels(seed + 1, 2)[:, cut:]
    assert np.array_equal(mix(*channels)[:cut], mix(*changed)[:cut])
