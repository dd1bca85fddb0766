"""python -m assets.recipes.pronunciation.synthesize CORPORA: has synthetic voices read sentences with errors.

As with a learner, the text is then a real sentence and the sound is wrong. Altering a native's text gives the reverse.
"""

import argparse
import json
import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import soundfile
import soxr

import visemes
from avatar.voices import kokoro, load_voice
from visemes.alignment import Token
from visemes.phonetics.phones import IS_VOWEL, PHONES
from visemes.pronunciation.measurement.expected import Form, checked_tokens
from visemes.text.accents import CASTILIAN
from visemes.text.pronunciation import STRESS_MARKS
from visemes.util.timing import SAMPLE_RATE

from . import speech
from .cases import planters
from .planting import Edit

# A voice, its language and its number of sentences. None is the embedded voice. The benchmark uses other voices.
_VOICES = (
    ("en_US-ljspeech-medium", "en", 380),
    ("en_US-john-medium", "en", 380),
    (None, "en", 100),
    (None, "es", 300),
    (None, "eu", 400),
    # Kokoro's Spanish voices are kept for the benchmark. The Italian and Hindi ones have a tap and a trill too.
    *((name, "es", 60) for name in ("if_sara", "im_nicola", "hf_alpha", "hm_omega")),
)
_MOST_WORDS, _SHARE_WRONG, _SHARE_LISTS = 9, 0.5, 0.3


def _texts(sentences: Sequence[str], count: int, random: np.random.Generator) -> Iterator[str]:
    """Parts of sentences, and some lists of short words, as in a drill."""
    split = [text.lower().split() for text in sentences]
    short = sorted({word for words in split for word in words if word.isalpha() and 3 <= len(word) <= 5})
    for _ in range(count):
        if random.random() < _SHARE_LISTS:
            yield ", ".join(random.choice(short, random.integers(1, 5))) + "."
        else:
            words = split[random.integers(len(split))]
            yield " ".join(words[random.integers(max(len(words) - _MOST_WORDS, 0) + 1) :][:_MOST_WORDS])


def _misread(tokens: Sequence[Token], edits: Mapping[int, Edit]) -> tuple[str, visemes.Lexicon]:
    """The text with a made-up word for each edited one, and their pronunciations."""
    words, lines = [token.text for token in tokens], []
    for index, edit in edits.items():
        usual = tokens[index].variants[0]
        assert isinstance(usual, Form)
        form, name = edit.applied(usual), f"zozo{chr(ord('a') + index)}"
        marks = (
            STRESS_MARKS.get(level, "") * IS_VOWEL[p].item() for p, level in zip(form.phones, form.stress, strict=True)
        )
        lines.append(f"{name} = /{'_'.join(m + PHONES[p].symbol for m, p in zip(marks, form.phones, strict=True))}/")
        words[index] = name + words[index][len(words[index].rstrip(",.?!")) :]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "lexicon.txt")).write_text("\n".join(lines), "utf-8")
        return " ".join(words), visemes.Lexicon.load(path)


def _voice(name: str, lang: str) -> visemes.KokoroVoice | visemes.PiperVoice:
    if lang == "en":
        return load_voice(name)
    # A Kokoro voice speaks the language that its file is named for.
    path = kokoro.fetch(name, None)
    with tempfile.TemporaryDirectory() as folder:
        return kokoro.load(Path(shutil.copy(path, Path(folder, f"e{name[1:]}.bin"))))


def synthesize(corpora: Path, folder: Path) -> None:
    natives, random = list(speech.natives(corpora, 1)), np.random.default_rng(0)
    rows: list[Mapping[str, object]] = []
    by_lang = planters(natives, borrows=False)
    folder.mkdir(parents=True, exist_ok=True)
    for name, lang, count in _VOICES:
        voice, accent = _voice(name, lang) if name else None, CASTILIAN if lang == "es" else None
        for text in _texts([one.text for one in natives if one.lang == lang and not one.kindred], count, random):
            tokens = checked_tokens(text, lang, accent=accent)
            edits = by_lang[lang].edits(tokens, _SHARE_WRONG, random)
            misread, lexicon = _misread(tokens, edits)
            said = visemes.say(misread, lang=lang, voice=voice, lexicon=lexicon, seed=len(rows))
            samples = np.pad(soxr.resample(said.samples, said.sample_rate, SAMPLE_RATE), SAMPLE_RATE // 5)
            soundfile.write(folder / (audio := f"{len(rows)}.wav"), samples.clip(-1, 1), SAMPLE_RATE)
            about = {"audio": audio, "text": text, "lang": lang, "accent": accent, "voice": name or f"embedded {lang}"}
            rows.append(about | {"edits": [[index, *edit] for index, edit in edits.items()]})
    (folder / speech.SYNTHETIC_INDEX).write_text("".join(json.dumps(row) + "\n" for row in rows), "utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--misread", type=Path, help=f"the folder to write; by default CORPORA/{speech.MISREAD}")
    args = parser.parse_args()
    synthesize(args.corpora, args.misread or args.corpora / speech.MISREAD)
