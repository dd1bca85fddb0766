"""Backgrounds, captions, sound and formats, with no character in the picture."""

import subprocess
from fractions import Fraction
from itertools import islice, repeat

import numpy as np
import pytest
import soundfile
from PIL import Image

import visemes
from avatar.video.graphics.captions import Captions
from avatar.video.media.background import open_background
from avatar.video.media.encoder import encode
from avatar.video.media.sound import Soundtrack
from tests.avatar.video import watching
from visemes.formats import Caption

SIZE = (64, 32)
ORANGE = (230, 120, 30)


@pytest.fixture(autouse=True)
def ffmpeg(program):
    return lambda options, path: subprocess.run([program("ffmpeg"), "-v", "error", *options.split(), path], check=True)


def backdrops(background, count, fps=10):
    with open_background(background, SIZE, Fraction(fps)) as pictures:
        return np.array([np.asarray(picture) for picture in islice(pictures, count)], int)


def write(pictures, recording, path, alpha=False):
    with visemes.open_audio(recording) as audio:
        encode(pictures, Soundtrack(audio), path, size=SIZE, fps=Fraction(30_000, 1001), alpha=alpha)


@pytest.mark.parametrize(("suffix", "alpha"), [(".mp4", False), (".webm", True), (".mov", True), (".MOV", False)])
def test_a_format_keeps_colour_alpha_and_the_sounds_timing(tmp_path, suffix, alpha):
    clicks = np.zeros((22_050, 2))
    clicks[[4410, 17_640], [0, 1]] = 0.9
    soundfile.write(tmp_path / "clicks.wav", clicks, 22_050)
    picture = Image.new("RGBA", SIZE, (*ORANGE, 100)) if alpha else Image.new("RGB", SIZE, ORANGE)
    write(repeat(picture, 30), tmp_path / "clicks.wav", video := tmp_path / f"-vidéo: 100%d{suffix}", alpha)

    seen = watching.pictures(video)
    assert len(seen) == 30
    assert np.allclose(seen, (*ORANGE, 100 if alpha else 255), atol=4)
    assert watching.probe(video)["streams"][0]["r_frame_rate"] == "30000/1001"
    assert abs(watching.sound(video, 2)).argmax(axis=0) / watching.RATE == pytest.approx([0.2, 0.8], abs=0.008)


def test_a_failure_leaves_the_old_video(tmp_path, speech_file):
    def failing():
        yield from repeat(Image.new("RGB", SIZE), 40)
        raise KeyboardInterrupt

    (video := tmp_path / "old.mp4").write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt):
        write(failing(), speech_file, video)
    assert video.read_bytes() == b"old"
    assert set(tmp_path.iterdir()) == {video, speech_file}


def test_a_still_is_turned_upright_and_cropped_to_fill(tmp_path):
    picture, exif = Image.new("RGB", (100, 100), "blue"), Image.Exif()
    picture.paste("red", (0, 0, 50, 100))
    exif[0x0112] = 6
    picture.save(tmp_path / "photo.jpg", exif=exif)
    seen = backdrops(tmp_path / "photo.jpg", 1)[0]
    assert np.allclose(seen[:10], (255, 0, 0), atol=10) and np.allclose(seen[-10:], (0, 0, 255), atol=10)


@pytest.mark.parametrize(("fps", "expected"), [(10, [0, 0, 1, 1, 2, 2, 0, 0, 1]), (2.5, [0, 2, 1, 0])])
@pytest.mark.parametrize("name", ["steps.mkv", "steps.gif"])
def test_a_video_plays_by_its_own_clock_and_loops(tmp_path, ffmpeg, name, fps, expected):
    ffmpeg("-f lavfi -i nullsrc=48x48:r=5:d=0.6,format=gray,geq=N*100", tmp_path / name)
    assert np.rint(backdrops(tmp_path / name, len(expected), fps).mean(axis=(1, 2, 3)) / 100).tolist() == expected


def test_a_phones_video_is_turned_as_players_turn_it(tmp_path, ffmpeg):
    ffmpeg("-f lavfi -i testsrc=32x64:d=0.2 -pix_fmt yuv420p", tmp_path / "flat.mp4")
    movie = bytearray((tmp_path / "flat.mp4").read_bytes())
    matrix = movie.index(b"tkhd") + 44
    movie[matrix : matrix + 20] = np.array([0, 0x10000, 0, -0x10000, 0], ">i4").tobytes()
    (turned := tmp_path / "turned.mp4").write_bytes(movie)
    expected = np.frombuffer(watching.decode(turned, "-pix_fmt", "rgb24", "-f", "rawvideo"), np.uint8)
    assert abs(backdrops(turned, 1)[0] - expected.reshape(-1, 32, 64, 3)[0]).mean() < 12


@pytest.mark.parametrize("content", [None, b"", b"not a picture", b"\x89PNG\r\n\x1a\n" + bytes(40), "sound"])
def test_a_bad_background_is_named(tmp_path, speech_file, content):
    if content is not None:
        (tmp_path / "bad.png").write_bytes(speech_file.read_bytes() if content == "sound" else content)
    with pytest.raises(visemes.InputError, match=r"bad\.png: .*; give"):
        backdrops(tmp_path / "bad.png", 1)


def test_captions_show_in_their_time_and_fit_a_narrow_picture():
    captions = Captions([Caption(1, 2, ("Ñandú " * 30,)), Caption(1.5, 3, ("Yes",))], (180, 320), font=None)

    def covered(time):
        captions.draw(picture := Image.new("RGBA", (180, 320)), time)
        return picture.getbbox()

    assert covered(0.99) is covered(3) is None
    (left, top, right, _), both, short = covered(1), covered(1.5), covered(2)
    assert 0 < left < short[0] < short[2] < right < 180
    assert both[1] < top < short[1]


def test_a_caption_has_its_speakers_colour():
    captions = Captions([Caption(0, 1, ("Hill",)), Caption(1, 2, ("Hill",), colour="yellow")], (640, 640), font=None)
    for time, is_yellow in ((0, False), (1, True)):
        captions.draw(picture := Image.new("RGB", (640, 640)), time)
        (_, red), _, (_, blue) = picture.getextrema()
        assert red > 200 and (blue < 50) == is_yellow


def test_letters_that_the_font_lacks_are_named():
    with pytest.warns(UserWarning, match="has no 語; .*--font"):
        Captions([Caption(0, 1, ("Ωé 語",))], SIZE, font=None)


def test_a_huge_picture_is_refused_unless_it_can_be_decoded_small(tmp_path):
    picture = Image.new("L", (8200, 8200), 90)
    picture.save(tmp_path / "huge.jpg")
    picture.save(tmp_path / "huge.png", compress_level=1)
    assert np.allclose(backdrops(tmp_path / "huge.jpg", 1), 90, atol=2)
    with pytest.raises(visemes.InputError, match=r"huge\.png: has over 67 million pixels"):
        backdrops(tmp_path / "huge.png", 1)
