"""Memory and drift over hours of speech, fed as fast as it is taken: `avatar live` to OSC, and the studio's body.

    python -m tests.benchmarks.live.long_stream [--hours 0.5] [--only live|body] [--give-up MINUTES]

The speech is one loop. `shift_frames` is how far the jaw in the last round has moved against the second, and `match`
their correlation. Memory has one value for each tenth of the stream.
"""

import argparse
import json
import math
import socket
import struct
import subprocess
import sys
import time
from collections import deque

import numpy as np
import psutil

import visemes
from avatar.body import Body, Motion
from tests.benchmarks.live.osc_latency import SAMPLE, read_speech
from visemes import FPS

RATE, LOOP_SECONDS = 16_000, 15
LOOP_FRAMES = LOOP_SECONDS * FPS
# Few enough bundles for the receiver's buffer, so that none is lost.
PIECE_FRAMES = 25
HELD_FRAMES = round(visemes.DEFAULT_DELAY * FPS) - 1
JAW = b"/avatar/blend/jawOpen\0\0\0,f\0\0"


def speech_loop():
    samples, rate = read_speech(SAMPLE, LOOP_SECONDS)
    resampled = np.fft.irfft(np.fft.rfft(samples), LOOP_SECONDS * RATE) * RATE / rate
    return resampled.clip(-32_767, 32_767).astype("<i2")


def rounds(process, figures, hours, minutes):
    """Counts the rounds of the loop, and notes the stream's length and the memory of `process` in `figures`."""
    deadline, memory = time.monotonic() + 60 * minutes, []
    while len(memory) < 3600 * hours / LOOP_SECONDS and time.monotonic() < deadline:
        yield len(memory)
        memory.append(round(process.memory_info().rss / 1e6, 1))
    figures["hours"] = round(len(memory) * LOOP_SECONDS / 3600, 2)
    figures["memory_mb"] = [memory[len(memory) * tenth // 10 - 1] for tenth in range(1, 11)]


def live(*length):
    pieces = speech_loop().reshape(LOOP_FRAMES // PIECE_FRAMES, -1)
    figures, jaw, frames, due = {}, deque(maxlen=LOOP_FRAMES), 0, -HELD_FRAMES
    with socket.socket(type=socket.SOCK_DGRAM) as game:
        game.bind(("127.0.0.1", 0))
        game.settimeout(60)
        command = [sys.executable, "-m", "avatar", "live", "--input=-", f"--to=osc://127.0.0.1:{game.getsockname()[1]}"]
        with psutil.Popen(command, stdin=subprocess.PIPE, bufsize=0) as process:
            for number in rounds(process, figures, *length):
                for piece in pieces:
                    process.stdin.write(piece.tobytes())
                    due += PIECE_FRAMES
                    # A missing frame ends in a timeout, and a spare one shifts the jaw.
                    while frames < due:
                        bundle = game.recv(65_536)
                        jaw.append(struct.unpack_from(">f", bundle, bundle.index(JAW) + len(JAW))[0])
                        frames += 1
                if number == 1:
                    early = np.array(jaw)
    shifts = np.arange(-50, 51)
    matches = [np.corrcoef(np.roll(early, shift), jaw)[0, 1] for shift in shifts]
    return figures | {
        "frames": frames,
        "shift_frames": int(shifts[np.argmax(matches)]),
        "match": round(max(matches), 3),
        "jaw_range_ratio": round(np.std(jaw) / early.std(), 3),
    }


def body(*length):
    """With a motion every minute. A pose is read in the middle of each round."""
    frames = visemes.Animator(RATE).push(speech_loop() / 32_768)
    figures, actor, wave, poses = {}, Body(), Motion.load("wave"), []
    for number in rounds(psutil.Process(), figures, *length):
        for index, frame in enumerate(frames):
            actor.hear(frame)
            if index == len(frames) // 2:
                pose = actor.pose()
                poses.append((abs(np.linalg.norm(pose.rotations, axis=-1) - 1).max(), np.linalg.norm(pose.offset)))
        if number % 4 == 0:
            actor.play(wave)
    errors, offsets = np.transpose(poses)
    return figures | {
        "worst_quaternion_error": errors.max(),
        "farthest_hips": [round(tenth.max(), 3) for tenth in np.array_split(offsets, 10)],
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--hours", type=float, default=0.5)
    parser.add_argument("--only", choices=["live", "body"])
    parser.add_argument(
        "--give-up", type=float, default=math.inf, metavar="MINUTES", help="report what is done by then"
    )
    args = parser.parse_args()
    parts = [part for part in (live, body) if args.only in (None, part.__name__)]
    print(json.dumps({part.__name__: part(args.hours, args.give_up) for part in parts}))
