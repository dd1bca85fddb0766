"""Finds recordings and their text in corpora laid out as their publishers ship them."""

import csv
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

HELD_OUT_READERS = frozenset({"61", "121", "237", "260", "672", "908"})
HELD_OUT_ACTORS = frozenset({"12", "15", "16"})
# In Common Voice, one speaker in this many is kept for measuring.
HELD_OUT_EVERY = {"es": 2, "eu": 2, "fr": 4, "de": 4, "it": 4, "pt": 4}
LOWEST_GOOD_PHONE_SCORE = 1.5

# The sentences that every actor of EmoDB reads.
_EMODB = {
    "a01": "Der Lappen liegt auf dem Eisschrank",
    "a02": "Das will sie am Mittwoch abgeben",
    "a04": "Heute abend könnte ich es ihm sagen",
    "a05": "Das schwarze Stück Papier befindet sich da oben neben dem Holzstück",
    "a07": "In sieben Stunden wird es soweit sein",
    "b01": "Was sind denn das für Tüten die da unter dem Tisch stehen",
    "b02": "Sie haben es gerade hochgetragen und jetzt gehen sie wieder runter",
    "b03": "An den Wochenenden bin ich jetzt immer nach Hause gefahren und habe Agnes besucht",
    "b09": "Ich will das eben wegbringen und dann mit Karl was trinken gehen",
    "b10": "Die wird auf dem Platz sein wo wir sie immer hinlegen",
}
# Coswara asks for the vowels of "made", "bee" and "book".
_COSWARA = {"vowel-a": "eh", "vowel-e": "eee", "vowel-o": "ooh", "breathing": "breath", "cough": "cough"}


@dataclass(frozen=True)
class Source:
    """Speech has a `language`, and `text` where it is known. Any other sound of a voice has a `kind` instead."""

    path: Path
    corpus: str
    language: str = ""
    text: str = ""
    kind: str = ""
    held_out: bool = False


def librispeech(root: Path) -> Iterator[Source]:
    for listing in sorted(root.glob("*/*/*/*.trans.txt")):
        recordings = {path.stem: path for path in listing.parent.iterdir()}
        for line in listing.read_text().splitlines():
            name, _, text = line.partition(" ")
            if name in recordings:
                held_out = name.split("-")[0] in HELD_OUT_READERS
                yield Source(recordings[name], "librispeech", "en", text, held_out=held_out)


def common_voice(root: Path) -> Iterator[Source]:
    """Clips that validated.tsv does not list are taken without their text."""
    for listing in sorted(root.glob("*/validated.tsv")):
        language = listing.parent.name
        rows = list(csv.DictReader(listing.read_text("utf-8").splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE))
        speakers = sorted({row["client_id"] for row in rows})
        held_out = set(speakers[:: HELD_OUT_EVERY[language]]) if language in HELD_OUT_EVERY else set()
        listed = {row["path"]: row for row in rows}
        for path in sorted(listing.parent.glob("clips/*")):
            if row := listed.get(path.name):
                yield Source(path, "common-voice", language, row["sentence"], held_out=row["client_id"] in held_out)
            elif not held_out:
                yield Source(path, "common-voice", language)


def common_voice_1(root: Path) -> Iterator[Source]:
    for listing in sorted(root.glob("cv-valid-*.csv")):
        for row in csv.DictReader(listing.read_text("utf-8").splitlines()):
            yield Source(root / row["filename"], "common-voice-1", "en", row["text"])


def arctic(root: Path) -> Iterator[Source]:
    for listing in sorted(root.glob("*/etc/txt.done.data")):
        for name, text in re.findall(r'\( (\S+) "(.*)" \)', listing.read_text()):
            path = listing.parent.parent / "wav" / f"{name}.wav"
            if path.exists():
                yield Source(path, "arctic", "en", text)


def speechocean(root: Path) -> Iterator[Source]:
    """Children and learners. The text is used only where the corpus's experts heard every phone said well."""
    for listing in root.glob("learners-train.jsonl"):
        for row in map(json.loads, listing.read_text().splitlines()):
            well_said = min(min(word["phone_scores"]) for word in row["words"]) >= LOWEST_GOOD_PHONE_SCORE
            yield Source(root / row["audio"], "speechocean762", "en", row["text"] if well_said else "")


def asterisk(root: Path) -> Iterator[Source]:
    for listing in sorted(root.glob("*/core-sounds-*.txt")):
        for line in listing.read_text("utf-8", errors="replace").splitlines():
            name, _, text = line.partition(": ")
            path = listing.parent / f"{name}.g722"
            if text and not re.search(r"[\[(<]", text) and path.exists():
                yield Source(path, "asterisk", listing.parent.name, text)


def emodb(root: Path) -> Iterator[Source]:
    for path in sorted(root.glob("wav/*.wav")):
        yield Source(path, "emodb", "de", _EMODB[path.name[2:5]], held_out=path.name[:2] in HELD_OUT_ACTORS)


def gcompris(root: Path) -> Iterator[Source]:
    for path in sorted(root.glob("*/*/*.ogg")):
        yield Source(path, "gcompris", path.parts[-3][:2])


def coswara(root: Path) -> Iterator[Source]:
    """Every eighth person is kept for measuring."""
    for number, person in enumerate(sorted(root.glob("Extracted_data/*/*/"))):
        for prefix, kind in _COSWARA.items():
            for path in sorted(person.glob(f"{prefix}*.wav")):
                yield Source(path, "coswara", kind=kind, held_out=number % 8 == 0)


def vocal_sounds(root: Path) -> Iterator[Source]:
    """Recordings of one kind of sound each, as <kind>/<name>. The kinds are those of vocal.KINDS."""
    for path in sorted(root.glob("*/*")):
        yield Source(path, "vocal", kind=path.parent.name)


def paired_files(root: Path) -> Iterator[Source]:
    """Any other speech, as <language>/<corpus>/<name>, with its text, if there is one, in <name>.txt."""
    for path in sorted(root.glob("*/*/*")):
        if (text := path.with_suffix(".txt")) != path:
            yield Source(path, path.parts[-2], path.parts[-3], text.read_text("utf-8").strip() if text.exists() else "")


READERS = {
    "LibriSpeech": librispeech,
    "common-voice": common_voice,
    "common-voice-1": common_voice_1,
    "cmu_arctic": arctic,
    "speechocean762": speechocean,
    "asterisk": asterisk,
    "emodb": emodb,
    "GCompris-voices": gcompris,
    "coswara": coswara,
    "vocal": vocal_sounds,
    "paired": paired_files,
    "synthetic": paired_files,
}
