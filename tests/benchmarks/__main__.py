"""Every figure of docs/method/benchmarks.md: python -m tests.benchmarks [PART...] [--work FOLDER] [--plot FILE]

Each part is a module here, runs in a process of its own, and prints one JSON object.
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path

from .plot import plot_accuracy

PARTS = (
    "accuracy",
    "peers",
    "wasm",
    "robustness",
    "vocal_sounds",
    "phone_errors",
    "pitch",
    "speed",
    "osc_latency",
    "outputs",
    "load",
    "page_latency",
    "stage",
    "embedding_sync",
    "alignment",
    "languages",
    "transcription",
    "mouth_cues",
    "dialogue",
    "clips",
    "synthesis",
    "voices",
    "emotions",
    "styles",
    "style_ensemble",
    "speakers",
    "pronunciation",
    "delivery",
    "body",
    "studio",
    "studio_sync",
    "studio_bleed",
    "live_captions",
    "render",
    "interview",
    "recovery_live",
    "recovery_pages",
    "sound_clocks",
    "long_stream",
    "long_show",
    "limits",
)

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("parts", nargs="*", metavar="PART", help=f"some of {', '.join(PARTS)}")
parser.add_argument(
    "--work", type=Path, help="the recognizer recipe's work folder, for the music and noise of robustness"
)
parser.add_argument("--plot", type=Path, help="draw accuracy against delay; needs the parts accuracy and peers")
args = parser.parse_args()

results = {}
for part in args.parts or PARTS:
    options = ["--work", args.work] if args.work and part == "robustness" else []
    done = subprocess.run([sys.executable, "-m", f"{__package__}.{part}", *options], stdout=subprocess.PIPE, check=True)
    results[part] = json.loads(done.stdout)
    print(f"{part}:")
    for name, figures in results[part].items():
        print(f"  {name}: {json.dumps(figures, ensure_ascii=False)}", flush=True)
if args.plot:
    plot_accuracy(results["accuracy"], results["peers"], args.plot)
