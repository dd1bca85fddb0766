"""An hour of audiobooks with music, asides and skipped lines, through `avatar align`. It needs Linux or macOS."""

import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from itertools import cycle
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import soundfile

from tests.benchmarks import corpora as data
from tests.benchmarks.corpora import RATE

SLACK = 0.1
# Only these are read, from the track's first line. Loading its curves would add to the next child's peak memory.
_SPANS = ("phones", "words", "marks")


def record(folder, seconds):
    """Writes book.wav and book.txt, and gives (kind, start, end, text) for each part."""
    pieces, parts, time = cycle(list(data.music(45))), [], 0.0
    with soundfile.SoundFile(folder / "book.wav", "w", RATE, 1) as file:
        for number, (path, text) in enumerate(cycle(data.book_lines())):
            if time >= seconds:
                break
            # Single lines, and once a run of 25 that is far longer than a window.
            kind = "aside" if number % 40 == 20 or 250 <= number < 275 else "line"
            kind = "skipped" if number % 40 == 30 or 125 <= number < 150 else kind
            sounds = [("non-speech", next(pieces), "")] if number % 80 == 0 else []
            for name, samples, words in [*sounds, (kind, data.read(path) if kind != "skipped" else [], text)]:
                file.write(np.asarray(samples, np.float32))
                parts.append((name, time, time := time + len(samples) / RATE, words))
    (folder / "book.txt").write_text("\n".join(text for kind, *_, text in parts if kind in ("line", "skipped")))
    return parts


def run(seconds):
    with tempfile.TemporaryDirectory() as name:
        parts, result = record(Path(name), seconds), Path(name, "book.json")
        command = [sys.executable, "-m", "avatar", "align", Path(name, "book.wav"), "-o", result]
        _, status, usage = os.wait4(subprocess.Popen(command, stderr=subprocess.DEVNULL).pid, 0)
        assert status == 0
        document = json.loads(result.read_text("utf-8").partition("\n")[0].rstrip(",") + "}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    track = SimpleNamespace(**{key: [SimpleNamespace(**span) for span in document[key]] for key in _SPANS})
    return parts, track, {"cpu_seconds": round(usage.ru_utime + usage.ru_stime, 1), "peak_mb": round(megabytes)}


def covered(spans, start, end):
    return sum(max(min(span.end, end) - max(span.start, start), 0) for span in spans)


def hour():
    parts, track, cost = run(3600)
    marks = {kind: [mark for mark in track.marks if mark.kind == kind] for kind in ("aside", "non-speech", "skipped")}
    right, moving, stray = {}, Counter(), Counter()
    spoken = [phone for phone in track.phones if phone.phone != "sil"]
    for kind, start, end, text in parts:
        inside = [word.word for word in track.words if start - SLACK <= word.start and word.end <= end + SLACK]
        if kind == "line":
            good = inside == text.split()
            stray.update({name: covered(found, start, end) for name, found in marks.items()})
        elif kind == "skipped":
            good = any(text in mark.text for mark in marks[kind])
        else:
            good = not inside and covered(marks[kind], start, end) > (end - start) / 2
            moving.update({kind: covered(spoken, start, end), "of " + kind: end - start})
        right.setdefault(kind, []).append(good)
    return {
        "hour": cost,
        "quarter_hour_cpu_seconds": run(900)[2]["cpu_seconds"],
        "right": {kind: f"{sum(flags)} of {len(flags)}" for kind, flags in right.items()},
        "share_with_phones": {kind: round(moving[kind] / moving["of " + kind], 3) for kind in ("aside", "non-speech")},
        "seconds_marked_in_good_lines": round(stray.total(), 1),
    }
