"""Sound keeps its place on the file's clock."""

import numpy as np
import pytest

from tests.visemes.audio.test_file import RATE, read
from visemes import InputError, open_audio
from visemes.audio.decoders import ffmpeg
from visemes.audio.decoders.timestamps import DecodedFrame, Timeline, with_gaps

pytestmark = pytest.mark.filterwarnings("error")

PICTURE = ["-f", "lavfi", "-i", "color=size=64x64:duration=4"]
FRAGMENTS = ["-movflags", "frag_keyframe+delay_moov", "-frag_duration", "300000"]


def place_of(wanted, path):
    """The second at which those samples are heard."""
    samples, rate = read(path)
    samples = samples[:: rate // RATE]
    size = len(samples) + len(wanted)
    correlation = np.fft.irfft(np.fft.rfft(samples, size) * np.fft.rfft(wanted, size).conj(), size)
    return (np.roll(correlation, len(wanted)).argmax() - len(wanted)) / RATE


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.webm", []),
        ("a.webm", ["-live", "1", "-c:a", "libvorbis"]),
        ("a.mkv", [*PICTURE, "-c:a", "aac"]),
        ("a.mka", ["-c:a", "flac"]),
        ("a.mka", ["-c:a", "pcm_s16le"]),
        ("a.m4a", []),
        ("a.mp4", [*PICTURE, *FRAGMENTS]),
        ("a.flv", [*PICTURE, "-c:a", "aac"]),
        ("a.opus", ["-page_duration", "100000"]),
        ("a.ogg", ["-page_duration", "100000"]),
        ("a.ts", PICTURE),
        ("a.wma", []),
    ],
)
@pytest.mark.parametrize("gap", [0.06, 0.7])
def test_a_gap_leaves_the_rest_on_time(encode, speech, name, options, gap):
    options = [*options, "-ar", "48000"]
    whole = encode(f"whole-{name}", *options)
    holed = encode(name, *options, "-af", f"asetnsamples=160,asetpts='PTS+gte(T,0.8)*{gap}/TB'")
    for part, later in ((speech[: RATE // 2], 0), (speech[-RATE * 3 // 4 :], gap)):
        assert place_of(part, holed) - place_of(part, whole) == pytest.approx(later, abs=0.013)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.mp4", []),
        ("a.mp4", FRAGMENTS),
        ("a.mov", ["-c:a", "pcm_s16le"]),
        ("a.webm", []),
        ("a.mkv", []),
        ("a.flv", ["-c:v", "libx264", "-c:a", "aac"]),
        ("a.m2ts", ["-c:a", "ac3"]),
        ("a.mpeg", []),
        ("a.wmv", []),
    ],
)
def test_sound_that_starts_late_and_ends_early_in_a_video_keeps_its_place(encode, speech, name, options):
    path = encode(name, *PICTURE, *options, "-ar", "48000", "-af", "asetpts=PTS+1/TB")
    assert place_of(speech, path) == pytest.approx(1, abs=0.025)


@pytest.mark.parametrize("name", ["a.webm", "a.opus", "a.m4a", "a.ts"])
def test_sound_without_a_picture_starts_at_0_whatever_its_clock_says(encode, speech, name):
    path = encode(name, "-ar", "48000", "-output_ts_offset", "500")
    assert place_of(speech, path) == pytest.approx(0, abs=0.025)


def test_a_video_that_is_cut_short_still_gets_its_warning(encode):
    path = encode("a.mkv", *PICTURE)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    with pytest.warns(UserWarning, match="cut short"):
        read(path)


@pytest.mark.parametrize(("name", "options"), [("a.mxf", ["-ar", "48000"]), ("a.vob", []), ("a.ts", ["-c:a", "aac"])])
def test_broadcast_formats_are_read_by_pyav_or_named(encode, speech, name, options, monkeypatch, tmp_path, request):
    path = encode(name, *PICTURE, *options, "-ar", "48000")
    assert place_of(speech, path) == pytest.approx(0, abs=0.025)
    (tmp_path / "av.py").write_text("raise ImportError")
    monkeypatch.syspath_prepend(tmp_path)
    # The next worker starts without PyAV.
    ffmpeg._close_idle_workers()
    request.addfinalizer(ffmpeg._close_idle_workers)
    monkeypatch.setattr("visemes.audio.file.find_spec", lambda _: None)
    with pytest.raises(InputError, match="pip install av"):
        open_audio(path)


@pytest.mark.parametrize(
    ("times", "added"),
    [
        (0.02 * np.arange(200) + np.random.default_rng(0).uniform(0, 0.015, 200), 0),
        (0.02 * np.arange(200) + 9 * (np.arange(200) == 50), 0),
        (0.04 * np.arange(200), 0),
        (0.02 * (np.arange(200) % 100) + 0.3 * (np.arange(200) > 150), 0.3),
        (0.02 * np.arange(200) + 1000 * (np.arange(200) > 50), 0),
        (0.02 * (np.arange(200) + np.arange(200) // 30), 0.12),
    ],
    ids=["jitter", "one wrong time", "two frames a packet", "joined", "new clock", "lost packets"],
)
def test_only_true_gaps_are_filled(times, added):
    frames = (DecodedFrame(np.ones((1, 20), np.float32), 1000, time) for time in times)
    samples = np.hstack([frame.samples for frame in with_gaps(frames, lead=0, longest_gap=10)])
    assert (samples.sum(), samples.size) == (4000, 4000 + 1000 * added)


@pytest.mark.parametrize(
    ("name", "container"), [("a.mkv", "matroska"), ("a.mp4", "mov"), ("a.flv", "flv"), ("a.opus", "ogg")]
)
def test_mutated_containers_raise_nothing(encode, name, container):
    path = encode(name, "-ar", "44100" if container == "flv" else "48000", *FRAGMENTS * (container == "mov"))
    whole, random = np.fromfile(path, np.uint8), np.random.default_rng(0)
    assert next(Timeline(path, container, 0).times()) in (None, pytest.approx(0, abs=0.1))
    for _ in range(300):
        data = whole.copy()
        data[random.integers(0, 1200, 6)] = random.integers(0, 256, 6)
        data[: random.integers(len(data) // 2, len(data))].tofile(path)
        assert Timeline(path, container, 0).start < np.inf
