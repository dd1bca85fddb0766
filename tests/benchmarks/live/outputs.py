"""What each live output costs beside the engine, and how many closures a lower frame rate keeps.

A closure is a stretch of TIMIT speech in which `viseme_PP`, or `viseme_FF`, passes 0.9. It is kept if a frame that
is sent during it, or at the next tick, has 0.85 or more. The peer is plain sampling, which sends the newest frame.
"""

import json
import socket
import time
from dataclasses import replace
from itertools import groupby

import visemes
from assets.recipes import measures
from avatar.outputs import open_output
from tests.avatar.outputs.test_thinning import thin

SCHEMES = ("osc://{}", "vmc://{}", "vmc://{}?face=perfect-sync", "vrchat://{}", "livelink://{}", "facecap://{}")


def microseconds(seconds, frames):
    return round(1e6 * seconds / len(frames), 1)


def cost(url, frames):
    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.bind(("127.0.0.1", 0))
        with open_output(url.format(f"127.0.0.1:{listener.getsockname()[1]}")) as output:
            copies = [replace(frame) for frame in frames]
            start = time.process_time()
            for frame in copies:
                output.send(frame)
            return microseconds(time.process_time() - start, frames)


def kept(frames, curve, fps):
    weights = [frame.weights[curve] for frame in frames]
    runs = [list(numbers) for _, numbers in groupby(range(len(weights)), lambda number: weights[number] > 0.5)]
    closures = [run for run in runs if max(weights[number] for number in run) > 0.9]
    ours = {now: frame.weights[curve] for now, frame in thin(frames, fps)}
    plain = {now: weights[now] for now in ours}

    def share(sent):
        seen = [any(sent.get(now, 0) >= 0.85 for now in range(run[0], run[-1] + 100 // fps + 2)) for run in closures]
        return round(sum(seen) / len(seen), 3)

    return {"closures": len(closures), "ours": share(ours), "plain": share(plain)}


def measure():
    recordings = measures.recordings("phones").values()
    start = time.process_time()
    frames = [frame for samples in recordings for frame in visemes.Animator().push(samples)]
    costs = {"engine": microseconds(time.process_time() - start, frames)}
    return {
        "cpu_us_per_frame": costs | {url.format(""): cost(url, frames[:5000]) for url in SCHEMES},
        **{
            f"{curve}_at_{fps}": kept(frames, curve, fps)
            for curve in ("viseme_PP", "viseme_FF")
            for fps in (12, 24, 30)
        },
    }


if __name__ == "__main__":
    print(json.dumps(measure()))
