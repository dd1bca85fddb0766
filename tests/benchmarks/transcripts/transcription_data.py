"""Speech of people who were not trained on, joined into programmes, and the measures of a transcript."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import chain, zip_longest

import jiwer
import numpy as np

from assets.recipes.recognizer.data import corpora
from tests.benchmarks.corpora import CORPORA, RATE, read
from visemes.text.pronouncer import spoken_words

SPEECH_DB = -26
_MARKS = {",": ",", ";": ",", ":": ",", ".": ".", "!": ".", "?": "?"}
# LibriSpeech spells these out.
_TITLES = {"mr": "mister", "mrs": "missus", "dr": "doctor"}


@dataclass(frozen=True)
class Clip:
    samples: np.ndarray
    text: str
    lang: str
    speaker: str = ""


def common_voice(lang, count=None):
    """The speakers that the recipes hold out. In English none is, but only the aligner has heard them."""
    spoken = (it for it in corpora.common_voice(CORPORA / "common-voice") if it.language == lang and it.text)
    sources = (it for it in spoken if it.held_out or lang == "en")
    return [Clip(read(it.path).astype(np.float32), it.text, lang) for it in list(sources)[:count]]


def readers(names, each, seconds=(3, 10)):
    """So many lines of each of these readers of LibriSpeech test-clean, who take turns."""

    def lines(name):
        listings = sorted((CORPORA / "LibriSpeech/test-clean" / name).glob("*/*.trans.txt"))
        for listing, line in ((path, line) for path in listings for line in path.read_text().splitlines()):
            stem, _, text = line.partition(" ")
            for path in listing.parent.glob(f"{stem}.*"):
                if seconds[0] <= len(samples := read(path)) / RATE <= seconds[1]:
                    yield Clip(samples.astype(np.float32), text, "en", name)

    return [clip for _, *turn in zip(range(each), *map(lines, names), strict=False) for clip in turn]


def alternating(*groups):
    return [clip for clip in chain.from_iterable(zip_longest(*groups)) if clip]


def joined(clips, gap=0.2):
    """The clips at one loudness, one after another, and the time at which each ends."""
    parts = [np.pad(at_level(clip.samples, SPEECH_DB), (0, round(gap * RATE))) for clip in clips]
    return np.concatenate(parts), np.cumsum([len(part) for part in parts]) / RATE


def at_level(samples, decibels):
    return samples * np.float32(10 ** (decibels / 20) / (samples.std() + 1e-9))


def normalised(text, lang):
    """Words without capitals or punctuation, and with numbers as they are read."""
    tokens = text.replace("’", "'").split()
    if any(map(str.isdigit, text)):
        readings = (" ".join(word.spelling for word in ways[0]) for ways in spoken_words(tokens, lang, None))
        tokens = [said if re.search(r"\d", token) else token for token, said in zip(tokens, readings, strict=True)]
    words = re.findall(r"\w+(?:'\w+)?", " ".join(tokens).casefold())
    return [_TITLES.get(word, word) for word in words] if lang == "en" else words


def word_errors(said, written, lang):
    """The substitutions, deletions and insertions, and the number of words said."""
    wanted = normalised(said, lang)
    found = jiwer.process_words(" ".join(wanted), " ".join(normalised(written, lang)))
    return found.substitutions + found.deletions + found.insertions, len(wanted)


def letter_error_rate(said, written, lang):
    return jiwer.cer(*(" ".join(normalised(text, lang)) for text in (said, written)))


def styling(said, written):
    """The F1 of capitals, and that of commas, full stops and question marks, over the words that pair up."""
    both = [re.findall(r"(\w[\w'’]*)([^\w\s]*)", text) for text in (said, written)]
    paired = jiwer.process_words(*(" ".join(word.casefold() for word, _ in words) for words in both)).alignments[0]
    capitals, marks = Counter(), Counter()
    for run in (run for run in paired if run.type in ("equal", "substitute")):
        pairs = zip(both[0][run.ref_start_idx : run.ref_end_idx], both[1][run.hyp_start_idx :], strict=False)
        for pair in pairs:
            _count(capitals, *(word[0].isupper() for word, _ in pair))
            _count(marks, *(next((_MARKS[it] for it in after if it in _MARKS), None) for _, after in pair))
    return tuple(2 * counts["right"] / max(counts["wanted"] + counts["given"], 1) for counts in (capitals, marks))


def _count(counts, wanted, given):
    counts.update(wanted=bool(wanted), given=bool(given), right=bool(wanted) and wanted == given)
