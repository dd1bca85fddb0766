import numpy as np
import pytest
import soundfile

from avatar import resources
from avatar.studio.performance.camera import View
from avatar.studio.tracking.zoom_table import ASPECT
from tests.avatar.staging.two_microphones import HOP, RATE, heard
from tests.avatar.studio.rehearsal import Rehearsal
from visemes.audio.resampling import resampled

PAIR = {"placement": {"x": -0.65, "turn": 20}, "second": {"enabled": True, "placement": {"x": 0.65}}}
TURN = 450


def in_the_shot(rehearsal, window):
    """For each character, whether its head is well inside the picture."""
    view, (x, y, share), inside = View.of(rehearsal.show.camera), window, []
    for performer in rehearsal.performance.cast:
        right, up, back = (performer.eyes - view.position) @ view.axes
        place = np.array([right / ASPECT, up]) / (-back * view.slope)
        inside.append(bool(abs(place - (x, y)).max() < 0.9 * share))
    return inside


@pytest.fixture(scope="module")
def interview():
    """Each actor has a turn, and is heard 18 dB down in the other's microphone. The shot follows the speaker."""
    samples, rate = soundfile.read(resources.asset("samples/welcome.mp3"), dtype="float32")
    turn = np.concatenate(list(resampled([samples], rate)))[: TURN * HOP]
    microphones = heard(np.kron(np.eye(2), turn), bleed_db=-18).reshape(2, -1, HOP)
    rehearsal, moments = Rehearsal(**PAIR), []
    performance = rehearsal.performance
    performance.framing.shot, performance.framing.frame = "close", "speaker"
    for performer in performance.cast:
        performer.actor.start(RATE, 0)
    for number in range(2 * TURN):
        for character in (1, 2):
            moments += performance.hear(character, microphones[character - 1, number], number / 100)
    return rehearsal, moments


def test_each_speaks_its_own_actor_and_faces_the_other_while_it_listens(interview):
    rehearsal, moments = interview
    turns = slice(100, TURN - 20), slice(TURN + 100, None)
    for character, toward in ((1, 1), (2, -1)):
        own, others = turns[character - 1], turns[2 - character]
        jaw = rehearsal.curve("jawOpen", character)
        assert jaw[own].max() > 0.2 and jaw[others].max() < 0.08
        assert np.median(toward * rehearsal.curve("headYaw", character)[others]) > 0.4
        sound = np.concatenate([it.sound for it in moments if it.character == character])[: 890 * HOP].reshape(-1, HOP)
        assert sound[others].std() < 0.02 * sound[own].std()


def test_the_shot_cuts_to_whoever_speaks(interview):
    rehearsal, moments = interview
    shown = [tuple(in_the_shot(rehearsal, it.window)) for it in moments if it.character == 1]
    cuts = [it for at, it in enumerate(shown) if it not in shown[at - 1 : at]]
    assert cuts == [(True, True), (True, False), (False, True)]


@pytest.mark.parametrize("shot", ["medium", "close"])
@pytest.mark.parametrize("second", [{"x": 0.65}, {"x": -1.6, "y": 5.5, "size": 1.1}])
def test_a_shot_holds_either_or_both(shot, second):
    rehearsal = Rehearsal(placement=PAIR["placement"], second={"enabled": True, "placement": second})
    framing = rehearsal.performance.framing
    framing.shot = shot
    for framing.frame, wanted in (("1", [0]), ("2", [1]), ("both", [0, 1])):
        window = rehearsal.wait(0.03)[-1].window
        assert window[2] < 0.8 and all(in_the_shot(rehearsal, window)[index] for index in wanted)


def test_the_two_do_not_blink_in_step():
    rehearsal = Rehearsal(**PAIR)
    rehearsal.wait(8)
    first, second = (rehearsal.curve("eyeBlinkLeft", character) > 0.7 for character in (1, 2))
    assert first.any() and second.any() and (first != second).any()


@pytest.mark.parametrize("blinks", [0, 1])
def test_a_large_shift_of_gaze_brings_a_blink_unless_blinks_are_off(blinks):
    rehearsal = Rehearsal(**PAIR, gestures={"blinks": blinks})
    rehearsal.wait(0.1)
    rehearsal.performer.gaze.look = "partner"
    rehearsal.wait(0.3)
    assert (rehearsal.curve("eyeBlinkLeft").max() > 0.9) == bool(blinks)
