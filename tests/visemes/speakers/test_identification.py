import json
from dataclasses import replace

import msgspec
import numpy as np
import pytest

import visemes
from visemes import InputError, Profile

RATE = 16_000


@pytest.fixture(scope="module")
def known(two_voices):
    profiles = (visemes.calibrate({"neutral": [voice[: 5 * RATE]]}, sample_rate=RATE) for voice in two_voices)
    return {name: Profile.from_json(one.to_json()) for name, one in zip(("Ana", "Jon"), profiles, strict=True)}


def test_other_words_are_given_to_their_speaker_or_to_nobody(known, two_voices):
    woman, man = (voice[5 * RATE :] for voice in two_voices)
    assert visemes.identify(woman, known, sample_rate=RATE).speaker == "Ana"
    identity = visemes.identify(man, known, sample_rate=RATE)
    assert (identity.speaker, list(identity.scores)) == ("Jon", ["Jon", "Ana"])
    assert visemes.identify(man, {"Ana": known["Ana"]}, sample_rate=RATE).speaker is None


def test_silence_is_not_identified(known):
    with pytest.raises(InputError, match="too little speech"):
        visemes.identify(np.zeros(RATE, np.float32), known, sample_rate=RATE)


def test_a_profile_with_only_a_print_animates_as_no_profile_does(known, speech):
    plain, named = (visemes.animate(speech, sample_rate=RATE, speaker=speaker) for speaker in (None, known["Ana"]))
    assert named.style == plain.style
    assert list(named.frames()) == list(plain.frames())
    assert not visemes.is_outdated(replace(known["Ana"], recognizer="another"))


def test_a_print_from_another_embedding_is_never_compared(known, two_voices):
    stale = replace(known["Ana"], voice_print=msgspec.structs.replace(known["Ana"].voice_print, embedding="0123"))
    assert not visemes.has_voice_print(stale)
    with pytest.warns(UserWarning, match="Ana cannot be named.*avatar calibrate") as caught:
        identity = visemes.identify(two_voices[0], known | {"Ana": stale}, sample_rate=RATE)
    assert (len(caught), identity.speaker, list(identity.scores)) == (1, None, ["Jon"])


@pytest.mark.parametrize("damage", [None, 3, {}, {"embedding": "a", "seconds": 0, "vector": [1]}])
def test_a_damaged_print_is_refused(known, damage):
    with pytest.raises(InputError, match="damaged profile"):
        Profile.from_json(json.dumps(json.loads(known["Ana"].to_json()) | {"voice_print": damage}))
