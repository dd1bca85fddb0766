"""Live captions on real speech: their delay, their word errors, and the face's lateness with and without them.

    python -m tests.benchmarks.studio.live_captions [--model base] [--seconds 120] [--simulated] [LANG...]

The voice goes to `avatar serve` in real time, over the studio's socket, and the words are read from the TCP feed.
With --simulated there is no server, and the clock runs on by the recognizer's processor time, so the figures are those
of an idle core whatever the machine's load. Where each word ends is model-labelled, by `align` with the true text.
"""

import argparse
import itertools
import json
import math
import socket
import tempfile
import threading
import time
import warnings
from collections import defaultdict
from difflib import SequenceMatcher

import numpy as np
import psutil
from websockets.sync.client import connect

import visemes
from avatar.studio.captions.recognition import Backlog, Recognizer
from avatar.studio.captions.roll_up import RollUp
from avatar.studio.captions.settings import CaptionSettings
from avatar.studio.taps import AudioChunk
from avatar.voices import fetch_whisper
from tests.avatar.server.studio_client import StudioClient, read_moment
from tests.benchmarks.corpora import RATE, READERS, book_lines, common_voice, music, read
from tests.benchmarks.transcripts.transcription_data import normalised, word_errors
from tests.waiting import eventually
from tests.web.harness import serving

PIECE = RATE // 50
# For the last words to come out.
TAIL_SECONDS = 6


def clips(lang, seconds):
    """In English, each held-out reader reads on for an equal share. Otherwise each sentence has another voice."""
    if lang != "en":
        return until(common_voice(lang).values(), seconds)
    readers = itertools.groupby(book_lines(), key=lambda line: line[0].name.partition("-")[0])
    share = seconds / len(READERS)
    return [clip for _, lines in readers for clip in until(((read(path), text) for path, text in lines), share)]


def until(found, seconds):
    kept = []
    for clip in found:
        kept.append(clip)
        if sum(len(samples) for samples, _ in kept) >= seconds * RATE:
            break
    return kept


def programme(found, lang):
    """The clips as one stream, and each word with the time of its end. Long silences between them are shortened."""
    parts, words, at = [], [], 0.0
    for samples, text in found:
        with warnings.catch_warnings(action="ignore"):
            said = visemes.align(samples, text, lang=lang, sample_rate=RATE, verbatim=True).words
        start, end = max(said[0].start - 0.25, 0), max(word.end for word in said) + 0.25
        parts.append(samples[round(start * RATE) : round(end * RATE)])
        words += [(word.word, at + word.end - start) for word in said]
        at += len(parts[-1]) / RATE
    return np.concatenate(parts), words


def pieces(samples):
    padded = np.pad(samples, (0, TAIL_SECONDS * RATE))
    # No microphone gives exact zeros.
    padded += np.random.default_rng(0).normal(0, 1e-4, len(padded)).astype(np.float32)
    return [padded[at : at + PIECE] for at in range(0, len(padded) - PIECE, PIECE)]


def scores(truth, shown, lang):
    """The delays are those of the words that came out right."""
    said, seen = ([(it, at) for word, at in each for it in normalised(word, lang)] for each in (truth, shown))
    blocks = SequenceMatcher(None, [it for it, _ in said], [it for it, _ in seen], autojunk=False).get_matching_blocks()
    delays = [seen[b + step][1] - said[a + step][1] for a, b, size in blocks for step in range(size)]
    errors, count = word_errors(*(" ".join(word for word, _ in each) for each in (truth, shown)), lang)
    median, most = np.percentile(delays or [np.nan], [50, 95]).round(2)
    return {"words": count, "word_errors_%": round(100 * errors / count, 1), "delay_s": median, "delay_95_s": most}


def simulated(samples, settings):
    """Each word with the time at which it is shown, and other figures."""
    recognizer, backlog, roll_up = Recognizer(fetch_whisper(settings.model), 1), Backlog(), RollUp()
    recognizer((settings, []))
    shown, results, busy_until, work, skips = [], [], 0.0, 0.0, 0
    for number, piece in enumerate(all_pieces := pieces(samples), 1):
        now = number * PIECE / RATE
        backlog.add(AudioChunk(1, piece, RATE, now, "actor"))
        if now >= busy_until:
            roll_up.add([word for result in results for word in result.words], now)
            results = []
        if now >= busy_until + 0.1:
            began, sounds = time.process_time(), backlog.take(now)
            results = recognizer((settings, sounds))
            took = time.process_time() - began
            busy_until, work, skips = now + took, work + took, skips + any(sound.skips for sound in sounds)
        if step := roll_up.step(now, {}):
            shown.append((step[0].word, now))
    return shown, {"skips": skips, "percent_of_a_core": round(100 * work * RATE / (len(all_pieces) * PIECE))}


def in_real_time(address, samples):
    """Speaks as a desk does. Returns when it began, and the face's lateness."""
    sent_at, received = [], []
    data = [np.clip(piece * 32767, -32767, 32767).astype("<i2").tobytes() for piece in pieces(samples)]
    with connect(f"ws{address.removeprefix('http')}api/studio/live?role=program", proxy=None, max_queue=None) as client:
        hello = json.loads(client.recv())
        watcher = threading.Thread(target=lambda: received.extend((time.perf_counter(), it) for it in client))
        watcher.start()
        client.send(json.dumps({"type": "start", "sample_rate": RATE}))
        began = time.perf_counter()
        for number, piece in enumerate(data, 1):
            time.sleep(max(began + number * PIECE / RATE - time.perf_counter(), 0))
            sent_at.append(time.perf_counter())
            client.send(piece)
        client.send(json.dumps({"type": "stop"}))
    watcher.join()
    sounds = [(at, read_moment(it, hello)["sound"].tobytes()) for at, it in received if isinstance(it, bytes)]
    return began, lateness_of(sounds, b"".join(data), sent_at)


def lateness_of(sounds, sent, sent_at):
    """Milliseconds from sending the last sound that a face needs to receiving that face. Each is known by its sound."""
    lateness, end = [], 0
    for at, sound in sounds:
        if any(sound) and (found := sent.find(sound, end)) >= 0:
            end = found + len(sound)
            needed = math.ceil((end // 2 + round(visemes.DEFAULT_DELAY * RATE)) / PIECE)
            lateness.append(1000 * (at - sent_at[min(needed, len(sent_at)) - 1]))
    median, high, highest = np.percentile(lateness, [50, 95, 99]).round(1)
    return {"median": median, "95": high, "99": highest, "faces_%": round(100 * len(lateness) / len(sent_at))}


def served(samples, settings):
    """As `simulated`. With no settings, the captions are off."""
    with tempfile.TemporaryDirectory() as folder, serving("--data-dir", folder) as (address, server):
        studio = StudioClient(address)
        if settings is None:
            studio.get()
            return [], {"face_lateness_ms": in_real_time(address, samples)[1]}
        with socket.create_server(("127.0.0.1", 0)) as finder:
            port = finder.getsockname()[1]
        chosen = {"enabled": True, "lang": settings.lang, "model": settings.model}
        studio.change(captions={**chosen, "feed": {"enabled": True, "port": port}})
        eventually(lambda: studio.get()["captions"]["state"] == "live", patience=600)
        arrived = []
        with socket.create_connection(("127.0.0.1", port)) as feed:

            def listen():
                while data := feed.recv(4096):
                    arrived.extend((word, time.perf_counter()) for word in data.decode().split())

            listener = threading.Thread(target=listen)
            listener.start()
            before = children_seconds(server)
            began, lateness = in_real_time(address, samples)
            load = (children_seconds(server) - before) / (time.perf_counter() - began)
            feed.shutdown(socket.SHUT_RDWR)
            listener.join()
        figures = {"skips": studio.get()["captions"]["skips"], "percent_of_a_core": round(100 * load)}
        return [(word, at - began) for word, at in arrived], {**figures, "face_lateness_ms": lateness}


def children_seconds(server):
    return sum(sum(child.cpu_times()[:2]) for child in psutil.Process(server.pid).children())


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("langs", nargs="*", metavar="LANG", default=["en", "es"])
    parser.add_argument("--model", default=CaptionSettings().model)
    parser.add_argument("--seconds", type=float, default=120, help="of speech in each language")
    parser.add_argument("--simulated", action="store_true")
    args = parser.parse_args()
    fetch_whisper(args.model)
    results = defaultdict(dict)
    for lang in args.langs:
        samples, truth = programme(clips(lang, args.seconds), lang)
        shown, figures = (simulated if args.simulated else served)(
            samples, CaptionSettings(lang=lang, model=args.model)
        )
        results[lang] = {"seconds": round(len(samples) / RATE), **scores(truth, shown, lang), **figures}
    if not args.simulated:
        results["without_captions"] = served(samples[: 60 * RATE], None)[1]
    tunes = np.concatenate(list(music(30)))
    words, _ = simulated(tunes, CaptionSettings(model=args.model))
    results["music"] = {"seconds": round(len(tunes) / RATE), "words": len(words)}
    print(json.dumps(results))


if __name__ == "__main__":
    main()
