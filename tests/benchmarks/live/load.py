"""How many live voices and studio viewers one `avatar serve` holds, with this generator on the same machine.

    python -m tests.benchmarks.live.load [--seconds S] [--limit N] [--beside FOLDER] [TRIAL...]

Each voice sends speech in real time, from its own place in the recording. A frame's lateness runs from the moment at
which the chunk that makes it due was meant to be sent, to its arrival. So the generator's own delays count too.
"""

import argparse
import http.client
import io
import json
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import psutil
import soundfile
from scipy import signal

import visemes
from avatar.server.limits import Limits
from tests.avatar.server.studio_client import read_moment
from tests.benchmarks.live.load_clients import PATIENCE, Client, encoded, finish, flood, play
from tests.benchmarks.live.osc_latency import SAMPLE, cpu_seconds, read_speech
from tests.web.harness import ROOT, serving

STUDIO = "/api/studio/live"
WARM_UP_SECONDS = 1
SPEECH_SECONDS = 20
UPLOAD_SECONDS = 120
FRAME_BYTES = 20 + 2 * len(visemes.CURVES)
DELAY_FRAMES = round(visemes.DEFAULT_DELAY * visemes.FPS)
PERCENTILES = {"p50": 50, "p99": 99, "max": 100}


@dataclass
class Trial:
    voices: int = 0
    viewers: int = 0  # one is the desk, which sends the actor's voice
    # What the page sends, which costs the most.
    rate: int = 48_000
    chunk_ms: int = 10
    in_step: bool = False  # all voices send at the same instant
    one_more: bool = False  # a viewer if there are viewers, else a voice, asks to come in half way
    too_fast: bool = False  # one of the voices sends as fast as it can
    uploads: int = 0


def trials(limit):
    return {
        "1_voice": Trial(1),
        "10_voices": Trial(10),
        "20_voices": Trial(20),
        "20_voices_16_kHz_20_ms": Trial(20, rate=16_000, chunk_ms=20),
        "20_voices_in_step": Trial(20, in_step=True),
        "voice_limit": Trial(limit, one_more=True),
        "voice_limit_and_2_uploads": Trial(limit, uploads=2),
        "voice_limit_with_1_too_fast": Trial(limit, too_fast=True),
        "2_viewers": Trial(viewers=2),
        "viewer_limit": Trial(viewers=Limits.viewers, one_more=True),
        "20_voices_and_8_viewers": Trial(20, viewers=8),
        "both_limits": Trial(limit, viewers=Limits.viewers),
    }


@cache
def speech(rate):
    samples, recorded = read_speech(SAMPLE, SPEECH_SECONDS)
    return signal.resample_poly(samples.astype(float), rate, recorded).clip(-32_768, 32_767).astype("<i2")


@cache
def chunks(rate, chunk_ms):
    return [encoded(chunk.tobytes()) for chunk in speech(rate).reshape(-1, rate * chunk_ms // 1000)]


@cache
def long_recording():
    file = io.BytesIO()
    soundfile.write(file, np.resize(speech(16_000), UPLOAD_SECONDS * 16_000), 16_000, format="WAV")
    return file.getvalue()


def start_voice(port, rate):
    client = Client(port, "/api/live")
    client.tell(type="start", version=1, sample_rate=rate)
    client.started = client.answer()
    return client


def keep_uploading(port, is_over):
    count = 0
    while not is_over.is_set():
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE)
        connection.request("POST", "/api/track", long_recording())
        response = connection.getresponse()
        assert response.status == 200, response.read()
        while response.read(1 << 20):
            pass
        connection.close()
        count += 1
    return count


def frame_lateness(client, sent, chunk_ms):
    """Of each frame that the audio made due."""
    arrived = [moment for moment, data in client.binary_messages() for _ in range(len(data) // FRAME_BYTES)]
    frames = np.arange(WARM_UP_SECONDS * visemes.FPS, len(sent) * chunk_ms // 10 - DELAY_FRAMES)
    return np.array(arrived)[frames] - sent[((frames + DELAY_FRAMES) * 10 - 1) // chunk_ms]


def moment_lateness(viewer, sent):
    """Each 10 ms chunk gives one moment with sound. They are matched from the end, as the first few may give none."""
    moments = [(at, read_moment(data, viewer.greeting)) for at, data in viewer.binary_messages()]
    arrived = np.array([at for at, moment in moments if moment["sample_rate"]])
    if len(arrived) < len(sent) - DELAY_FRAMES:
        return None
    count = len(sent) - WARM_UP_SECONDS * visemes.FPS
    return arrived[-count:] - sent[-count:]


def milliseconds(lateness):
    if any(part is None for part in lateness):
        return "some did not come"
    return {name: round(1000 * np.percentile(np.concatenate(lateness), at), 1) for name, at in PERCENTILES.items()}


def cpu_times(server):
    return np.array([time.process_time(), cpu_seconds(server), sum(map(cpu_seconds, server.children()))])


def timetable(senders, trial, seconds):
    """Returns each sender's times, and the schedule of all."""
    random, messages = np.random.default_rng(0), chunks(trial.rate, trial.chunk_ms)
    times = time.perf_counter() + 0.3 + np.arange(round(seconds * 1000 / trial.chunk_ms)) * trial.chunk_ms / 1000
    sent, schedule = {}, []
    for client in senders:
        sent[client] = times + (0 if trial.in_step else random.uniform(0, 0.02))
        numbered = enumerate(sent[client].tolist(), random.integers(len(messages)))
        schedule += [(due, client, messages[number % len(messages)]) for number, due in numbered]
    return sent, sorted(schedule, key=lambda item: item[0])


def one_more(port, trial, after):
    time.sleep(after)
    with Client(port, STUDIO) if trial.viewers else start_voice(port, trial.rate) as client:
        return (client.greeting if trial.viewers else client.started).get("code", "let in")


def measure(server, port, trial, seconds):
    seconds, is_over, results = seconds + WARM_UP_SECONDS, threading.Event(), {}
    with ThreadPoolExecutor(8) as threads, ExitStack() as stack:
        stack.callback(is_over.set)
        speakers = [stack.enter_context(start_voice(port, trial.rate)) for _ in range(trial.voices)]
        assert all(client.started["type"] == "started" for client in speakers), "a voice was refused"
        viewers = [stack.enter_context(Client(port, STUDIO)) for _ in range(trial.viewers - 1)]
        actors = [stack.enter_context(Client(port, f"{STUDIO}?role=desk")) for _ in viewers[:1]]
        for actor in actors:
            actor.tell(type="start", sample_rate=trial.rate)

        uploads = [threads.submit(keep_uploading, port, is_over) for _ in range(trial.uploads)]
        if trial.too_fast:
            threads.submit(flood, speakers.pop(), b"".join(chunks(trial.rate, trial.chunk_ms)[:50]), is_over)
        refusal = threads.submit(one_more, port, trial, seconds / 2) if trial.one_more else None
        sent, schedule = timetable(speakers + actors, trial, seconds)
        before = cpu_times(server)
        play(schedule, speakers + viewers + actors)
        finish(speakers, speakers + viewers + actors)
        used = 100 * (cpu_times(server) - before) / seconds
        memory = sum(process.memory_info().rss for process in (server, *server.children()))

    if speakers:
        results["frame_lateness_ms"] = milliseconds([frame_lateness(it, sent[it], trial.chunk_ms) for it in speakers])
    if viewers:
        results["moment_lateness_ms"] = milliseconds([moment_lateness(it, sent[actors[0]]) for it in viewers])
    if refusal:
        results["one_more"] = refusal.result()
    if uploads:
        results["minutes_analysed"] = sum(upload.result() for upload in uploads) * UPLOAD_SECONDS / 60
    shares = dict(zip(("generator", "server", "its_children"), used.round().tolist(), strict=True))
    return results | {"percent_of_one_core": shares, "memory_mb": round(memory / 1e6)}


def run_trials(names, limit, seconds, checkout=ROOT):
    with (
        tempfile.TemporaryDirectory() as folder,
        serving("--data-dir", folder, "--max-voices", str(limit), checkout=checkout) as (address, process),
    ):
        place = psutil.Process(process.pid), urlsplit(address).port
        return {name: measure(*place, trials(limit)[name], seconds) for name in names or trials(limit)}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("trials", nargs="*", metavar="TRIAL", help=f"some of {', '.join(trials(Limits.voices))}")
    parser.add_argument("--seconds", type=int, default=5, help="of each trial, up to 30, since pings go unanswered")
    parser.add_argument("--limit", type=int, default=Limits.voices, help="try this as the server's --max-voices")
    parser.add_argument("--beside", type=Path, metavar="FOLDER", help="also try this checkout, with half the limit")
    args = parser.parse_args()
    results = run_trials(args.trials, args.limit, args.seconds)
    if args.beside:
        results["beside_at_half_the_limit"] = run_trials(args.trials, args.limit // 2, args.seconds, args.beside)
    print(json.dumps(results))
