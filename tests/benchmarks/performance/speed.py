"""CPU time of the whole engine beside PocketSphinx's phone loop, and memory for an hour-long file.

Each `limit` runs only the network's 8-bit multiplications, so it is an upper bound on the speed of the whole engine.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
import soundfile
from scipy import signal

import visemes
from assets.recipes import measures
from tests.benchmarks.engine.peers import CHUNK, RATE, decode, phone_loop
from visemes.core import lib
from visemes.engine.model.loading import MODEL_PATH, Model, current_model, usable_kernels, using_model

ROUNDS = 7
ROUND_SECONDS = 15
VOICES = 15


def cpu_seconds(work):
    started = time.process_time()
    work()
    return time.process_time() - started


def stream(animator, samples, chunk):
    for start in range(0, len(samples), chunk):
        animator.push(samples[start : start + chunk])


def stream_together(samples):
    """Each voice takes a part of the samples."""
    animators = [visemes.Animator(RATE) for _ in range(VOICES)]
    for chunks in samples.reshape(VOICES, -1, CHUNK).swapaxes(0, 1):
        visemes.Animator.push_many(animators, chunks)


def throughput(speech):
    """The runs take turns, and ratios are taken within a round, so that a busy machine slows them alike."""
    decoder, at_48k = phone_loop(), signal.resample_poly(speech, 3, 1).astype(np.float32)
    runs = {
        "pocketsphinx": lambda: decode(decoder, speech),
        "streamed": lambda: stream(visemes.Animator(RATE), speech, CHUNK),
        "streamed_48_kHz": lambda: stream(visemes.Animator(3 * RATE), at_48k, 3 * CHUNK),
        f"streamed_{VOICES}_voices": lambda: stream_together(speech),
        "streamed_limit": lambda: lib.stage_bare_products(current_model().handle, False, len(speech) // CHUNK),
        "whole_file": lambda: visemes.animate(speech, sample_rate=RATE),
        "whole_file_accurate": lambda: visemes.animate(speech, sample_rate=RATE, recognizer="accurate"),
        "whole_file_limit": lambda: lib.stage_bare_products(current_model().handle, True, len(speech) // CHUNK),
    }
    seconds = np.array([[cpu_seconds(run) for run in runs.values()] for _ in range(ROUNDS)])
    rates, ratios = np.median(len(speech) / RATE / seconds, 0), np.median(seconds[:, :1] / seconds, 0)
    return {
        name: {"times_real_time": round(rate), "times_pocketsphinx": round(ratio, 1)}
        for name, rate, ratio in zip(runs, rates.tolist(), ratios.tolist(), strict=True)
    }


def push_times(speech):
    """Wall time, with the chunks arriving in real time, so that caches are as cold as they are live."""
    animator, milliseconds = visemes.Animator(RATE), []
    for chunk in speech.reshape(-1, CHUNK):
        time.sleep(CHUNK / RATE)
        started = time.perf_counter()
        animator.push(chunk)
        milliseconds.append(1000 * (time.perf_counter() - started))
    return {"median_ms": round(np.median(milliseconds), 2), "p99_ms": round(np.percentile(milliseconds, 99), 2)}


def hour_long_file(speech):
    with tempfile.TemporaryDirectory() as folder:
        with soundfile.SoundFile(Path(folder, "hour.wav"), "w", RATE, 1) as file:
            for _ in range(3600 // ROUND_SECONDS):
                file.write(speech)
        command = [sys.executable, "-m", "avatar", "animate", f"{folder}/hour.wav", "-o", f"{folder}/hour.json"]
        process, peak = psutil.Popen(command, stderr=subprocess.DEVNULL), 0
        while process.poll() is None:
            peak, used = max(peak, process.memory_info().rss), process.cpu_times()
            time.sleep(0.01)
        assert process.returncode == 0
    return {"peak_mb": round(peak / 1e6), "cpu_seconds": round(used.user + used.system, 1)}


def long_stream(speech, hours):
    """One stream. Its cost at the end is compared with that of a new stream, by turns."""
    old, process = visemes.Animator(RATE), psutil.Process()
    stream(old, speech, CHUNK)
    before = process.memory_info().rss
    for _ in range(round(hours * 3600 / ROUND_SECONDS)):
        stream(old, speech, RATE)
    grown, new = process.memory_info().rss - before, visemes.Animator(RATE)
    pairs = [
        [cpu_seconds(lambda a=animator: stream(a, speech, CHUNK)) for animator in (old, new)] for _ in range(ROUNDS)
    ]
    return {
        "hours": hours,
        "cost_over_new": round(float(np.median(np.divide(*np.transpose(pairs)))), 2),
        "grew_mb": round(grown / 1e6, 1),
    }


def sample_speech():
    recordings = list(measures.recordings("phones").values())
    return np.concatenate(recordings[::4])[: ROUND_SECONDS * RATE]


def measure(hours=0.0):
    speech = sample_speech()
    results = throughput(speech) | {"kernels": usable_kernels()[0]}
    for kernels in usable_kernels()[1:]:
        with using_model(Model(MODEL_PATH.read_bytes(), kernels=kernels)):
            results[f"with_{kernels}_kernels"] = throughput(speech)
    results |= {"push": push_times(speech), "hour_long_file": hour_long_file(speech)}
    return results | ({"long_stream": long_stream(speech, hours)} if hours else {})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=float, default=0, help="also feed one stream this much, as fast as it goes")
    print(json.dumps(measure(parser.parse_args().hours)))
