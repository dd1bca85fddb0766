"""How well styles are heard: with a profile and without, from a file and live, and how often calm speech is misread."""

import json
from itertools import product

import numpy as np
import soundfile

import visemes
from assets.recipes.measures import DATA, recordings

STYLES = ("happy", "sad", "angry")
NAMED_FROM = 0.5


def clips(part):
    """{actor: {(style, file's stem): (samples, rate)}}"""
    return {
        actor.name: {
            (path.parent.name, path.stem): soundfile.read(path, dtype="float32")
            for path in sorted((actor / part).glob("*/*.flac"))
        }
        for actor in sorted((DATA / "styles").iterdir())
    }


def profiles():
    return {
        actor.name: visemes.calibrate({style.name: sorted(style.iterdir()) for style in (actor / "enrol").iterdir()})
        for actor in sorted((DATA / "styles").iterdir())
    }


def named(style):
    strongest = max(style, key=style.get)
    return strongest if style[strongest] >= NAMED_FROM else "neutral"


def judged(vectors):
    """`vectors` is {(actor, style, stem): intensities by name}."""
    pairs = [
        vectors[strong][strong[1]] > vectors[normal][normal[1]]
        for strong, normal in product(vectors, vectors)
        if strong[:2] == normal[:2] and "strong" in strong[2] and "normal" in normal[2]
    ]
    right = [named(vector) == style for (_, style, _), vector in vectors.items()]
    wrong = [named(vector) not in (style, "neutral") for (_, style, _), vector in vectors.items()]
    shares = {"right": right, "another emotion": wrong, "strong above normal": pairs}
    return {name: round(float(np.mean(values)), 3) for name, values in shares.items()}


def heard(tests, speakers, *, delay=None, gain_db=0, read=lambda track: track.style):
    gain = np.float32(10 ** (gain_db / 20))
    return judged(
        {
            (actor, *key): read(visemes.animate(samples * gain, sample_rate=rate, delay=delay, speaker=speakers[actor]))
            for actor, own in tests.items()
            for key, (samples, rate) in own.items()
        }
    )


def last_shown(track):
    return {style: float(track.style_curves.get(style, [0])[-1]) for style in STYLES}


def strangers(actors, **options):
    """Every take of these actors, with no profile. `smiled at` is the share of takes whose face ever smiles."""
    paths = [path for actor in actors for path in sorted(actor.rglob("*.flac"))]
    tracks = {
        (path.parts[-4], path.parent.name, path.parts[-3] + path.stem): visemes.animate(path, **options)
        for path in paths
    }
    figures = judged({key: track.style for key, track in tracks.items()})
    for style in ("neutral", *STYLES):
        figures[f"right, {style}"] = round(
            float(np.mean([named(tracks[key].style) == style for key in tracks if key[1] == style])), 3
        )
    for kind in ("angry", "sad", "happy"):
        smiles = [max(tracks[key].style_curves.get("happy", [0])) > 0.1 for key in tracks if kind in key[2]]
        figures[f"smiled at {kind}"] = round(float(np.mean(smiles)), 3)
    return figures


def calm(recordings, recognizer="fast"):
    delay = visemes.DEFAULT_DELAY if recognizer == "fast" else None
    tracks = [visemes.animate(one, sample_rate=16_000, delay=delay, recognizer=recognizer) for one in recordings]
    shown = np.concatenate([np.max([0 * track.pitch, *track.style_curves.values()], 0) for track in tracks])
    return {
        "recordings": len(tracks),
        "called emotional": round(float(np.mean([named(track.style) != "neutral" for track in tracks])), 3),
        "any style above 0.05": round(float(np.mean([max(track.style.values()) > 0.05 for track in tracks])), 3),
        "time shown above 0.05": round(float(np.mean(shown > 0.05)), 3),
        "time shown above 0.25": round(float(np.mean(shown > 0.25)), 3),
    }


def measure():
    tests, speakers = clips("test"), profiles()
    results = {
        "calibrated": heard(tests, speakers),
        "calibrated, live": heard(tests, speakers, delay=visemes.DEFAULT_DELAY),
        "calibrated, the live face at the end": heard(tests, speakers, delay=visemes.DEFAULT_DELAY, read=last_shown),
        "calibrated, 6 dB quieter": heard(tests, speakers, gain_db=-6),
        "calibrated, 6 dB louder": heard(tests, speakers, gain_db=6),
    }
    actors = sorted((DATA / "styles").iterdir())
    results["strangers, live"] = strangers(actors, delay=visemes.DEFAULT_DELAY)
    # The limits on a smile were chosen on these actors. style_smiles leaves each actor out of that choice.
    results["strangers, accurate"] = strangers(actors, recognizer="accurate")
    for folder in ("phones", "lips", "learners"):
        results[f"calm, {folder}"] = calm(recordings(folder).values())
        results[f"calm, {folder}, accurate"] = calm(recordings(folder).values(), "accurate")
    return results


if __name__ == "__main__":
    print(json.dumps(measure()))
