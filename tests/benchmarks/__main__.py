"""Runs benchmarks and prints their figures: python -m tests.benchmarks [NAME...] [--work FOLDER] [--plot FILE]

A name is that of a benchmark, or of a folder of them. Each benchmark is a module that prints one JSON object, and it
runs in a process of its own. To give one its own options, run it as `python -m tests.benchmarks.FOLDER.NAME`.
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path

# performance.release and performance.drawing are left out, since they need another checkout as their argument.
FOLDERS = {
    "engine": ("accuracy", "peers", "wasm", "robustness", "vocal_sounds", "laughter", "phone_errors", "pitch"),
    "performance": ("speed", "dialogue", "limits"),
    "transcripts": ("alignment", "languages", "transcription", "speakers"),
    "speech": ("synthesis", "voices", "emotions"),
    "style": ("styles", "style_smiles", "style_ensemble"),
    "trainer": ("pronunciation", "delivery"),
    "exports": ("mouth_cues", "clips"),
    "pages": ("page_latency", "stage", "embedding_sync", "sound_clocks"),
    "studio": ("body", "studio_pages", "studio_sync", "studio_bleed", "live_captions"),
    "video": ("render", "render_sync", "interview", "mouth_range"),
    "live": ("osc_latency", "outputs", "load", "recovery_live", "recovery_pages", "long_stream", "long_show"),
}
MODULES = {name: f"{__package__}.{folder}.{name}" for folder, names in FOLDERS.items() for name in names}

parser = argparse.ArgumentParser(description=__doc__)
listing = "; ".join(f"{folder} ({', '.join(names)})" for folder, names in FOLDERS.items())
parser.add_argument("names", nargs="*", metavar="NAME", help=listing)
parser.add_argument(
    "--work", type=Path, help="the recognizer recipe's work folder, for the music and noise of robustness"
)
parser.add_argument("--plot", type=Path, help="draw accuracy against delay; needs the benchmarks accuracy and peers")
args = parser.parse_args()

chosen = [name for asked in args.names or FOLDERS for name in FOLDERS.get(asked, [asked])]
if unknown := [name for name in chosen if name not in MODULES]:
    parser.error(f"there is no benchmark called {unknown[0]}; --help lists them")
if args.plot and not {"accuracy", "peers"} <= set(chosen):
    parser.error("--plot needs the benchmarks accuracy and peers")

results = {}
for name in chosen:
    options = ["--work", args.work] if args.work and name == "robustness" else []
    done = subprocess.run([sys.executable, "-m", MODULES[name], *options], stdout=subprocess.PIPE, check=True)
    results[name] = json.loads(done.stdout)
    print(f"{name}:")
    for measure, figures in results[name].items():
        print(f"  {measure}: {json.dumps(figures, ensure_ascii=False)}", flush=True)
if args.plot:
    # Only the plot needs matplotlib.
    from tests.benchmarks.engine.plot import plot_accuracy

    plot_accuracy(results["accuracy"], results["peers"], args.plot)
