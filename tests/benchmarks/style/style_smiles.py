"""The accurate recognizer's styles for each actor, with the limits on a smile chosen on the other actors."""

import json
from itertools import product
from unittest.mock import patch

import numpy as np

from assets.recipes.measures import DATA
from visemes.engine.styles import from_encoder
from visemes.style import encoded

from .styles import strangers

# The most sadness, the most anger as a share of joy, and the face's margin.
CANDIDATES = list(product((1.0, 1.5, 2.0), (0.4, 0.6, 0.8), (0.0, 0.5, 1.0)))
WRONG_SMILE_COST = 5


def by_actor(sadness, anger, margin):
    with (
        patch.multiple(encoded, _MOST_SADNESS=sadness, _MOST_ANGER_SHARE=anger),
        patch.object(from_encoder, "_SMILE_MARGIN", margin),
    ):
        return [strangers([actor], recognizer="accurate") for actor in sorted((DATA / "styles").iterdir())]


def best(figures, left_out=None):
    def merit(own):
        wrong_smiles = own["smiled at sad"] + own["smiled at angry"]
        return own["right"] + own["smiled at happy"] - WRONG_SMILE_COST * wrong_smiles

    return max(figures, key=lambda limits: sum(merit(own) for i, own in enumerate(figures[limits]) if i != left_out))


def measure():
    figures = {limits: by_actor(*limits) for limits in CANDIDATES}
    chosen = [best(figures, actor) for actor in range(len(figures[CANDIDATES[0]]))]
    unseen = [figures[limits][actor] for actor, limits in enumerate(chosen)]
    return {
        "best limits for all actors": best(figures),
        "best limits without each actor": chosen,
        "actor left out": {name: round(float(np.mean([own[name] for own in unseen])), 3) for name in unseen[0]},
    }


if __name__ == "__main__":
    print(json.dumps(measure()))
