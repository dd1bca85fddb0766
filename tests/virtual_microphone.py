"""A private PulseAudio server whose microphone plays speech at 16 kHz."""

import subprocess

import numpy as np


class VirtualMicrophone:
    def __init__(self, folder, speech, program, wait_until):
        self._program, self._wait_until = program, wait_until
        self._socket = folder / "socket"
        self._speech = folder / "speech.raw"
        self._speech.write_bytes(np.tile(speech, 60).tobytes())
        self._processes = []
        (folder / "alsa.conf").write_text(
            "".join(f"pcm.{name} {{ type pulse device booth.monitor }}\n" for name in ("default", "booth_mic"))
        )
        self.env = {
            "HOME": str(folder),
            "XDG_CONFIG_HOME": str(folder),
            "XDG_RUNTIME_DIR": str(folder),
            "PULSE_SERVER": f"unix:{self._socket}",
            "ALSA_CONFIG_PATH": str(folder / "alsa.conf"),
            "JACK_NO_START_SERVER": "1",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "DBUS_SYSTEM_BUS_ADDRESS": "disabled:",
        }

    def plug_in(self, *routing):
        self._start(
            "pulseaudio",
            *("-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm"),
            *("--realtime=no", "--high-priority=no"),
            "--load=module-null-sink sink_name=booth norewinds=1",
            f"--load=module-native-protocol-unix socket={self._socket} auth-anonymous=1",
        )
        self.server = self._processes[-1]
        ask = [self._program("pactl"), "info"]
        self._wait_until(lambda: subprocess.run(ask, env=self.env, capture_output=True).returncode == 0)
        self._start(
            "pacat", "--format=float32le", "--rate=16000", "--channels=1", "--device=booth", *routing, self._speech
        )

    def unplug(self):
        while self._processes:
            process = self._processes.pop(0)
            process.kill()
            process.wait()
        self._socket.unlink(missing_ok=True)

    def _start(self, name, *arguments):
        command = [self._program(name), *arguments]
        self._processes.append(subprocess.Popen(command, env=self.env, stderr=subprocess.DEVNULL))
