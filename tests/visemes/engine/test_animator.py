from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import visemes
from visemes import Animator, Gestures, InputError
from visemes.phonetics.phones import PHONE_INDEX

RATES = st.sampled_from([8_000, 11_025, 16_000, 22_050, 44_100, 44_101, 48_000])
DELAYS_MS = st.integers(0, 200)
QUICK = settings(max_examples=25, deadline=None, derandomize=True)


def at_rate(speech, rate, seconds=1.0):
    times = np.arange(int(seconds * rate)) * 16_000 / rate
    return np.interp(times, np.arange(len(speech)), speech).astype(np.float32)


def run(chunks, rate=16_000, delay=0.04, **options):
    animator = Animator(rate, delay, **options)
    return [frame for chunk in chunks for frame in animator.push(chunk)] + animator.flush()


@QUICK
@given(rate=RATES, delay_ms=DELAYS_MS, cuts=st.lists(st.floats(0, 1), max_size=40))
def test_chunking_changes_nothing(speech, rate, delay_ms, cuts):
    samples = at_rate(speech, rate)
    chunks = np.split(samples, sorted(int(cut * len(samples)) for cut in cuts))
    assert run(chunks, rate, delay_ms / 1000) == run([samples], rate, delay_ms / 1000)


@QUICK
@given(rate=RATES, delay_ms=DELAYS_MS, frame=st.integers(0, 70))
def test_no_frame_depends_on_audio_past_its_delay(speech, rate, delay_ms, frame):
    samples = at_rate(speech, rate)
    changed = samples.copy()
    last_allowed = (frame * 10 + delay_ms) * rate // 1000
    changed[last_allowed + 1 :] = np.random.default_rng(0).uniform(-1, 1, len(samples) - last_allowed - 1)
    plain, other = run([samples], rate, delay_ms / 1000), run([changed], rate, delay_ms / 1000)
    assert plain[: frame + 1] == other[: frame + 1]
    assert plain != other


@QUICK
@given(rate=RATES, delay_ms=DELAYS_MS, sizes=st.lists(st.integers(0, 1500), min_size=1, max_size=20))
def test_a_frame_is_returned_once_its_audio_is_in(rate, delay_ms, sizes):
    animator, frames, heard = Animator(rate, delay_ms / 1000), [], 0
    for size in sizes:
        frames += animator.push(np.zeros(size, np.float32))
        heard += size
        assert (len(frames) * 10 + delay_ms) * rate > heard * 1000
    frames += animator.flush()
    assert [frame.time for frame in frames] == [index / 100 for index in range(heard * 100 // rate + 1)]


@pytest.mark.parametrize("delay", [0, 0.035, 0.1, 0.2])
def test_animate_with_a_delay_is_exactly_the_live_result(speech, delay):
    samples = at_rate(speech, 44_100)
    track = visemes.animate(samples, sample_rate=44_100, delay=delay)
    assert list(track.frames())[:-1] == run([samples], 44_100, delay)[:-1]
    assert track.delay == delay


def test_the_caller_may_reuse_its_buffer(speech):
    buffer = np.empty(100, np.float32)

    def refilled():
        for chunk in speech.reshape(-1, 100):
            buffer[:] = chunk
            yield buffer

    assert run(refilled()) == run([speech])


def test_speech_moves_the_mouth_within_range(speech):
    frames = run([speech])
    shapes = np.array([[frame.weights[name] for name in visemes.ARKIT_SHAPES] for frame in frames])
    weights = np.array([[frame.weights[name] for name in visemes.VISEME_CURVES] for frame in frames])
    assert len({frame.viseme for frame in frames}) >= 7
    assert max(frame.weights["jawOpen"] for frame in frames) > 0.15
    assert 0 <= shapes.min() <= shapes.max() <= 1
    assert weights.min() >= 0
    assert weights.sum(axis=1) == pytest.approx(1, abs=1e-3)


def test_broken_samples_repeat_the_one_before_and_spoil_nothing_after(speech):
    broken, mended = speech.copy(), speech.copy()
    broken[[500, 4000, 4001, 9000]] = np.nan, np.inf, -np.inf, 1e30
    mended[[500, 4000, 4001, 9000]] = speech[[499, 3999, 3999, 8999]]
    assert run([broken]) == run([mended])


def test_the_seed_changes_gestures_and_leaves_the_mouth(speech):
    first, second = run([speech], seed=1), run([speech], seed=2)
    assert [frame.weights["headYaw"] for frame in first] != [frame.weights["headYaw"] for frame in second]
    assert [frame.weights["jawOpen"] for frame in first] == [frame.weights["jawOpen"] for frame in second]


def test_silence_without_gestures_is_a_face_at_rest():
    frames = run([np.zeros(16_000, np.float32)], gestures=Gestures(nods=0, brows=0, effort=0, blinks=0, gaze=0, idle=0))
    assert {frame.phone for frame in frames} == {"sil"}
    assert np.array([frame.values for frame in frames]) - visemes.Frame.rest(0).values == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Animator(16_000, 40), "0.04 for 40 ms"),
        (lambda: Animator(16_000, -0.01), "delay"),
        (lambda: Animator(16_000, float("nan")), "delay"),
        (lambda: Animator(0), "sample rate"),
        (lambda: Animator(16_000, None), "delay"),
        (lambda: Animator(lang="klingon"), "no hint for the language .klingon.; use en, es"),
        (lambda: Animator.push_many([Animator()] * 2, [np.zeros(1)] * 2), "give one to each"),
        (lambda: visemes.animate(np.zeros(10), sample_rate=8000, posteriors=[np.ones((3, 2))]), "give .frames, "),
        (lambda: Animator(44.1), "whole number of Hz"),
        (lambda: Animator().push(np.zeros(10, np.int16)), "divide 16-bit samples"),
        (lambda: Animator().push(np.zeros((10, 2))), "one channel"),
        (lambda: visemes.animate(np.zeros(10)), "pass sample_rate"),
        (lambda: Animator(gestures={"nod": 1}), "'nod' is not a gesture; use nods"),
        (lambda: Animator(gestures={"nods": 3}), "from 0"),
        (lambda: Animator(gestures=0.5), r"give Gestures\("),
        (lambda: Animator(seed="take 2"), "whole number"),
        (lambda: Animator(speaker="ana.json"), r"Profile\.load"),
        (lambda: visemes.animate(np.zeros(10), sample_rate=8000, phones="a.TextGrid"), "read_phones"),
        (lambda: visemes.align(np.zeros(10), Path("a.txt"), sample_rate=8000), "read_script"),
        (lambda: visemes.say(b"hello"), "give a str"),
        (lambda: visemes.pronounce("hello", lexicon="names.txt"), r"Lexicon\.load"),
        (lambda: visemes.score(np.zeros(10), "hello", sample_rate=8000, reference="a.json"), r"Reference\.load"),
        (lambda: visemes.Reference.build(["a.wav"], lang="en"), "pairs of audio and text"),
        (lambda: visemes.calibrate("takes"), "lists by style"),
        (lambda: visemes.formats.to_srt("a.json"), r"Track\.load"),
    ],
)
def test_bad_input_names_the_fix(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_gestures_may_be_given_by_name(speech):
    by_name, by_class = Animator(gestures={"nods": 0.5}), Animator(gestures=Gestures(nods=0.5))
    assert by_name.push(speech) == by_class.push(speech)
    by_name.gestures = {"blinks": 0}
    assert by_name.gestures == Gestures(blinks=0)


def test_a_stream_at_the_scale_of_integers_gets_one_warning(speech):
    animator = Animator()
    with pytest.warns(UserWarning, match="divide them by 32768") as caught:
        for chunk in np.array_split(speech * 32768, 400):
            animator.push(chunk)
    assert len(caught) == 1


def test_flush_ends_the_stream():
    animator = Animator()
    assert len(animator.flush()) == 1
    assert animator.flush() == []
    with pytest.raises(InputError, match="make a new one"):
        animator.push(np.zeros(10))


def test_voices_pushed_together_give_what_they_give_alone(speech):
    settings = [(rate, delay) for rate in (8_000, 16_000, 44_100) for delay in (0, 0.03, 0.04, 0.06, 0.11, 0.2)]
    random = np.random.default_rng(0)
    cut = [np.split(at_rate(speech, rate), np.sort(random.integers(rate, size=8))) for rate, _ in settings]
    animators = [Animator(*setting) for setting in settings]
    rounds = [Animator.push_many(animators, chunks) for chunks in zip(*cut, strict=True)]
    for parts, animator, chunks, setting in zip(zip(*rounds, strict=True), animators, cut, settings, strict=True):
        assert [frame for part in parts for frame in part] + animator.flush() == run(chunks, *setting)


@pytest.mark.parametrize("delay", [None, 0, 0.2])
@pytest.mark.parametrize("block", [7, 2000])
def test_certain_posteriors_move_the_face_as_timed_phones_do(speech, delay, block):
    samples = np.tile(speech, 5)
    phones = visemes.animate(samples, sample_rate=16_000).phones
    numbers = [PHONE_INDEX[span.phone] for span in phones for _ in range(round(100 * (span.end - span.start)))]
    certain = np.eye(len(PHONE_INDEX))[numbers]
    blocks = (certain[at : at + block] for at in range(0, len(certain), block))
    heard = visemes.animate(samples, sample_rate=16_000, delay=delay, posteriors=blocks)
    known = visemes.animate(samples, sample_rate=16_000, delay=delay, phones=phones)
    assert [frame.weights for frame in heard.frames()] == [frame.weights for frame in known.frames()]


def test_setting_a_style_leaves_the_rest_of_timed_speech_as_it_is(speech):
    # Played this fast, the voice is high enough to count as a shout.
    options = {"sample_rate": 32_000, "gestures": Gestures(emotion=0)}
    phones = visemes.animate(speech, **options).phones
    heard, given = (visemes.animate(speech, phones=phones, style=style, **options) for style in (None, {"sad": 1}))
    assert list(heard.frames()) == list(given.frames())
