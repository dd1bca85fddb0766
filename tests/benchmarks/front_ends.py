"""Phone error rate of each front end on acted emotion and on children, with and without VTLN.

The small networks come from `python -m assets.recipes.recognizer.compare_front_ends`, and need PyTorch. For VTLN each
speaker, in each style, gets the warp under which the phone loop finds the likeliest path.
"""

import argparse
import json
from collections import defaultdict
from pathlib import Path

import numpy as np
import soundfile
import torch

from assets.recipes.recognizer.compare_front_ends import VARIANTS, small_network
from assets.recipes.recognizer.network import Network
from visemes.audio.framer import Framer
from visemes.recognizer.features import WINDOW, FilterBank, Normalizer, mel_filters
from visemes.util.timing import HOP

from .phone_errors import error_rate, looking_back, padded, phone_loop
from .scoring import SHARED

WARPS = (0.8, 0.87, 0.93, 1.0, 1.07)
STATEMENTS = {"enrol": "Kids are talking by the door", "test": "Dogs are sitting by the door"}
# speechocean762's speakers of 6 to 11 years.
CHILDREN = ("0026", "0145", "1042", "1418", "3083", "5418")


def speakers():
    """Group to speaker to (text, samples)."""
    groups = defaultdict(lambda: defaultdict(list))
    for path in sorted(SHARED.glob("data/styles/*/*/*/*.flac")):
        actor, part, style = path.parts[-4:-1]
        if style == "neutral" or "strong" in path.name:
            groups[style][actor].append((STATEMENTS[part], soundfile.read(path, dtype="float32")[0]))
    for child in CHILDREN:
        for path in sorted(SHARED.glob(f"data/learners/0{child}*.flac"))[:8]:
            groups["children"][child].append(
                (path.with_suffix(".txt").read_text(), soundfile.read(path, dtype="float32")[0])
            )
    return groups


def hear(network, front_end, recordings, warp):
    bank = FilterBank(mel_filters(warp))
    features = [front_end().push(bank.amplitudes(Framer(WINDOW + 1, HOP).push(padded(x)))) for _, x in recordings]
    batch = torch.nn.utils.rnn.pad_sequence([torch.from_numpy(rows) for rows in features])
    with torch.no_grad():
        posteriors = network(batch, network.initial_state(len(features)))[0].softmax(3).numpy()
    paths = [phone_loop(looking_back(posteriors[: len(rows), lane], 4), "en") for lane, rows in enumerate(features)]
    return np.mean([score for _, score in paths]), [symbols for symbols, _ in paths]


def measure(work):
    models = {name: (small_network(), front_end, f"{name}.pt") for name, (front_end, _) in VARIANTS.items()}
    models["shipped"] = Network(), Normalizer, "checkpoint.pt"
    groups, results = speakers(), defaultdict(dict)
    for name, (network, front_end, file) in models.items():
        network.load_state_dict(torch.load(work / file)["network"])
        warps = WARPS if front_end is Normalizer else (1.0,)
        for group, voices in groups.items():
            texts = [text for recordings in voices.values() for text, _ in recordings]
            tried = [
                {warp: hear(network, front_end, recordings, warp) for warp in warps} for recordings in voices.values()
            ]
            results[name][group] = error_rate(texts, [path for voice in tried for path in voice[1.0][1]], "en")
            if len(warps) > 1:
                likeliest = [path for voice in tried for path in max(voice.values())[1]]
                results[f"{name} + VTLN"][group] = error_rate(texts, likeliest, "en")
    return results


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, required=True, help="the recognizer recipe's work folder")
    print(json.dumps(measure(parser.parse_args().work)))
