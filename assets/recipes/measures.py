"""The labelled recordings, and the measures that score tracks against them. See docs/method/benchmarks.md."""

import os
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

from visemes import Report, Track, open_audio
from visemes.audio.resampling import resampled
from visemes.util.arrays import Floats

DATA = Path(os.environ.get("BENCHMARK_DATA") or Path(__file__).resolve().parents[3] / "shared/data")
RATE = 16_000
FILMS = ("lips", "lips-woman")

Span = tuple[float, float, str]
Tracks = Mapping[str, Track]
Figures = dict[str, float]

# TIMIT's labels by viseme. Reduced vowels, h and the glottal stop have no shape of their own, and are left out.
_TIMIT = """sil h# pau, PP p b m em pcl bcl, FF f v, TH th dh, DD t d dx tcl dcl, kk k g ng eng kcl gcl, CH ch jh sh zh,
SS s z, nn n nx en l el, RR r er axr, aa aa ae ah aw ay, E eh ey, I ih iy y, O ao ow oy, U uh uw ux w"""
VISEME_OF = {label: viseme for viseme, *labels in map(str.split, _TIMIT.split(",")) for label in labels}
_CLOSURE_OF = {"p": "pcl", "b": "bcl", "t": "tcl", "ch": "tcl", "d": "dcl", "jh": "dcl", "k": "kcl", "g": "gcl"}


def _by_curve(**millimetres: float) -> dict[str, float]:
    sided = {"mouthLowerDown", "mouthUpperUp", "mouthPress", "mouthSmile", "mouthDimple", "mouthStretch", "mouthFrown"}
    sides = {name: ("Left", "Right") if name in sided else ("",) for name in millimetres}
    return {name + side: mm for name, mm in millimetres.items() for side in sides[name]}


# What each shape at weight 1 adds to the gap between the lips and to the mouth's width, measured on the mesh.
GAP_MM = _by_curve(
    jawOpen=33.7, mouthClose=-34.0, mouthFunnel=11.8, mouthPucker=-3.1, mouthShrugLower=-5.2, mouthShrugUpper=3.5,
    mouthRollLower=-1.9, mouthRollUpper=-1.2, mouthLowerDown=2.0, mouthUpperUp=2.5, mouthPress=-1.1, mouthSmile=-1.4,
)  # fmt: skip
WIDTH_MM = _by_curve(
    jawOpen=-5.0, mouthClose=5.4, mouthFunnel=-12.1, mouthPucker=-20.3, mouthSmile=9.8, mouthDimple=5.1,
    mouthStretch=5.8, mouthPress=6.4, mouthFrown=1.5,
)  # fmt: skip
SHUT_MM, PARTED_MM, OPEN_MM, WIDE_MM = 1.0, 2.0, 4.0, 8.0


def read(path: Path) -> Floats:
    """Any recording, at 16 kHz."""
    with open_audio(path) as file:
        return np.concatenate(list(resampled(file.blocks(), file.sample_rate)))


def recordings(folder: str) -> dict[str, Floats]:
    """Stem to samples at 16 kHz."""
    paths = sorted((DATA / folder).glob("*.flac"))
    assert {soundfile.info(path).samplerate for path in paths} == {RATE}
    return {path.stem: soundfile.read(path, dtype="float32")[0] for path in paths}


def timit_spans(stem: str) -> list[Span]:
    """The start, the end and the label of each phone, in seconds. A stop includes its closure."""
    spans: list[Span] = []
    for line in (DATA / "phones" / f"{stem}.phn").read_text().splitlines():
        first, last, label = line.split()
        joins = bool(spans) and spans[-1][2] == _CLOSURE_OF.get(label)
        spans.append((spans.pop()[0] if joins else int(first) / RATE, int(last) / RATE, label))
    return spans


def timit_visemes(stem: str) -> list[Span]:
    """A phone that is not scored has an empty label."""
    return [(start, end, VISEME_OF.get(label, "")) for start, end, label in timit_spans(stem)]


def timit_speaker(stem: str) -> str:
    return stem.split("-")[1]


def film(folder: str, stem: str) -> np.ndarray:
    """The columns `time`, `inner_open` and `width`."""
    return np.genfromtxt(DATA / folder / f"{stem}.csv", delimiter=",", names=True)


def labels_at(spans: Sequence[Span], times: np.ndarray, elsewhere: str) -> np.ndarray:
    starts, ends, labels = map(np.array, zip(*spans, strict=True))
    latest = (np.searchsorted(starts, times, side="right") - 1).clip(0)
    return np.where((times >= starts[latest]) & (times < ends[latest]), labels[latest], elsewhere)


def _millimetres(track: Track, shapes: Mapping[str, float]) -> np.ndarray:
    moving = [mm * np.clip(track.curves[name], 0, 1) for name, mm in shapes.items() if name in track.curves]
    return np.sum(moving, 0) if moving else np.zeros(len(track.pitch))


def _at(values: np.ndarray, track: Track, times: np.ndarray | None) -> np.ndarray:
    return values if times is None else np.interp(times * track.fps, np.arange(len(values)), values)


def lip_gap(track: Track, times: np.ndarray | None = None) -> np.ndarray:
    """In millimetres, at these times or at every frame."""
    return _at(_millimetres(track, GAP_MM).clip(0), track, times)


def mouth_width(track: Track, times: np.ndarray | None = None) -> np.ndarray:
    return _at(_millimetres(track, WIDTH_MM), track, times)


def correlation(first: Any, second: Any) -> float:
    return float(np.corrcoef(first, second)[0, 1]) if np.std(first) and np.std(second) else 0.0


def _means(figures: Mapping[str, Any]) -> Figures:
    return {name: round(float(np.mean(values)), 3) for name, values in figures.items()}


def _viseme_spans(track: Track) -> list[Span]:
    return [(span.start, span.end, str(span.viseme)) for span in track.phones]


def score_visemes(tracks: Tracks, *, speed: float = 1.0) -> Figures:
    """Of tracks by the stem of their TIMIT sentence, which was played `speed` times as fast."""
    figures: dict[str, list[Any]] = defaultdict(list)
    for stem, track in tracks.items():
        truth = timit_visemes(stem)
        times = np.arange(0.005, truth[-1][1], 0.01)
        wanted, gap = labels_at(truth, times, ""), lip_gap(track, times / speed)
        right = labels_at(_viseme_spans(track), times / speed, "sil") == wanted
        figures["accuracy"].extend(right[~np.isin(wanted, ("", "sil"))])
        for start, end, viseme in truth:
            if viseme == "PP":
                figures["pbm_shut"].append(gap[(start - 0.02 <= times) & (times < end)].min() <= SHUT_MM)
            if viseme == "aa" and end - start >= 0.06:
                figures["vowels_open"].append(gap[(start <= times) & (times < end)].max() >= OPEN_MM)
        figures["rest"].extend(gap[times < truth[0][1] - 0.1] <= PARTED_MM)
    return _means(figures)


def matched_starts(stem: str, visemes: Sequence[str]) -> np.ndarray:
    """The phoneticians' start of each of these visemes, where they have it and the one before it too. Else NaN."""
    truth, starts = timit_spans(stem), np.full(len(visemes), np.nan)
    labelled = [VISEME_OF.get(label) for _, _, label in truth]
    for theirs, ours, size in SequenceMatcher(None, labelled, visemes, autojunk=False).get_matching_blocks():
        starts[ours + 1 : ours + size] = [start for start, _, _ in truth[theirs + 1 : theirs + size]]
    return starts


def score_alignment(tracks: Tracks) -> Figures:
    differences, boundaries = [], sum(len(timit_spans(stem)) - 1 for stem in tracks)
    for stem, track in tracks.items():
        starts, _, visemes = zip(*_viseme_spans(track), strict=True)
        differences.append(abs(matched_starts(stem, visemes) - starts))
    errors = np.concatenate(differences)
    errors = errors[~np.isnan(errors)]
    return _means({"within_20ms": errors <= 0.02, "mean_ms": 1000 * errors, "matched": len(errors) / boundaries})


def equal_error_rate(same: np.ndarray, other: np.ndarray) -> float:
    """Of the scores of trials with the same speaker, and with another."""
    limits = np.sort(same)
    false_alarms = 1 - np.searchsorted(np.sort(other), limits) / len(other)
    return float(np.maximum(np.searchsorted(limits, limits) / len(same), false_alarms).min())


def score_lips(tracks: Tracks, folder: str = "lips") -> Figures:
    """The correlation of the lip gap and of the mouth's width with the film, averaged over the clips."""
    figures: dict[str, list[Any]] = defaultdict(list)
    for stem, track in tracks.items():
        filmed = film(folder, stem)
        figures["r"].append(correlation(lip_gap(track, filmed["time"]), filmed["inner_open"]))
        figures["width_r"].append(correlation(mouth_width(track, filmed["time"]), filmed["width"]))
    return _means(figures)


def lips_as_they_should_be(track: Track, kind: str) -> float:
    """The share of the frames within 15 dB of the loudest whose lip gap suits this kind of sound."""
    gap = lip_gap(track)[track.energy > track.energy.max() - 15]
    least = WIDE_MM if kind in ("aah", "scream") else PARTED_MM
    return float(np.mean(gap <= SHUT_MM if kind == "hum" else gap >= least))


def score_voices(tracks: Tracks) -> Figures:
    figures: dict[str, list[Any]] = defaultdict(list)
    for stem, track in tracks.items():
        kind = (DATA / "voices" / f"{stem}.kind").read_text().strip()
        figures[kind].append(lips_as_they_should_be(track, kind))
    return _means(figures)


def score_learners(pairs: Iterable[tuple[Mapping[str, Any], Report]]) -> Figures:
    """Correlations of pairs of the experts' marks and a Report. A word's phones are paired by their position."""
    marks: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for experts, report in pairs:
        marks["sentence"].append((experts["score"], report.score))
        for theirs, ours in zip(experts["words"], report.words, strict=True):
            if "score" in theirs:
                marks["word"].append((theirs["score"], ours.score))
            count = len(theirs["phone_scores"])
            places = ((np.arange(count) + 0.5) * len(ours.phones) / count).astype(int)
            marks["phone"].extend(zip(theirs["phone_scores"], (ours.phones[p].score for p in places), strict=True))
    return _means({level: correlation(*zip(*both, strict=True)) for level, both in marks.items()})
