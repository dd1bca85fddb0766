"""CPU time and peak memory for each kind of input: at its usual size, at ten times that, and past its limit.

    python -m tests.benchmarks.performance.limits [KIND...]

Each figure is from a forked process with a cap on its address space. It fails if an input within the limit is refused,
or if one past it is taken or is refused in more than a line. It needs Linux.
"""

import json
import multiprocessing
import resource
import sys
import tempfile
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tests.benchmarks.performance.limits_inputs import KINDS
from visemes import InputError

CAP_BYTES = 2 * 2**30


def forked(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(function, *arguments).result()


def write(kind: str, size: float, folder: Path) -> Path:
    return KINDS[kind].write(folder / "input", size)


def measure(kind: str | None, path: Path) -> tuple[dict, str | None]:
    resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES))
    warnings.simplefilter("ignore")
    start, refusal = time.process_time(), None
    try:
        if kind:
            KINDS[kind].read(path)
    except InputError as error:
        refusal = str(error).replace(f"{path.parent}/", "")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
    return {"CPU s": round(time.process_time() - start, 2), "peak MB": round(peak / 1e6)}, refusal


def figures_of(kind: str) -> dict:
    figures = {}
    for label, size in {"usual": 1, "ten times": 10, "past the limit": KINDS[kind].past}.items():
        with tempfile.TemporaryDirectory() as folder:
            path = forked(write, kind, size, Path(folder))
            costs, refusal = forked(measure, kind, path)
            figures[label] = {"file kB": round(path.stat().st_size / 1e3), **costs}
        if bool(refusal) != (size > 10) or "\n" in (refusal or ""):
            raise SystemExit(f"{kind}, {label}: {refusal or 'was taken'}")
    return figures | {"refusal": refusal}


if __name__ == "__main__":
    idle, _ = forked(measure, None, Path())
    print(json.dumps({"no input": idle} | {kind: figures_of(kind) for kind in sys.argv[1:] or KINDS}))
