import pickle
from dataclasses import replace

import numpy as np
import pytest

from avatar.body import Gaze
from avatar.body.phrasing import Phrasing
from visemes import CURVES, FPS, Frame, InputError

PARTNER = (np.sin(1.1), 0, np.cos(1.1))


def silence(count):
    return [Frame.rest(0)] * count


def still(frames, **style):
    """The voice alone, so that all that moves is the gaze's doing."""
    return [replace(frame, values=Frame.rest(0).values, style=style) for frame in frames]


def converse(own, partner, *, seed=0, known=False, look="auto", nods=1):
    gaze = Gaze(seed)
    gaze.aim(partner=PARTNER)
    gaze.look, gaze.nods = look, nods
    if known:
        gaze.expect(own, partner)
    values = np.array([gaze.apply(*frames).values for frames in zip(own, partner, strict=True)])
    return dict(zip(CURVES, values.T, strict=True))


def test_alone_before_the_camera_a_frame_is_unchanged(voice):
    gaze = Gaze()
    for frame in voice[:300]:
        shown = gaze.apply(frame)
        assert np.allclose(shown.values, frame.values, atol=1e-6) and shown.style == frame.style


def test_the_eyes_lead_and_the_head_follows():
    gaze = Gaze()
    gaze.look = "right"
    shown = [gaze.apply(frame).weights for frame in silence(150)]
    assert shown[8]["eyeLookOutLeft"] > 0.9 and shown[8]["headYaw"] < 0.05
    assert shown[-1]["headYaw"] + np.radians(24) * shown[-1]["eyeLookOutLeft"] == pytest.approx(
        np.radians(40), abs=0.01
    )


def test_a_settled_gaze_is_there_at_once_and_a_wrong_look_is_refused():
    gaze = Gaze()
    gaze.aim(camera=(-1, 0, 2))
    gaze.settle()
    first, *_, last = (gaze.apply(frame).weights["headYaw"] for frame in silence(50))
    assert first == pytest.approx(last) and first < -0.3
    with pytest.raises(InputError, match="choose one of auto, camera"):
        gaze.look = "sideways"


def test_the_listener_turns_to_the_speaker_and_back_when_the_talk_is_over(voice):
    speech = [*voice, *voice, *silence(700)]
    yaw = converse(silence(len(speech)), speech)["headYaw"]
    assert yaw[:20].max() < 0.01 and yaw[200] > 0.7
    assert np.mean(yaw[200 : 2 * len(voice)] > 0.6) > 0.75
    assert abs(yaw[-1]) < 0.01
    assert abs(np.diff(yaw)).max() * FPS < np.radians(180)


def test_a_face_that_turns_to_its_partner_still_shows_to_the_camera():
    gaze = Gaze()
    gaze.aim(camera=(-np.sin(0.35), 0, np.cos(0.35)), partner=(1, 0, 0.3))
    gaze.look = "partner"
    gaze.settle()
    assert 40 < np.degrees(gaze.apply(Frame.rest(0)).weights["headYaw"] + 0.35) < 55


def test_the_listener_nods_after_some_phrases_and_accents_and_never_twice_alike(voice):
    speech, phrasing, cues = voice * 4, Phrasing(), []
    for at, frame in enumerate(speech):
        phrasing.hear(frame)
        if phrasing.ends or phrasing.emphasis is not None:
            cues.append(at)
    nodding, not_nodding = (converse(silence(len(speech)), speech, look="camera", nods=nods) for nods in (1, 0))
    pitch = nodding["headPitch"]
    starts = np.flatnonzero(np.diff(np.convolve(pitch > 1e-6, np.ones(5))[: len(pitch)] > 0, prepend=False))[::2]
    assert 6 <= len(starts) < len(cues) / 2
    assert all(any(0 <= start - cue <= 30 for cue in cues) for start in starts)
    assert len({pitch[start : start + 60].max().round(4) for start in starts}) > 0.8 * len(starts)
    assert np.radians(3) < pitch.max() < np.radians(8)
    assert nodding["browInnerUp"].max() > 0.2
    assert abs(not_nodding["headPitch"]).max() < 1e-6


def test_the_listener_shows_a_trace_of_the_speakers_emotion_with_its_mouth_shut(voice):
    glad, grave = (converse(silence(600), still(voice[:600], **{name: 1})) for name in ("happy", "sad"))
    assert 0.15 < glad["mouthSmileLeft"][-1] < 0.4 and grave["mouthSmileLeft"].max() == 0
    assert grave["browInnerUp"][-1] > 0.2
    assert glad["jawOpen"].max() == 0


@pytest.mark.parametrize("seed", range(4))
def test_the_speaker_shares_its_gaze_and_looks_at_the_partner_to_hand_over(voice, seed):
    end = len(voice) + max(at for at, frame in enumerate(voice) if frame.phone != "sil")
    own, partner = [*still(voice * 2)[:end], *silence(300)], [*silence(end), *voice[:300]]
    live, known = (converse(own, partner, seed=seed, known=known)["headYaw"] for known in (False, True))
    for yaw in (live, known):
        assert 0.15 < np.mean(yaw[:end] > 0.4) < 0.8
    assert known[end] > 0.6 and live[end + 150] > 0.6


def test_a_murmur_does_not_take_the_floor(voice):
    own = still(voice[:500])
    murmur = [*silence(200), *voice[100:135], *silence(265)]
    assert np.array_equal(converse(own, murmur)["headYaw"], converse(own, silence(500))["headYaw"])


def test_a_pickled_gaze_goes_on_the_same(voice):
    gaze = Gaze()
    gaze.aim(partner=PARTNER)
    copy = pickle.loads(pickle.dumps(gaze))
    assert all(gaze.apply(Frame.rest(0), frame) == copy.apply(Frame.rest(0), frame) for frame in voice[:400])
