import numpy as np
import pytest

import visemes
from tests.benchmarks.style import styles
from visemes.engine.voice import Voice
from visemes.style.cues import CEPSTRA

RATE = 16_000


def live(samples, **options):
    return visemes.animate(samples, sample_rate=RATE, delay=0.04, **options)


@pytest.mark.parametrize("style", ["neutral", "angry", "sad"])
@pytest.mark.parametrize("delay", [None, 0, 0.04])
def test_a_style_is_heard_in_other_words(acted, profile, style, delay):
    heard = visemes.animate(acted(style), sample_rate=RATE, delay=delay, speaker=profile).style
    assert set(heard) == {"angry", "sad"}
    assert styles.named(heard) == style


def test_the_face_follows_a_change_of_style_smoothly_and_relaxes_in_a_pause(acted, profile):
    parts = [acted("sad"), acted("angry"), np.zeros(8 * RATE, np.float32)]
    track = live(np.concatenate(parts), speaker=profile)
    sad_ends, angry_ends, end = np.cumsum([len(part) for part in parts]) // 160
    sad, angry = track.style_curves["sad"], track.style_curves["angry"]
    assert sad[sad_ends] > 0.5 > 0.1 > angry[sad_ends]
    assert angry[angry_ends] > 0.5 > 0.1 > sad[angry_ends]
    assert track.curves["browDownLeft"][angry_ends] > 0.4
    assert max(sad[end - 1], angry[end - 1]) < 0.01
    assert np.abs(np.diff([sad, angry])).max() < 0.02


def test_a_whole_file_shows_its_feeling_from_the_first_word(acted, profile):
    whole = visemes.animate(acted("angry"), sample_rate=RATE, speaker=profile)
    assert whole.style_curves["angry"][20] > 0.4 > live(acted("angry"), speaker=profile).style_curves["angry"][20]


def test_an_animator_gives_the_styles_of_the_track(acted, profile):
    animator = visemes.Animator(RATE, speaker=profile)
    frames = [frame for chunk in np.array_split(acted("angry"), 37) for frame in animator.push(chunk)]
    assert frames + animator.flush() == list(live(acted("angry"), speaker=profile).frames())


def test_an_operator_overrides_hands_back_and_switches_off(acted, profile):
    animator = visemes.Animator(RATE, speaker=profile, style={"happy": 1})
    assert animator.push(acted("angry"))[-1].style == pytest.approx({"happy": 1})
    animator.style = None
    assert set(animator.push(acted("angry"))[-1].style) == {"angry"}
    animator.gestures = visemes.Gestures(emotion=0)
    assert animator.push(acted("angry"))[-1].style == {}


def test_the_spectra_are_current_as_soon_as_a_set_style_is_released(acted):
    def cepstra_after_release(style):
        voice, (first, second) = Voice(RATE, None, style=style), np.array_split(acted("angry"), 2)
        voice.push(first)
        voice.style, before = None, voice.cue_totals()
        voice.push(second)
        return (voice.cue_totals() - before)[0, :CEPSTRA]

    assert cepstra_after_release({"sad": 1}) == pytest.approx(cepstra_after_release(None))


@pytest.mark.parametrize("level", [0, 1e-3, 0.3])
def test_silence_and_noise_are_neutral(profile, level):
    noise = (level * np.random.default_rng(0).normal(size=3 * RATE)).astype(np.float32)
    for speaker in (None, profile):
        assert max(visemes.animate(noise, sample_rate=RATE, speaker=speaker).style.values()) < 0.1


def test_without_a_profile_level_is_no_emotion(acted):
    loud, soft = (visemes.animate(gain * acted("neutral"), sample_rate=RATE).style for gain in (1.5, 0.1))
    assert set(loud) == {"happy", "sad", "angry"}
    assert loud == pytest.approx(soft, abs=0.05)
    assert styles.named(loud) == "neutral"


@pytest.mark.parametrize("delay", [None, 0.04])
def test_the_friendly_sample_is_given_no_other_emotion(root, delay):
    track = visemes.animate(root / "assets/samples/welcome.mp3", delay=delay)
    assert max(track.style["angry"], track.style["sad"]) < 0.05
    assert not track.style_curves.keys() & {"angry", "sad"}


def test_calm_readers_are_seldom_given_an_emotion(shared):
    figures = styles.calm(styles.recordings("phones").values())
    assert figures["any style above 0.05"] <= 0.1 and figures["time shown above 0.05"] <= 0.05


def test_without_a_profile_an_unusual_voice_becomes_its_own_neutral(acted):
    def shown(speed):
        track = visemes.animate(np.tile(acted("neutral", 0, 9), 8), sample_rate=round(speed * RATE), delay=0.04)
        return np.max([0 * track.pitch, *track.style_curves.values()], 0)

    most_unusual = max(map(shown, (0.5, 0.6, 1.5, 1.8)), key=lambda curve: curve[:1000].mean())
    assert most_unusual[-1000:].mean() < 0.3 * most_unusual[:1000].mean()


def test_actors_are_heard_as_they_were_asked_to_sound(shared):
    figures = styles.heard(styles.clips("test"), styles.profiles())
    assert figures["right"] >= 0.78
    assert figures["strong above normal"] >= 0.75


@pytest.mark.parametrize("delay", [None, 0.04])
def test_without_a_profile_strong_anger_never_smiles(shared, delay):
    tracks = [visemes.animate(path, delay=delay) for path in shared.glob("data/styles/*/*/angry/*strong*")]
    assert len(tracks) == 24
    assert max(max(track.style_curves.get("happy", [0])) for track in tracks) < 0.05
    assert max(track.style["happy"] for track in tracks) < 0.05


def test_a_smile_that_is_withheld_becomes_larger_gestures(shared):
    gains = []
    for path in shared.glob("data/styles/*/*/happy/*strong*"):
        if not (track := visemes.animate(path, delay=0.04)).style_curves:
            plain = visemes.animate(path, delay=0.04, gestures=visemes.Gestures(emotion=0))
            gains.append(np.ptp(track.curves["headPitch"]) / np.ptp(plain.curves["headPitch"]))
    assert max(gains) > 1.02
