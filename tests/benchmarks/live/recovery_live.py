"""How soon `avatar live` is back in step after each fault, as a TCP receiver sees it.

    python -m tests.benchmarks.live.recovery_live [FAULT...]

The speech is a loop, so the face after a fault is compared with the face before it. The microphone is PortAudio on a
PulseAudio server of its own, which is killed to unplug it.
"""

import argparse
import itertools
import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import numpy as np
import psutil
import soundfile

from tests.benchmarks.live import recovery_measure as measure
from tests.benchmarks.live.recovery_measure import AFTER_SECONDS, FAULT_SECONDS, LOOP_SECONDS, OPEN, VOWELS, stopped
from tests.virtual_microphone import VirtualMicrophone
from tests.waiting import eventually


class Run:
    """`avatar live` on a pipe, a file or a microphone, with its receiver."""

    def __init__(self, stack, folder, source, *, clock=1.0):
        self.shown, self.may_read = [], threading.Event()
        self.may_read.set()
        loop, rate = measure.write_speech(folder / "speech.wav", repeats=30)
        env, name = None, {"pipe": "-", "file": folder / "speech.wav"}.get(source, source)
        if source == "mic":
            samples = np.fft.irfft(np.fft.rfft(soundfile.read(folder / "speech.wav", len(loop))[0]), 48_000)
            self.microphone = VirtualMicrophone(folder, samples.astype("<f4") / 2, shutil.which, eventually)
            stack.callback(self.microphone.unplug)
            self.microphone.plug_in()
            env = os.environ | self.microphone.env
        server = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
        server.settimeout(60)
        options = f"--input={name}", f"--rate={rate}", f"--to=tcp://127.0.0.1:{server.getsockname()[1]}"
        command = [sys.executable, "-m", "avatar", "live", *options]
        self.process = stack.enter_context(psutil.Popen(command, stdin=subprocess.PIPE, bufsize=0, env=env))
        stack.callback(self.process.kill)
        threading.Thread(target=self._receive, args=[server.accept()[0]], daemon=True).start()
        if source == "pipe":
            threading.Thread(target=self._write, args=[loop, clock], daemon=True).start()
        eventually(self.is_open)
        time.sleep(2 * LOOP_SECONDS)

    def is_open(self):
        return self.shown and self.shown[-1][2] > OPEN

    def _write(self, loop, clock):
        start = time.time()
        with suppress(OSError, ValueError):
            for number, chunk in enumerate(itertools.cycle(np.array_split(loop, 100 * LOOP_SECONDS))):
                time.sleep(max(0, start + number / 100 / clock - time.time()))
                self.process.stdin.write(chunk.tobytes())
                self.written = (number + 1) / 100

    def _receive(self, connection):
        with connection, connection.makefile() as lines, suppress(OSError, ValueError):
            for frame in map(json.loads, lines):
                self.shown.append((time.time(), frame["time"], sum(frame["weights"][name] for name in VOWELS)))
                self.may_read.wait()

    def through(self, fault):
        """Returns what was shown, and when the fault began and ended."""
        eventually(self.is_open)
        began = time.time()
        with fault(self):
            time.sleep(FAULT_SECONDS)
        ended = time.time()
        time.sleep(AFTER_SECONDS)
        return np.array(self.shown).T[::2], began, ended


def stop(run):
    return stopped([run.process.pid])


def freeze_driver(run):
    return stopped([run.microphone.server.pid])


@contextmanager
def stop_reading(run):
    run.may_read.clear()
    yield
    run.may_read.set()


@contextmanager
def unplug(run):
    run.microphone.unplug()
    yield
    run.microphone.plug_in()


def in_step(run, fault):
    shown, began, ended = run.through(fault)
    times, values = shown[:, (shown[0] > began - LOOP_SECONDS) & (shown[0] <= began)]
    rounds = range(2 + round((ended - began + AFTER_SECONDS) / LOOP_SECONDS))
    wanted = np.concatenate([times + LOOP_SECONDS * number for number in rounds]), np.tile(values, len(rounds))
    return measure.recovery(shown, wanted, began, ended) | {"held_open_s": measure.held_open(shown, began, ended)}


def speaks_again(run, fault):
    shown, began, ended = run.through(fault)
    back = measure.first_opening(shown, ended)
    return {"back_after_s": round(back, 2), "held_open_s": measure.held_open(shown, began, ended)}


def trailing(run, _):
    """Milliseconds from the newest sample written to the newest frame, in the first and last ten of 40 seconds."""
    lags = []
    for _ in range(400):
        time.sleep(0.1)
        lags.append(1000 * (run.written - run.shown[-1][1]))
    return {"lag_ms": [round(np.median(lags[:100])), round(np.median(lags[-100:]))]}


FAULTS = {
    "pipe_stopped": ("pipe", 1, in_step, stop),
    "file_stopped": ("file", 1, in_step, stop),
    "microphone_stopped": ("mic", 1, in_step, stop),
    "receiver_not_reading": ("file", 1, in_step, stop_reading),
    "unplugged": ("mic", 1, speaks_again, unplug),
    "driver_frozen": ("mic", 1, speaks_again, freeze_driver),
    "fast_clock": ("pipe", 1.001, trailing, None),
    "slow_clock": ("pipe", 0.999, trailing, None),
}


def try_fault(source, clock, judge, fault):
    with tempfile.TemporaryDirectory() as name, ExitStack() as stack:
        return judge(Run(stack, Path(name), source, clock=clock), fault)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("faults", nargs="*", metavar="FAULT", help=f"some of {', '.join(FAULTS)}")
    print(json.dumps({name: try_fault(*FAULTS[name]) for name in parser.parse_args().faults or FAULTS}))
