import os
import shutil
import socket
import sys
import tracemalloc

import avioflow
import numpy as np
import pytest
import soundfile

from visemes import animate
from visemes.audio import open_audio
from visemes.audio.decoders.protocol import Undecodable
from visemes.util.errors import InputError

pytestmark = pytest.mark.filterwarnings("error")

RATE = 16_000
PICTURE = ["-f", "lavfi", "-i", "color=size=64x64:duration=2"]


def read(path):
    with open_audio(path) as audio:
        blocks = list(audio.blocks())
        assert all(block.dtype == np.float32 and block.ndim == 1 for block in blocks)
        return np.concatenate([np.zeros(0, np.float32), *blocks]), audio.sample_rate


def likeness(samples, wanted):
    """The best correlation over the small shifts that codecs bring."""
    size = len(samples) + len(wanted)
    correlation = np.fft.irfft(np.fft.rfft(samples, size) * np.fft.rfft(wanted, size).conj())
    return correlation.max() / np.linalg.norm(samples) / np.linalg.norm(wanted)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.wav", ["-c:a", "pcm_u8"]),
        ("a.wav", ["-c:a", "pcm_s24le", "-ac", "6"]),
        ("a.wav", ["-c:a", "adpcm_ms"]),
        ("a.wav", ["-c:a", "libmp3lame"]),
        ("a.aiff", []),
        ("a.caf", []),
        ("a.flac", ["-ac", "8"]),
        ("a.mp3", ["-af", "pan=stereo|c0=c0|c1=-1*c0"]),
        ("a.mp3", ["-q:a", "4", "-write_xing", "0"]),
        ("a.ogg", ["-af", "pan=stereo|c1=c0"]),
        ("a.opus", []),
        ("a.m4a", []),
        ("a.m4a", ["-c:a", "alac"]),
        ("a.aac", []),
        ("a.wma", []),
        ("a.webm", ["-live", "1"]),
        ("a.mp4", PICTURE),
        ("a.mov", [*PICTURE, "-c:a", "pcm_s16le"]),
        ("a.mov", ["-c:a", "pcm_s24le", "-ac", "16"]),
        ("a.mkv", [*PICTURE, "-c:a", "ac3", "-ar", "48000"]),
        ("a.avi", PICTURE),
    ],
)
def test_formats_are_read_by_content(encode, speech, name, options, capfd):
    path = encode(name, *options)
    samples, rate = read(path)
    assert len(samples) / rate == pytest.approx(2, abs=0.15)
    assert likeness(samples[:: rate // RATE], speech) > 0.9
    for wrong in ("misnamed.raw", "misnamed.mp3", "misnamed"):
        assert np.array_equal(read(shutil.copy(path, path.with_name(wrong)))[0], samples)
    assert not capfd.readouterr().err


@pytest.mark.parametrize(
    ("name", "rate", "length"),
    [
        ("wav/test-8000Hz-le-2ch-1byteu.wav", 8000, 800),
        ("wav/test-8000Hz-le-1ch-1byte-ulaw.wav", 8000, 9),
        ("wav/test-8000Hz-le-4ch-9S-12bit.wav", 8000, 9),
        ("wav/test-44100Hz-le-1ch-4bytes-rf64.wav", 44_100, 4410),
        ("wav/test-48000Hz-2ch-64bit-float-le-wavex.wav", 48_000, 480),
        ("wav/test1-8bit.wav", 32_000, 320_303),
        ("audio/test1.mp3", 32_000, 320_303),
        ("audio/bach.ogg", 44_100, 133_632),
        ("audio/test5.webm", 48_000, 71_040),
        ("audio/wrong_extension.aac", 44_100, 425_984),
    ],
)
def test_files_from_other_tools(shared, name, rate, length):
    samples, found_rate = read(shared / "data/formats" / name)
    assert (found_rate, len(samples)) == (rate, length)
    assert 0.3 < np.abs(samples).max() <= 1


@pytest.mark.parametrize("name", ["8000Hz-{}-3ch-5S-24bit", "44100Hz-{}-1ch-4bytes", "44100Hz-2ch-32bit-float-{}"])
def test_big_endian_wav_sounds_like_its_twin(shared, name):
    big, little = (read(shared / f"data/formats/wav/test-{name.format(order)}.wav")[0] for order in ("be", "le"))
    assert big == pytest.approx(little, abs=1e-6)


@pytest.mark.parametrize("name", ["sp ace é 音.flac", "http:a.flac", "audio=a.flac", "-%03d|a.flac", "caf\udce9.flac"])
@pytest.mark.parametrize("kind", ["WAV", "FLAC"])
@pytest.mark.skipif(sys.platform != "linux", reason="other systems forbid some of these names")
def test_odd_names(tmp_path, monkeypatch, speech, name, kind):
    monkeypatch.chdir(tmp_path)
    soundfile.write(os.fsencode(name), speech, RATE, format=kind)
    assert read(name)[0] == pytest.approx(speech, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "options"),
    [("a.wav", []), ("a.aiff", []), ("a.flac", []), ("a.mp3", []), ("a.m4a", ["-movflags", "faststart"])],
)
def test_a_recording_cut_short_is_used_with_a_warning(encode, name, options):
    path = encode(name, *options)
    whole, rate = read(path)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    with pytest.warns(UserWarning, match=f"{name}: the file .* cut short"):
        samples, _ = read(path)
    assert rate < len(samples) < len(whole)
    assert np.array_equal(samples[:rate], whole[:rate])


def test_joined_files_may_change_rate_and_channels(encode, speech):
    bare = ["-write_xing", "0", "-id3v2_version", "0"]
    path, second = encode("a.mp3", *bare), encode("b.mp3", *bare, "-ar", "44100", "-ac", "2")
    path.write_bytes(path.read_bytes() + second.read_bytes())
    samples, rate = read(path)
    assert len(samples) / rate == pytest.approx(4, abs=0.2)
    assert likeness(samples[-2 * RATE :], speech) > 0.9


def test_damage_in_the_middle_leaves_the_rest_on_time(encode):
    path = encode("a.m4a")
    whole, _ = read(path)
    data = bytearray(path.read_bytes())
    data[6000:7500] = b"\x55" * 1500
    path.write_bytes(data)
    with pytest.warns(UserWarning, match="damaged"):
        samples, _ = read(path)
    assert len(samples) == len(whole)
    assert np.corrcoef(samples[-RATE // 2 :], whole[-RATE // 2 :])[0, 1] > 0.99


def test_a_crash_of_the_decoder_harms_only_that_file(tmp_path):
    path = tmp_path / "a.flac"
    soundfile.write(path, np.ones(20 * RATE, np.int16), RATE)
    with open_audio(path) as audio:
        blocks = audio.blocks()
        next(blocks)
        audio._decoder._worker._process.kill()
        with pytest.warns(UserWarning, match="damaged"):
            list(blocks)
    assert len(read(path)[0]) == 20 * RATE


def test_files_open_at_once_do_not_mix(encode):
    paths = [encode("a.flac"), encode("b.mp3")]
    alone = [read(path)[0] for path in paths]
    with open_audio(paths[0]) as first, open_audio(paths[1]) as second:
        assert np.array_equal(np.concatenate(list(second.blocks())), alone[1])
        assert np.array_equal(np.concatenate(list(first.blocks())), alone[0])


@pytest.mark.parametrize("size", [0, 0x7FFF_FFFF, 0xFFFF_FFFF])
def test_a_wav_header_that_was_never_finished(wav, speech, size):
    data = bytearray(wav.read_bytes())
    data[4:8] = data[40:44] = size.to_bytes(4, "little")
    wav.write_bytes(data)
    assert read(wav)[0] == pytest.approx(speech, abs=1e-4)


@pytest.mark.parametrize("bits", [16, 24, 32])
def test_floats_at_the_scale_of_integers_are_divided_with_a_warning(tmp_path, speech, bits):
    late = np.concatenate([np.random.default_rng(0).normal(0, 1e-4, 6 * RATE).astype(np.float32), speech])
    soundfile.write(tmp_path / "a.wav", late * 2 ** (bits - 1), RATE, "FLOAT")
    with pytest.warns(UserWarning, match=f"a.wav: .* {bits}-bit"):
        assert np.array_equal(read(tmp_path / "a.wav")[0], late)
    with pytest.warns(UserWarning, match=f"{bits}-bit"):
        scaled = animate(speech * 2 ** (bits - 1), sample_rate=RATE)
    assert np.array_equal(scaled.energy, animate(speech, sample_rate=RATE).energy)


def test_floats_with_peaks_over_full_scale_or_a_few_wild_ones_are_left_alone(tmp_path, speech):
    hot = speech * 20
    hot[7000:7050] = 30_000
    soundfile.write(tmp_path / "a.wav", hot, RATE, "FLOAT")
    assert np.array_equal(read(tmp_path / "a.wav")[0], hot)


def test_a_channel_can_be_chosen(tmp_path, speech):
    both = np.column_stack([speech[::-1], speech])
    soundfile.write(path := tmp_path / "a.wav", both, RATE, "FLOAT")
    wanted = animate(speech, sample_rate=RATE).to_json()
    with open_audio(path) as file:
        for audio in (path, file, both):
            assert animate(audio, sample_rate=RATE, channel=2).to_json() == wanted
            for wrong in (0, 3, "left"):
                with pytest.raises(InputError, match="channel"):
                    animate(audio, sample_rate=RATE, channel=wrong)


def test_a_recording_with_no_samples_gets_a_warning(tmp_path):
    soundfile.write(tmp_path / "a.wav", np.zeros(0), RATE)
    with pytest.warns(UserWarning, match="no samples"):
        assert not len(read(tmp_path / "a.wav")[0])


def test_blocks_start_over_each_time(wav):
    with open_audio(wav) as audio:
        assert audio.duration == 2
        assert np.array_equal(np.concatenate(list(audio.blocks())), np.concatenate(list(audio.blocks())))


@pytest.mark.parametrize("kind", ["wav", "flac"])
def test_a_long_file_is_never_held_whole(tmp_path, kind):
    length = 300 * RATE
    soundfile.write(tmp_path / f"a.{kind}", np.ones((length, 2), np.int16), RATE)
    tracemalloc.start()
    with open_audio(tmp_path / f"a.{kind}") as audio:
        assert sum(map(len, audio.blocks())) == length
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < length


@pytest.mark.parametrize("suffix", ["wav", "mp3", "m4a", "flac", "aac", "ogg"])
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"not a recording\n" * 500, "no audio"),
        (b"RIFF\x24\0\0\0WAVEfm", "no audio"),
        (np.random.default_rng(0).bytes(50_000), "no audio|damaged"),
    ],
    ids=["empty", "text", "header", "noise"],
)
def test_what_is_not_audio_is_refused_in_one_line(tmp_path, suffix, content, cause, capfd):
    path = tmp_path / f"a.{suffix}"
    path.write_bytes(content)
    with pytest.raises(InputError, match=rf"a\.{suffix}: .*({cause}).*; "):
        read(path)
    assert not capfd.readouterr().err


def test_other_refusals_give_their_cause(tmp_path, encode):
    soundfile.write(tmp_path / "slow.wav", np.zeros(100), 1)
    causes = {
        tmp_path / "missing.wav": "no such file",
        tmp_path: "folder",
        tmp_path / "slow.wav": "1 Hz",
        encode("mute.mp4", *PICTURE, "-an"): "no audio",
    }
    for path, cause in causes.items():
        with pytest.raises(InputError, match=cause):
            open_audio(path)


def test_a_playlist_opens_no_other_file_and_no_url(wav):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        url = f"http://127.0.0.1:{server.getsockname()[1]}/speech.wav"
        for target in (wav.name, url):
            playlists = {
                "a.m3u8": f"#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\n{target}\n#EXT-X-ENDLIST\n",
                "a.ffconcat": f"ffconcat version 1.0\nfile {target}\n",
            }
            for name, text in playlists.items():
                wav.with_name(name).write_text(text)
                with pytest.raises(InputError):
                    open_audio(wav.with_name(name))
        with pytest.raises(InputError):
            open_audio(url)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_the_bundled_ffmpeg_has_no_format_that_refers_to_other_files():
    formats = {name for names in avioflow.get_supported_input_formats() for name in names.split(",")}
    assert "matroska" in formats
    assert not formats & {"concat", "dash", "hls", "image2", "imf", "rtsp", "sdp", "vobsub", "avisynth", "vapoursynth"}


def test_an_ogg_that_ffmpeg_refuses_is_still_read(speech, tmp_path, monkeypatch):
    def refuse(path):
        raise Undecodable

    monkeypatch.setattr("visemes.audio.file.FfmpegDecoder", refuse)
    soundfile.write(tmp_path / "line.ogg", speech, RATE)
    assert likeness(read(tmp_path / "line.ogg")[0], speech) > 0.95
