"""Through real PortAudio, on a PulseAudio server that each test starts for itself."""

import signal
import sys
import tempfile
import time
from pathlib import Path

import pytest

from tests.virtual_microphone import VirtualMicrophone

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the virtual microphone needs ALSA and PulseAudio")


@pytest.fixture
def microphone(speech, program, wait_until):
    pytest.importorskip("pyaudio", reason="needs the mic extra")
    # Not tmp_path, which can be too long for a socket's name.
    with tempfile.TemporaryDirectory() as folder:
        microphone = VirtualMicrophone(Path(folder), speech, program, wait_until)
        try:
            microphone.plug_in()
            yield microphone
        finally:
            microphone.unplug()


def is_talking(frame):
    return frame["weights"]["jawOpen"] > 0.1 and frame["pitch"] > 0


def is_shut(frame):
    return frame["viseme"] == "sil" and frame["weights"]["jawOpen"] < 0.02


def finish(process):
    process.send_signal(signal.SIGINT)
    lines = process.communicate(timeout=60)[1].decode().splitlines()
    assert process.returncode == 0
    assert all(line.startswith("avatar: ") for line in lines)
    return "\n".join(lines)


def test_devices_are_listed_without_the_drivers_noise(microphone, start_avatar):
    listing, noise = start_avatar("devices", env=microphone.env).communicate(timeout=60)
    assert b"booth_mic  (ALSA" in listing
    assert listing.count(b", default)") == 1
    assert not noise


def test_an_unknown_device_gets_one_line(microphone, start_avatar):
    process = start_avatar("live", "--input", "webcam", env=microphone.env)
    _, error = process.communicate(timeout=60)
    assert error == b"avatar: error: webcam: no such microphone; `avatar devices` lists them\n"
    assert process.returncode == 1


def test_a_microphone_that_drops_out_is_reopened(microphone, start_avatar, receiver):
    process = start_avatar("live", "--input", "booth", "--to", receiver.url, env=microphone.env)
    receiver.wait_for(is_talking)
    microphone.unplug()
    receiver.wait_for(lambda frame: is_shut(frame) and frame["energy"] < -90)
    lost_at = receiver.frames[-1]["time"]
    receiver.wait_for(lambda frame: frame["time"] > lost_at + 1)
    microphone.plug_in()
    receiver.wait_for(is_talking)
    messages = finish(process)
    assert "lost the microphone booth_mic" in messages
    assert "the microphone is back" in messages
    assert is_shut(receiver.all_frames()[-1])


def test_a_replugged_microphone_is_found_while_another_stays_open(
    microphone, start_avatar, start_receiver, speech, program, wait_until
):
    with tempfile.TemporaryDirectory() as folder:
        guest = VirtualMicrophone(Path(folder), speech, program, wait_until)
        config = Path(microphone.env["ALSA_CONFIG_PATH"])

        def plug_in(name):
            guest.plug_in()
            server = guest.env["PULSE_SERVER"]
            config.write_text(f'{first} pcm."{name}" {{ type pulse device booth.monitor server "{server}" }}')

        try:
            first = config.read_text()
            plug_in("guest_mic")
            steady, replugged = start_receiver(), start_receiver()
            voices = ["--input", "booth", "--to", steady.url, "--input", "guest", "--to", replugged.url]
            process = start_avatar("live", *voices, env=microphone.env)
            replugged.wait_for(is_talking)
            guest.unplug()
            replugged.wait_for(lambda frame: is_shut(frame) and frame["energy"] < -90)
            # In another socket, it is a new device to PortAudio.
            plug_in("2- guest_mic")
            replugged.wait_for(is_talking)
            steady.wait_for(is_talking)
            assert "lost the microphone booth_mic" not in finish(process)
        finally:
            guest.unplug()


def test_a_frozen_sound_server_leaves_the_mouth_shut_and_ctrl_c_working(microphone, start_avatar, receiver):
    process = start_avatar("live", "--to", receiver.url, env=microphone.env)
    receiver.wait_for(is_talking)
    microphone.server.send_signal(signal.SIGSTOP)
    frozen_at = receiver.frames[-1]["time"]
    receiver.wait_for(lambda frame: is_shut(frame) and frame["time"] > frozen_at + 0.5)
    assert "lost the microphone" in finish(process)


def test_the_voice_returns_after_the_process_is_stopped(microphone, start_avatar, receiver):
    process = start_avatar("live", "--to", receiver.url, env=microphone.env)
    receiver.wait_for(is_talking)
    process.send_signal(signal.SIGSTOP)
    time.sleep(1.5)
    stopped_at = receiver.frames[-1]["time"]
    process.send_signal(signal.SIGCONT)
    receiver.wait_for(lambda frame: is_talking(frame) and frame["time"] > stopped_at + 2)
    finish(process)


def test_the_channels_of_one_interface_drive_two_characters(microphone, start_avatar, start_receiver):
    microphone.unplug()
    microphone.plug_in("--channel-map=front-right", "--no-remix")
    left, right = start_receiver(), start_receiver()
    process = start_avatar(
        "live", "--channel", 1, "--to", left.url, "--channel", 2, "--to", right.url, env=microphone.env
    )
    right.wait_for(is_talking)
    finish(process)
    assert left.all_frames()
    assert not any(map(is_talking, left.frames))
