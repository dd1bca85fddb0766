"""Runs each writer twice, the second time under a fault, and prints what came of it as JSON.

Each fault is the kernel's own, and is met in a forked process. A limit on the size of files stands for a full disk:
both let a write begin and then fail it. A process that does not ignore that limit's signal dies as by kill -9.
"""

import json
import os
import resource
import signal
import tempfile
from pathlib import Path

import numpy as np

import visemes
from avatar import resources, tutor
from avatar.file_store import FileStore

NOBODY = 65534


def writers():
    samples = np.zeros(16_000, np.float32)
    track = visemes.animate(samples, sample_rate=16_000)
    reference = visemes.Reference.load(resources.asset("pronunciation/fast/es.json"))
    attempt = tutor.Attempt("2026-01-01T00:00:00+00:00", "en", "a", 5, 5, (tutor.Sound("a", "ə", None, 2, 2),) * 200)
    return {
        "track": lambda folder: track.save(folder / "a.json"),
        "speech": lambda folder: visemes.Speech(samples, 16_000, track).save(folder / "a.wav"),
        "reference": lambda folder: reference.save(folder / "a.json"),
        "history": lambda folder: tutor.History(folder).add("Ane", attempt),
        "studio": lambda folder: FileStore(folder, "show", [".json"]).write("a", [bytes(5000)]),
    }


def full_disk(_):
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))


def killed(folder):
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    full_disk(folder)


def read_only(folder):
    folder.chmod(0o555)
    if os.geteuid() == 0:
        os.setuid(NOBODY)


def outcome(write, fault, folder):
    """The error's message, or the signal's name."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            fault(folder)
            write(folder)
        except (OSError, visemes.InputError) as error:
            os.write(writer, str(error).encode())
        finally:
            os._exit(0)
    os.close(writer)
    with os.fdopen(reader) as message:
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        return signal.Signals(-status).name if status else message.read()


def contents(folder):
    """SQLite's journal is for the next user of the database to act on."""
    if (history := tutor.History(folder)).path.exists():
        return history.attempts("Ane")
    return {path.name: (path.read_bytes(), path.stat().st_ino) for path in folder.iterdir()}


if __name__ == "__main__":
    results = {}
    for name, write in writers().items():
        for fault in (full_disk, killed, read_only):
            with tempfile.TemporaryDirectory() as place:
                write(folder := Path(place))
                before, message = contents(folder), outcome(write, fault, folder)
                is_kept = bool(before) and contents(folder) == before
                folder.chmod(0o700)
                write(folder)
                results[f"{name} {fault.__name__}"] = [is_kept, message.replace(place, "FOLDER")]
    print(json.dumps(results))
