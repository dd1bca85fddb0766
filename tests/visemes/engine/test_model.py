import subprocess
import sys

import numpy as np
import pytest

import visemes
from assets.recipes.model import network
from visemes.engine.model.loading import MODEL_PATH, Model, current_model, usable_kernels, using_model
from visemes.engine.model.model_file import names, pack, tables, unpack
from visemes.engine.stages.network import Network
from visemes.engine.stages.replay import replay_mouth
from visemes.phonetics.phones import LANGUAGE_PHONES, PHONES, WRITTEN_AS

STILL = visemes.Gestures(nods=0, brows=0, effort=0, blinks=0, gaze=0, idle=0, emotion=0)


@pytest.fixture(scope="module")
def data():
    return MODEL_PATH.read_bytes()


def values(track):
    return np.array([frame.values for frame in track.frames()])


def test_the_model_file_is_what_its_recipe_builds(data):
    stored, built = unpack(data), unpack(pack({**network(), **tables()}))
    advice = "run `python -m assets.recipes.model`"
    assert stored.keys() == built.keys(), advice
    for name, array in built.items():
        np.testing.assert_allclose(stored[name], array, rtol=1e-5, atol=1e-6, err_msg=f"{name}: {advice}")


def test_every_phone_belongs_to_a_language():
    assert frozenset.union(*LANGUAGE_PHONES.values()) == {phone.symbol for phone in PHONES} - WRITTEN_AS.keys()


@pytest.mark.parametrize("delay", [0.04, None])
def test_all_kernels_give_the_same_frames(data, speech, delay):
    frames = []
    for kernels in usable_kernels():
        with using_model(Model(data, kernels=kernels)):
            frames.append(list(visemes.animate(speech, sample_rate=22_050, delay=delay).frames()))
    assert usable_kernels()[-1] == "plain"
    assert all(other == frames[0] for other in frames[1:])


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: b"", "not a model file"),
        (lambda data: b"PK" + data[2:], "not a model file"),
        (lambda data: data[:8] + b"\2" + data[9:], "another version"),
        (lambda data: data[:12], "cut short"),
        (lambda data: data[:-1], "cut short"),
        (lambda data: data.replace(b"\n", b"\r\n"), "as a binary file"),
        (lambda data: data[:99_999] + bytes([data[99_999] ^ 1]) + data[100_000:], "damaged"),
    ],
)
def test_a_damaged_model_is_refused(data, spoil, message):
    with pytest.raises(visemes.InputError, match=f"^my.model: .*{message}"):
        Model(spoil(data), name="my.model")


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("closure_easing", lambda table: table[..., 1:]),
        ("closure_keep", lambda table: np.nan),
        ("decision_labels", lambda table: table + 10),
        ("entry.weight", lambda table: np.full_like(table, 17)),
        ("classify.scale", lambda table: table.astype(np.int8)),
    ],
)
def test_a_table_that_does_not_fit_is_named(data, name, change):
    arrays = unpack(data)
    with pytest.raises(visemes.InputError, match=f"the table is {name}"):
        Model(pack(arrays | {name: change(arrays[name])}))


def test_a_model_of_other_phones_is_refused(data):
    with pytest.raises(visemes.InputError, match="has other phones"):
        Model(pack(unpack(data) | {"phones": names([phone.symbol for phone in PHONES[::-1]])}))


def test_a_stale_library_is_refused():
    code = "import hashlib; hashlib.sha256 = hashlib.sha1; import visemes.core"
    error = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
    assert "was built from other sources" in error and "scripts/build_core.py" in error


def test_the_language_picks_its_row_of_the_table(data, speech):
    arrays, row = unpack(data), 1 + current_model().languages.index("eu")
    hints = np.zeros_like(arrays["network_languages"])
    hints[0, row] = np.random.default_rng(0).normal(size=hints.shape[2])
    with using_model(Model(pack(arrays | {"network_languages": hints}))):
        plain, spanish, basque = (visemes.Animator(lang=lang).push(speech) for lang in (None, "es", "eu"))
    assert plain == spanish != basque


@pytest.mark.parametrize("delay", [0, 0.04, 0.15, None])
def test_the_mouth_can_be_replayed_from_stored_posteriors(data, speech, delay):
    posteriors = Network().push(np.pad(speech - speech[0], (320, 0)))
    # These two rules need the pitch and the level, which a replay does not have.
    with using_model(Model(pack(unpack(data) | {"held_note_silence": 1, "breath_jaws": [0.3, 0.3]}))):
        curves, _ = replay_mouth(posteriors, delay)
        track = visemes.animate(speech, sample_rate=16_000, delay=delay, gestures=STILL)
    np.testing.assert_allclose(curves[:150], values(track)[:150], atol=1e-4)
