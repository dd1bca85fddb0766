import pytest

import visemes
from avatar import voices
from tests.avatar.voices.hub import CONTENT, standing_in

NAME = "eu_ES-maider-medium"


@pytest.fixture
def hub(tmp_path):
    with standing_in(tmp_path) as started:
        yield started


def test_a_voice_is_downloaded_once(hub):
    progress = []
    path = voices.fetch_voice(NAME, progress=lambda *counts: progress.append(counts))
    assert path.read_bytes() == CONTENT
    assert progress[-1] == (2 * len(CONTENT), 2 * len(CONTENT))
    assert progress == sorted(progress)
    assert voices.fetch_voice(NAME) == path
    address = f"/rhasspy/piper-voices/resolve/main/eu/eu_ES/maider/medium/{NAME}.onnx"
    assert hub.asked == [f"{address}.json", address]


@pytest.mark.parametrize(("fault", "cause"), [("garbled", "damaged"), ("absent", "no such file")])
def test_a_broken_download_is_not_kept(hub, tmp_path, fault, cause):
    hub.fault = fault
    with pytest.raises(voices.DownloadError, match=f"{NAME} .*{cause}"):
        voices.fetch_voice(NAME)
    assert not voices.has_voice(NAME) and not list(tmp_path.rglob("*.onnx"))
    hub.fault = None
    assert voices.fetch_voice(NAME).read_bytes() == CONTENT


def test_a_copy_that_does_not_load_is_removed(hub, tmp_path):
    with pytest.raises(voices.DownloadError, match="damaged"):
        voices.load_voice(NAME)
    assert not list(tmp_path.rglob("*.onnx"))


def test_a_path_is_not_a_name(hub):
    with pytest.raises(visemes.InputError, match="not the name"):
        voices.fetch_voice(f"../{NAME}")
    assert not hub.asked


def test_a_download_goes_on_after_its_connection_breaks(hub):
    hub.fault = "cut once"
    assert voices.fetch_voice(NAME).read_bytes() == CONTENT


def test_a_voice_that_an_earlier_release_downloaded_is_found(hub, tmp_path):
    model = tmp_path / "voices" / f"{NAME}.onnx"
    model.parent.mkdir()
    model.touch()
    model.with_suffix(".onnx.json").touch()
    assert voices.has_voice(NAME)
    assert voices.fetch_voice(NAME) == model
    assert not hub.asked


def test_a_cache_that_cannot_be_written_is_named(hub, tmp_path):
    (tmp_path / "voices").touch()
    with pytest.raises(voices.DownloadError, match=r"voices.*Not a directory"):
        voices.fetch_voice(NAME)
