import os
import shutil
import signal
import sys
from contextlib import suppress
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest
import soundfile

import visemes
from avatar import jobs, resources
from avatar.cli import main
from avatar.system_libraries import opengl_fix
from tests.avatar.video import watching

GREEN = ["--background", "#00ff00"]


@pytest.fixture(autouse=True)
def in_folder_with_a_recording(speech_file, program, monkeypatch):
    program("ffprobe")
    monkeypatch.chdir(speech_file.parent)


def rendered(*options, name="out.mov", size="96x54", fps=2):
    assert main(["render", "speech.wav", "-o", name, "--size", size, "--fps", str(fps), *map(str, options)]) == 0
    return watching.pictures(name).astype(int)


def test_lips_keep_time_with_the_sound(root, capsys):
    shutil.copy(root / "assets/samples/welcome.mp3", "speech.wav")
    seen = rendered("--shot", "close", "--gestures", 0, "--duration", 3, name="out.mp4", size="96x96", fps=29.97)
    video, sound = watching.probe("out.mp4")["streams"]
    assert (video["codec_name"], video["pix_fmt"], sound["codec_name"]) == ("h264", "yuv420p", "aac")
    assert (len(seen), video["r_frame_rate"]) == (90, "30000/1001")
    [(lag, fit)] = watching.lip_lags("out.mp4", [(0, 2.8)])
    assert abs(lag) < 1 / 60 and fit > 0.1
    assert capsys.readouterr().err == ""
    # The measure does see a fault.
    watching.decode("out.mp4", "-af", "adelay=100", "-c:v", "copy", "late.mp4", "-f", "null")
    assert watching.lip_lags("late.mp4", [(0, 2.8)])[0][0] == pytest.approx(-0.1, abs=1 / 60)


def test_the_videos_folder_is_made():
    assert len(rendered("--duration", 0.1, name="new/out.mov")) > 0


def test_the_chosen_channel_is_the_videos_sound(speech):
    soundfile.write("speech.wav", np.column_stack([0 * speech, speech]), 16_000)
    rendered("--channel", 2)
    samples = np.concatenate(list(visemes.open_audio("out.mov").blocks(mix=False)), axis=1)
    assert len(samples) == 1 and samples.std() == pytest.approx(speech.std(), rel=0.05)


def test_workers_give_the_same_pictures(monkeypatch):
    monkeypatch.setattr("avatar.video.rendering._MAX_FRAMES_A_JOB", 2)
    options = ["--motion", "wave", "--shot", "full@1"]
    alone = rendered(*options, "--workers", 1, fps=4)
    assert np.array_equal(alone, rendered(*options, "--workers", 2, fps=4))
    assert len({picture.tobytes() for picture in alone}) == 8


def test_shots_cut_and_the_full_one_has_a_shadow():
    alpha = rendered("--shot", "close", "--shot", "full@0:01.5", "--shot", "medium@1", size="128x128")[..., 3]
    close, _, medium, full = (alpha > 250).mean(axis=(1, 2))
    assert close > medium > 2 * full > 0.1
    assert not alpha[:, 0].any() and not alpha[3, -1].any()
    shadow = alpha[3] - rendered("--shot", "full", "--no-shadow", size="128x128")[3, ..., 3]
    assert abs(shadow[:90]).max() < 8 and shadow[110:].max() > 60


def test_a_motion_starts_at_its_time_and_captions_at_theirs():
    Path("late.srt").write_text("1\n00:00:01,400 --> 00:00:02,000\nHola, ¿qué tal?\n", "utf-16")
    plain = rendered(*GREEN, size="192x108")
    assert np.allclose(plain[:, 0, 0], (0, 255, 0, 255), atol=3)
    changed = abs(rendered(*GREEN, "--motion", "wave@0.6", size="192x108") - plain).max(axis=3) > 40
    assert not changed[:2].any() and changed[3].sum() > 100
    changed = abs(rendered(*GREEN, "--captions", "late.srt", size="192x108") - plain).max(axis=3) > 40
    assert not changed[:3].any() and not changed[3, :80].any() and changed[3].sum() > 100


def test_a_track_cues_shipped_motions_and_those_beside_it(capsys):
    assert main(["animate", "speech.wav", "-o", "track.json"]) == 0
    track, options = visemes.Track.load("track.json"), (*GREEN, "--track", "track.json")
    wanted = rendered(*options, "--motion", "wave@0.6", size="192x108")
    shutil.copy(resources.asset("motions/wave.bvh"), "greet.bvh")
    for name in ("wave", "greet"):
        track.marks = [visemes.Mark(0.6, 0.6, "motion", name), visemes.Mark(1, 1, "motion", "../jig")]
        track.save("track.json")
        assert np.abs(rendered(*options, size="192x108") - wanted).mean() < 0.1
        assert "the motion '../jig' is left out" in capsys.readouterr().err


def test_the_set_is_softer_in_a_close_shot_and_a_title_stands_over_it():
    Path("show.csv").write_text("at,cue,value\n0,shot,full\n0.5,shot,close\n1,title,Ana Ruiz|Editor\n")
    full, close, _, titled = rendered("--cues", "show.csv", "--background", "studio", size="480x270")[..., :3]
    sharpness = [abs(np.diff(picture[20:150, :130], axis=1)).max() for picture in (full, close)]
    assert sharpness[0] > 3 * sharpness[1] > 0 and close[:, :130].std(axis=(0, 1)).min() > 10
    assert (titled[200:, :130].min(axis=2) > 230).sum() > 500 > (close[200:, :130].min(axis=2) > 230).sum() == 0


def test_two_files_make_an_interview_that_has_both_voices_in_the_middle(speech):
    soundfile.write("speech.wav", np.r_[speech, 0 * speech], 16_000)
    soundfile.write("guest.wav", np.r_[0 * speech, speech, 0 * speech[:8000]].repeat(2), 32_000)
    Path("show.csv").write_text("at,shot,who\n0,both\n2,medium,2\n")
    command = [
        "render",
        "speech.wav",
        "guest.wav",
        "-o",
        "out.mov",
        "--size",
        "96x54",
        "--fps",
        "1",
        "--cues",
        "show.csv",
    ]
    assert main([*command, "--character", "built-in", "--clothes", "default", "--clothes", "#ff0000"]) == 0
    both, _, guest, *_ = watching.pictures("out.mov").astype(int)
    for picture, people in ((both, 2), (guest, 1)):
        assert np.diff(picture[10, :, 3] > 128).sum() == 2 * people
    is_red = both[..., 0] > 60 + 2 * both[..., 1]
    assert is_red[:, 48:].sum() > 100 > 10 * is_red[:, :48].sum()
    sound = watching.sound("out.mov")[:, 0]
    assert [sound[at : at + 32_000].std() for at in (0, 32_000)] == pytest.approx([speech.std()] * 2, rel=0.1)


def test_a_cue_file_also_directs_a_track():
    Path("speech.txt").write_text("Pleased to meet you!")
    Path("show.csv").write_text("at,cue,value\n0,shot,both\nmeet,emotion,sad\nmeet,gaze,left\nmeet,motion,nod\n")
    assert main(["align", "speech.wav", "--cues", "show.csv", "-o", "track.json"]) == 0
    track = visemes.Track.load("track.json")
    assert [(mark.start, mark.text) for mark in track.marks if mark.kind == "motion"] == [(track.words[2].start, "nod")]
    assert track.style_curves["sad"][10] < 0.1 and track.style_curves["sad"][190] > 0.9
    assert track.curves["headYaw"][190] < -0.35 < -0.1 < track.curves["headYaw"][10]
    Path("show.csv").write_text("at,emotion\n1,happy\n")
    assert main(["animate", "speech.wav", "--cues", "show.csv", "-o", "track.json"]) == 0
    assert visemes.Track.load("track.json").style_curves["happy"][190] > 0.9


def test_a_script_gives_captions_and_so_does_its_track():
    Path("speech.txt").write_text("Pleased to meet you!")
    assert main(["align", "speech.wav", "-o", "track.json"]) == 0
    bare = rendered("--track", "track.json", "--no-captions")[1, ..., 3]
    for options in (["--captions", "speech.txt"], ["--track", "track.json"]):
        assert (rendered(*options)[1, ..., 3] - bare > 100).any()


@pytest.mark.parametrize("name", ["Black_F_1_Casual.glb", "CoolBanana.vrm", "Godette_vrm_v4.vrm"])
def test_other_characters_are_in_shot_and_open_their_mouths(shared, name):
    track = visemes.animate("speech.wav")
    opening = (np.arange(len(track.pitch)) > 50).astype(np.float32)
    track.curves = {"viseme_aa": opening, "jawOpen": opening / 2}
    track.save("track.json")
    options = ["--character", shared / "data/avatars" / name, "--track", "track.json", "--shot", "close"]
    shut, opened = rendered(*options, "--gestures", 0, size="96x96", fps=1)
    assert shut[40:56, 40:56, 3].min() > 250
    assert (abs(opened - shut)[40:80, 36:60].max(axis=2) > 40).sum() > 10


def test_key_faces_speak_through_a_mapping():
    Path("faces").mkdir()
    for name, chin in (("neutral", 0), ("yawn", -0.5)):
        Path(f"faces/{name}.obj").write_text(f"v 0 {chin} 0\nv 1 2 0\nv -1 2 0\nv 0 3 0\nf 1 2 3\nf 3 2 4\n")
    Path("names.json").write_text('{"format": "avatar-mapping", "version": 1, "visemes": {"aa": "yawn"}}')
    assert main(["render", "speech.wav", "-o", "out.mp4", "--character", "faces"]) == 1
    areas = rendered("--character", "faces", "--mapping", "names.json", "--gestures", 0, fps=10)[..., 3].sum(
        axis=(1, 2)
    )
    assert areas.max() > 1.03 * areas[0] > 0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["-o", "out.avi"], "out.avi: the name does not end in a video format"),
        (["--background", "transparent"], "end the name in .webm or .mov"),
        (["--background", "nowhere.png"], "nowhere.png: is neither a file nor a colour"),
        (["--background", "out.mp4"], "out.mp4: a result would overwrite"),
        (["--size", "101x100"], "give even numbers"),
        (["--fps", "0"], "give 1 to 120"),
        (["--shot", "wide"], "give one of close, medium, full"),
        (["--shot", "both"], "needs two characters; add --interview"),
        (["--caption-style", "neon"], "give one of box, broadcast"),
        (["--channel", "1", "--channel", "2"], "speech.wav: "),
        (["--name", "A", "--name", "B", "--name", "C"], "one or two people"),
        (["--motion", "me@home.bvh"], "me@home.bvh"),
        (["--track", "short.json"], "short.json: lasts 0.5 s, and the recording 2.0 s"),
    ],
)
def test_a_mistake_gets_one_line_and_costs_no_file(capsys, options, words):
    Path("out.mp4").write_text("old")
    visemes.animate(np.zeros(8000, np.float32), sample_rate=16_000).save("short.json")
    output = [] if "-o" in options else ["-o", "out.mp4"]
    assert main(["render", "speech.wav", *output, *options]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert words in line
    assert (Path("out.mp4").read_text(), len(list(Path().iterdir()))) == ("old", 3)


@pytest.mark.skipif(os.name == "nt", reason="the advice is for Linux")
def test_without_opengl_it_names_what_to_install(start_avatar, speech_file):
    video = speech_file.with_name("out.mp4")
    process = start_avatar("render", speech_file, "-o", video, env={"PYOPENGL_PLATFORM": "egl", "EGL_DEVICE_ID": "99"})
    [line] = process.communicate()[1].decode().splitlines()
    assert opengl_fix() in line
    assert (process.returncode, video.exists()) == (1, False)


@pytest.mark.parametrize("options", [["--emotion", "happy"], ["--intensity", "0"], ["--articulation", "0.2"]])
def test_the_options_for_the_face_also_direct_a_saved_track(monkeypatch, options):
    Path("speech.txt").write_text("Pleased to meet you!")
    assert main(["align", "speech.wav", "--emotion", "sad", "-o", "track.json"]) == 0
    shown = []
    monkeypatch.setattr("avatar.video.render", lambda _, performance, *__, **___: shown.extend(performance.tracks))
    for given in ([], options):
        assert main(["render", "speech.wav", "--track", "track.json", "-o", "out.mp4", *given]) == 0
    saved, directed = shown

    def kept(curve):
        return np.mean(directed.curves.get(curve, 0)) / saved.curves[curve].mean()

    assert directed.words == saved.words
    assert kept("jawOpen" if "--articulation" in options else "mouthFrownLeft") < 0.6
    assert (np.mean(directed.curves.get("mouthSmileLeft", 0)) > 0.2) == ("happy" in options)
    assert (kept("browInnerUp") > 0.8) == ("--articulation" in options)


def test_ctrl_c_stops_it_even_inside_a_library_that_catches_everything(monkeypatch):
    class Careless(ModuleType):
        def __getattr__(self, name):
            with suppress(BaseException):
                signal.raise_signal(signal.SIGINT)
            return getattr(jobs, name)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "avatar.jobs", Careless("avatar.jobs"))
        status = main(["render", "speech.wav", "-o", "out.mp4", "--size", "96x54", "--fps", "1"])
    assert signal.signal(signal.SIGINT, handler) is signal.default_int_handler
    assert (status, Path("out.mp4").exists()) == (130, False)
