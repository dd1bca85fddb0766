"""Speech with its text or its phone labels, from ../shared/data and from public corpora in ../corpora."""

import csv
import re
import subprocess

import numpy as np
import soundfile

from assets.recipes.measures import DATA, RATE, read
from assets.recipes.recognizer.data.corpora import HELD_OUT_ACTORS, HELD_OUT_EVERY, HELD_OUT_READERS

CORPORA = DATA.parents[1] / "corpora"
READERS = tuple(sorted(HELD_OUT_READERS, key=int))

_SAMPA = """I ɪ, a a, i i, e e, E ɛ, @ ə, U ʊ, u u, o o, O ɔ, 6 ʌ, Y ʊ, y u, 9 ʊ, 2 ʊ, aI aɪ, aU aʊ, AU aʊ, aO aʊ,
OY ɔɪ, i6 i, a6 a, E6 ɛ, @6 ʌ, I6 ɪ, n n, m m, N ŋ, l l, L l, j j, p p, b b, t t, d d, k k, g ɡ, f f, v v, s s, z z,
S ʃ, C ʃ, x x, X x, R x, G ɡ, B b, D d, V v, 4 ɾ, h h, H h, . sil, _ sil"""
_IPA_OF_SAMPA = dict(map(str.split, _SAMPA.split(",")))


def with_texts(folder, step=1):
    """Stem to samples and text."""
    paths = sorted((DATA / folder).glob("*.flac"))[::step]
    return {p.stem: (soundfile.read(p, dtype="float32")[0], p.with_suffix(".txt").read_text("utf-8")) for p in paths}


def common_voice(lang):
    """The speakers that the recognizer's recipe holds out, or all of them in a language where it holds out none."""
    folder = CORPORA / "common-voice" / lang
    lines = (folder / "validated.tsv").read_text("utf-8").splitlines()
    rows = list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))
    speakers = sorted({row["client_id"] for row in rows})[:: HELD_OUT_EVERY.get(lang, 1)]
    return {r["path"]: (read(folder / "clips" / r["path"]), r["sentence"]) for r in rows if r["client_id"] in speakers}


def book_lines():
    """The path and the text of each utterance, chapter by chapter."""
    for reader in READERS:
        for listing in sorted((CORPORA / "LibriSpeech/test-clean" / reader).glob("*/*.trans.txt")):
            paths = {path.stem: path for path in listing.parent.iterdir()}
            for line in listing.read_text().splitlines():
                name, _, text = line.partition(" ")
                if name in paths:
                    yield paths[name], text


def music(seconds):
    """The opening of each of Asterisk's pieces of music on hold."""
    for path in sorted((CORPORA / "asterisk/moh").glob("*.g722")):
        command = ["ffmpeg", "-v", "error", "-f", "g722", "-i", path, "-t", str(seconds), "-f", "f32le", "-"]
        yield np.frombuffer(subprocess.run(command, capture_output=True, check=True).stdout, np.float32)


def emodb():
    """Stem to samples, and the start and the nearest of our phones for each label. Only for the actors whom the
    recognizers' recipe holds out."""
    found = {}
    for path in sorted((CORPORA / "emodb/wav").glob("*.wav")):
        labels = CORPORA / "emodb/lablaut" / f"{path.stem}xx.lablaut"
        if (
            path.name[:2] in HELD_OUT_ACTORS
            and labels.exists()
            and (phones := _emodb_phones(labels.read_text("latin-1")))
        ):
            # Some copies of the corpus are cut to two seconds.
            samples = read(path)
            found[path.stem] = samples, [label for label in phones if label[0] < len(samples) / RATE - 0.04]
    return found


def _emodb_phones(text):
    """A stop's closure, release and aspiration are one phone, as in TIMIT."""
    phones = []
    for time, label in re.findall(r"^ *([\d.]+) +-?\d+ ([^\s+-]+)", text, re.M):
        name = label.removesuffix("asp").lstrip("!_") or "_"
        if label.startswith(("(", "?")):
            continue
        if name not in _IPA_OF_SAMPA:
            return []
        # The closure of a stop that follows silence cannot be heard.
        phone = "sil" if label.startswith("_") else _IPA_OF_SAMPA[name]
        if phone != (phones[-1][1] if phones else "sil"):
            phones.append((float(time), phone))
    return phones
