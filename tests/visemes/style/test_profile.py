import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import visemes
from visemes import InputError, Profile

RATE = 16_000
JUNK = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["face", "happy", ""]), inner),
    max_leaves=5,
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_saved_profile_hears_the_same(acted, profile, tmp_path, encoding):
    profile.save(path := tmp_path / "ana.json")
    path.write_text(path.read_text("utf-8"), encoding, newline="\r\n")
    tracks = [visemes.animate(acted("sad"), sample_rate=RATE, speaker=one) for one in (profile, Profile.load(path))]
    assert tracks[0].to_json() == tracks[1].to_json()


def test_any_name_is_a_style_and_a_known_one_gets_its_face(acted):
    names = {"Neutral": "neutral", "Enfadada": "angry", 'late "night" ñ': "sad"}
    profile = visemes.calibrate({name: [acted(style)] for name, style in names.items()}, sample_rate=RATE)
    assert Profile.from_json(profile.to_json()).styles == ("Enfadada", 'late "night" ñ')
    assert profile.faces["Enfadada"] == {"angry": 1}
    assert "sad" in profile.faces['late "night" ñ']


def test_the_face_of_a_style_can_be_edited(acted, profile):
    edited = Profile.from_json(profile.to_json().replace('{"angry":1.0}', '{"happy":1}'))
    assert visemes.animate(acted("angry"), sample_rate=RATE, speaker=edited).curves["cheekSquintLeft"].max() > 0.3


@pytest.mark.parametrize(
    ("seconds", "advice"),
    [
        ({"angry": 4, "sad": 4}, "no `neutral` style; add one"),
        ({"neutral": 4, "sad": 0.8}, r"sad has 0\.\d s; add recordings"),
        ({"neutral": 4, "sad": None}, r"sad has 0\.0 s; add recordings"),
    ],
)
def test_thin_recordings_are_told_what_to_add(acted, seconds, advice):
    with pytest.raises(InputError, match=advice):
        visemes.calibrate({name: [acted(name, 0, s)] if s else [] for name, s in seconds.items()}, sample_rate=RATE)


def test_a_silent_take_and_a_style_like_neutral_are_warned_of(acted):
    recordings = {"neutral": [acted("neutral"), np.zeros(RATE, np.float32)], "wry": [acted("neutral")]}
    with pytest.warns(UserWarning, match="left out|sounds much like") as caught:
        profile = visemes.calibrate(recordings, sample_rate=RATE)
    assert len(caught) == 2
    assert visemes.animate(acted("angry"), sample_rate=RATE, speaker=profile).style["wry"] < 0.1


def test_a_later_version_asks_for_an_upgrade(profile):
    with pytest.raises(InputError, match=r"version 2 profile.*upgrade"):
        Profile.from_json(profile.to_json().replace('"version": 1', '"version": 2'))


@settings(max_examples=150, deadline=None, derandomize=True)
@given(place=st.sampled_from(["neutral", "styles", "styles/sad", "styles/sad/face", "styles/sad/weights"]), junk=JUNK)
def test_a_damaged_profile_is_refused_or_works(profile, place, junk):
    document = holder = json.loads(profile.to_json())
    *path, key = place.split("/")
    for step in path:
        holder = holder[step]
    holder[key] = junk
    try:
        speaker = Profile.from_json(json.dumps(document), name="ana.json")
    except InputError as error:
        assert str(error).startswith("ana.json: ")
    else:
        assert np.isfinite(visemes.Animator(speaker=speaker).flush()[0].values).all()
