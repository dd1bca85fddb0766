"""A game's dialogue folder: wall time by the number of workers, here and on Dask, and with a worker killed midway."""

import argparse
import hashlib
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
import soundfile

from avatar.jobs import cores
from tests.avatar.cluster import ROOT, dask_cluster

LINE_SECONDS = (1.5, 4.5)
PEER_LINES = 20


def record(folder, lines):
    """Cuts of the bundled sample, as 16-bit WAV in a subfolder for each of ten characters. Returns their seconds."""
    voice, rate = soundfile.read(ROOT / "assets/samples/welcome.mp3", dtype="int16")
    random = np.random.default_rng(0)
    lengths = (random.uniform(*LINE_SECONDS, lines) * rate).astype(int)
    for number, length in enumerate(lengths):
        path, start = folder / f"character {number % 10}/{number}.wav", random.integers(len(voice) - length)
        path.parent.mkdir(parents=True, exist_ok=True)
        soundfile.write(path, voice[start : start + length], rate)
    return lengths.sum() / rate


def animate(work, name, *options, midway=None):
    """The seconds that the command takes, and a digest of each file that it leaves."""
    command = [sys.executable, "-m", "avatar", "animate", work / "lines", "--out-dir", work / name, *options]
    started = time.perf_counter()
    with subprocess.Popen(command, cwd=ROOT, env=os.environ | {"AVATAR_CACHE": str(work / "cache")}) as process:
        if midway:
            while process.poll() is None and not any((work / name).glob("character 5/*")):
                time.sleep(0.02)
            midway(psutil.Process(process.pid))
    seconds = time.perf_counter() - started
    assert process.returncode == 0
    files = (path for path in (work / name).rglob("*") if path.is_file())
    return seconds, {path.relative_to(work / name): hashlib.sha256(path.read_bytes()).digest() for path in files}


def pocketsphinx_lines_a_second(folder):
    """The phone loop that Rhubarb's `phonetic` recognizer is built on: decoding alone, on one core."""
    import soxr

    from tests.benchmarks.engine.peers import RATE, decode, phone_loop

    lines = [soundfile.read(path, dtype="float32") for path in sorted(folder.rglob("*.wav"))[:PEER_LINES]]
    decoder, lines = phone_loop(), [soxr.resample(samples, rate, RATE) for samples, rate in lines]
    started = time.perf_counter()
    for samples in lines:
        decode(decoder, samples)
    return round(len(lines) / (time.perf_counter() - started), 1)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=1000)
    lines = parser.parse_args().lines
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        folder = {"lines": lines, "minutes": round(record(work / "lines", lines) / 60, 1), "cores": cores()}
        runs = {"1 worker": animate(work, "1", "--workers", "1"), "second run": animate(work, "1", "--workers", "1")}
        for workers in (count for count in (2, 4, 8, 16) if count <= max(2, cores())):
            runs[f"{workers} workers"] = animate(work, str(workers), "--workers", str(workers))
        runs["2 workers, one killed midway"] = animate(
            work, "killed", "--workers", "2", midway=lambda process: process.children()[0].kill()
        )
        with dask_cluster(work) as (address, workers):
            runs["Dask, 2 workers"] = animate(work, "dask", "--cluster", address)
            runs["Dask, one killed midway"] = animate(
                work, "dask killed", "--cluster", address, midway=lambda _: workers[0].kill()
            )
            runs["Dask, 1 worker"] = animate(work, "dask alone", "--cluster", address)
        peer = {"lines_a_second": pocketsphinx_lines_a_second(work / "lines")}

    alone, wanted = runs["1 worker"]
    assert len(wanted) == lines
    figures = {
        name: {
            "seconds": round(seconds, 1),
            "lines_a_second": round(lines / seconds, 1),
            "speed_up": round(alone / seconds, 2),
            "files_lost_changed_or_extra": len({path for path, _ in files.items() ^ wanted.items()}),
        }
        for name, (seconds, files) in runs.items()
    }
    print(json.dumps({"folder": folder, **figures, "pocketsphinx": peer}))


if __name__ == "__main__":
    main()
