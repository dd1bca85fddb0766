"""The true latency of `avatar live`, from a sample entering it to the OSC packet for that moment arriving.

    python -m tests.benchmarks.live.osc_latency [--delay MS] [--seconds S] [RECORDING]

Speech is written to the command's standard input in real time, in chunks of 10 ms, as a sound card would. A sample
counts as entering when it would have been captured, so the wait for its chunk to fill is included. Packets come one
a frame from time 0, so packet i shows the moment i / 100 s.
"""

import argparse
import json
import socket
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

import visemes
from avatar.resources import asset

SAMPLE = asset("samples/welcome.mp3")
WARM_UP_SECONDS = 1
PERCENTILES = {"min": 0, "median": 50, "p99": 99, "max": 100}


def read_speech(path, seconds):
    with visemes.open_audio(path) as audio:
        samples = np.resize(np.concatenate(list(audio.blocks())), seconds * audio.sample_rate)
        return (samples.clip(-1, 1) * 32_767).astype("<i2"), audio.sample_rate


def record_arrivals(listener, arrivals):
    with suppress(OSError):
        while listener.recv(65_536):
            arrivals.append(time.perf_counter())


def peak_memory(process):
    if sys.platform == "win32":
        return process.memory_info().peak_wset
    if sys.platform == "linux":
        # Not getrusage, which here counts what this process held when it forked.
        status = dict(line.split(":", 1) for line in Path(f"/proc/{process.pid}/status").read_text().splitlines())
        return int(status["VmHWM"].split()[0]) * 1024
    return process.memory_info().rss


def cpu_seconds(process):
    times = process.cpu_times()
    return times.user + times.system


def measure(recording, *, delay_ms, seconds):
    samples, rate = read_speech(recording, WARM_UP_SECONDS + seconds)
    ends = np.ceil(np.arange(1, len(samples) * visemes.FPS // rate) * rate / visemes.FPS)
    chunks = np.split(samples, ends.astype(int))
    warm_up = WARM_UP_SECONDS * visemes.FPS
    arrivals = []
    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.bind(("127.0.0.1", 0))
        threading.Thread(target=record_arrivals, args=[listener, arrivals], daemon=True).start()
        url = f"osc://127.0.0.1:{listener.getsockname()[1]}"
        command = [sys.executable, "-m", "avatar", "live", "--input=-", f"--rate={rate}", f"--delay={delay_ms}"]
        with psutil.Popen([*command, "--to", url], stdin=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0) as live:
            # The first chunks show when it has started.
            opening = round(visemes.MAX_DELAY * visemes.FPS) + 1
            live.stdin.write(np.concatenate(chunks[:opening]).tobytes())
            while not arrivals:
                if live.poll() is not None:
                    sys.exit(live.stderr.read().decode())
                time.sleep(0.001)
            zero = time.perf_counter() - opening / visemes.FPS
            for index, chunk in enumerate(chunks[opening:], opening):
                if index == warm_up:
                    cpu_before = cpu_seconds(live)
                time.sleep(max(0, zero + (index + 1) / visemes.FPS - time.perf_counter()))
                live.stdin.write(chunk.tobytes())
            cpu, memory, streamed = cpu_seconds(live) - cpu_before, peak_memory(live), len(arrivals)

    if len(arrivals) < len(chunks):
        sys.exit("packets were lost, so they cannot be matched with their moments")
    latencies = 1000 * (np.array(arrivals[:streamed]) - zero - np.arange(streamed) / visemes.FPS)[warm_up:]
    return {
        "delay_ms": delay_ms,
        "frames": len(latencies),
        "latency_ms": {name: round(np.percentile(latencies, rank), 1) for name, rank in PERCENTILES.items()},
        "cpu_percent_of_one_core": round(100 * cpu / seconds, 1),
        "peak_memory_mb": round(memory / 1e6),
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("recording", nargs="?", default=SAMPLE, help="speech to repeat (default: the bundled sample)")
    parser.add_argument("--delay", type=int, default=40, metavar="MS")
    parser.add_argument("--seconds", type=int, default=30)
    args = parser.parse_args()
    print(json.dumps(measure(args.recording, delay_ms=args.delay, seconds=args.seconds)))
