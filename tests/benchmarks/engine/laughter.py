"""The stand-in's laughter score on real voices: python -m tests.benchmarks.engine.laughter [libOVRLipSync.so]"""

import json
import platform
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.corpora import DATA, read
from tests.core.building import build_sdk
from tests.plugins.calling import laughter_scores

THRESHOLDS = (0.25, 0.5)
SETS = {kind: f"voices/{kind}-*.flac" for kind in ("laugh", "cry", "scream", "aah", "eee")}
SETS |= {"read_speech": "phones/*.flac", "acted_speech": "styles/*/test/**/*.flac"}


def measure(library):
    """How many recordings reach each score."""
    results = {}
    for name, pattern in SETS.items():
        peaks = np.array([laughter_scores(library, read(path)).max() for path in DATA.glob(pattern)])
        results[name] = {"recordings": len(peaks)} | {str(it): int((peaks > it).sum()) for it in THRESHOLDS}
    return results


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        target = f"linux-{platform.machine()}"
        library = sys.argv[1] if sys.argv[1:] else build_sdk(Path(folder), target) / target / "libOVRLipSync.so"
        print(json.dumps(measure(library)))
