"""`transcribe` on speech of people who were not trained on. It fills the tables of docs/reference/transcription.md.

python -m tests.benchmarks.transcripts.transcription [PART...] [--whisper MODEL]
    [--clips N] [--minutes N] [--cache FOLDER] [--show]
"""

import argparse
import hashlib
import json
import os
import pickle
import subprocess
import sys
import tempfile
import time
import warnings
from collections import Counter
from functools import cache, cached_property
from itertools import islice, pairwise
from pathlib import Path

import numpy as np
import soundfile

import visemes
from tests.benchmarks.corpora import CORPORA, RATE
from tests.benchmarks.transcripts import transcription_data as data
from visemes.audio.resampling import resampled
from visemes.transcription import jobs
from visemes.transcription.whisper import Whisper
from visemes.transcription.whisper.conversion import converted
from visemes.util.processes.memory import keep_freed_memory

TRIOS, LINES = (("61", "121", "260"), ("237", "672", "908")), 5
NEAR_SECONDS, MUSIC_DB = 0.5, 5


class RememberingWhisper(Whisper):
    """Keeps what Whisper says of each window on disk, so that a change to another step is quick to measure."""

    class Pending:
        def __init__(self, encode, key):
            self._encode, self.key = encode, key

        @cached_property
        def encoded(self):
            return self._encode()

    def __init__(self, model, folder):
        super().__init__(model, threads=1)
        self._name, self._folder = str(model), folder
        folder.mkdir(parents=True, exist_ok=True)

    def encode(self, samples, **how):
        key = hashlib.sha256(samples.tobytes()).hexdigest(), how
        return self.Pending(lambda: Whisper.encode(self, samples, **how), key)

    def language_probabilities(self, one):
        return self._kept(one.key, lambda: Whisper.language_probabilities(self, one.encoded))

    def decode_all(self, windows, **how):
        new = [(one, lang) for one, lang in windows if not self._path((one.key, lang, how)).exists()]
        found = iter(super().decode_all([(one.encoded, lang) for one, lang in new], **how) if new else ())
        return [self._kept((one.key, lang, how), found.__next__) for one, lang in windows]

    def words(self, one, lang, tokens):
        return super().words(one.encoded, lang, tokens)

    def _path(self, key):
        return self._folder / hashlib.sha256(repr((self._name, key)).encode()).hexdigest()

    def _kept(self, key, work):
        if not (path := self._path(key)).exists():
            path.write_bytes(pickle.dumps(work()))
        return pickle.loads(path.read_bytes())


def percent(part, whole=1):
    return round(100 * part / max(whole, 1), 1)


def words_of(samples, lang):
    words = visemes.transcribe(samples, sample_rate=RATE, lang=lang, model=args.whisper, threads=1).words
    if args.show:
        for before, word in pairwise([None, *words]):
            if not before or (before.speaker, before.lang) != (word.speaker, word.lang):
                print(f"\n{word.start:7.2f} {word.speaker} {word.lang}:", end="", file=sys.stderr)
            print("", word.word, end="", file=sys.stderr)
        print(file=sys.stderr)
    return words


def clip_numbers(words, ends):
    return np.searchsorted(ends[:-1], [(word.start + word.end) / 2 for word in words]).tolist()


def text_figures(clips, words, lang):
    said, written = " ".join(clip.text for clip in clips), " ".join(word.word for word in words)
    errors, count = data.word_errors(said, written, lang)
    figures = {"words": count, "word_errors_%": percent(errors, count)}
    return figures | {"letter_errors_%": percent(data.letter_error_rate(said, written, lang))}


def sentences(lang):
    clips = data.common_voice(lang, args.clips)
    words = words_of(data.joined(clips)[0], lang)
    said = " ".join(clip.text + "." * clip.text[-1].isalnum() for clip in clips)
    capitals, marks = data.styling(said, " ".join(word.word for word in words))
    return text_figures(clips, words, lang) | {"capitals_F1": round(capitals, 2), "punctuation_F1": round(marks, 2)}


def turns(trios=TRIOS, music=None):
    """Three readers take turns. A speaker's number is right if it is the one that most of that reader's words have."""
    all_clips, all_words, counts = [], [], Counter()
    for trio in trios:
        clips = data.readers(trio, LINES)
        samples, ends = data.joined(clips)
        if music is not None:
            samples = samples + data.at_level(np.resize(music, len(samples)), data.SPEECH_DB - MUSIC_DB)
        words = words_of(samples, "en")
        numbers = clip_numbers(words, ends)
        pairs = Counter((clips[number].speaker, word.speaker) for number, word in zip(numbers, words, strict=True))
        while pairs:
            (reader, speaker), right = pairs.most_common(1)[0]
            counts["right"] += right
            pairs = Counter({pair: n for pair, n in pairs.items() if pair[0] != reader and pair[1] != speaker})
        changes = [(a.end, b.start) for a, b in pairwise(words) if a.speaker != b.speaker]
        found = sum(any(a - NEAR_SECONDS <= end <= b + NEAR_SECONDS for a, b in changes) for end in ends[:-1])
        counts.update(changes=len(ends) - 1, found=found, false=len(changes) - found)
        all_clips, all_words = all_clips + clips, all_words + words
    return text_figures(all_clips, all_words, "en") | {
        "right_speaker_%": percent(counts["right"], len(all_words)),
        "changes_found_%": percent(counts["found"], counts["changes"]),
        "false_changes": counts["false"],
    }


def alternating():
    clips = data.alternating(*(data.common_voice(lang, args.clips // 2) for lang in ("es", "eu")))
    samples, ends = data.joined(clips)
    figures = {}
    for lang in ("es,eu", None):
        words = words_of(samples, lang)
        right = sum(clips[n].lang == word.lang for n, word in zip(clip_numbers(words, ends), words, strict=True))
        figures[f"right_language_%, with {lang or 'none'} given"] = percent(right, len(words))
    return {"turns": len(clips), **figures}


def excerpts(paths, seconds, *, skip=0):
    def excerpt(path):
        with visemes.open_audio(path) as file:
            blocks = islice(resampled(file.blocks(), file.sample_rate), skip // 5, (skip + seconds) // 5)
            return data.at_level(np.concatenate(list(blocks)), -24)

    return np.concatenate([excerpt(path) for path in sorted(paths)])


def music(step=2, seconds=15):
    return excerpts(sorted(CORPORA.glob("music/*.ogg"))[1::step], seconds, skip=10)


def no_speech():
    sounds = {
        "music": music(),
        "noise": excerpts([path for it in CORPORA.glob("ESC-10/0*") for path in sorted(it.glob("*.ogg"))[-4:]], 5),
        "laughs, cries and screams": excerpts(sorted(CORPORA.glob("vocal/[cls]*/*"))[::3], 5),
        "silence and hiss": np.pad(np.random.default_rng(0).normal(0, 1e-3, 30 * RATE), (30 * RATE, 0)),
    }
    with warnings.catch_warnings(action="ignore"):
        return {name: {"seconds": len(it) // RATE, "words": len(words_of(it, None))} for name, it in sounds.items()}


def speed():
    """Processor seconds for a second of English, on one thread, beside faster-whisper's own long-form transcription."""
    from faster_whisper import WhisperModel

    clips = data.readers(TRIOS[0], LINES)
    samples, folder = data.joined(clips)[0], visemes.fetch_whisper(args.whisper)
    peer = WhisperModel(str(converted(folder)), "cpu", compute_type="auto", cpu_threads=1)

    def theirs():
        segments = peer.transcribe(samples, language="en", vad_filter=True, word_timestamps=True)[0]
        return [word for segment in segments for word in segment.words]

    figures = {}
    for name, work in {"ours": lambda: words_of(samples, "en"), "faster-whisper": theirs}.items():
        started = time.process_time()
        errors = text_figures(clips, work(), "en")["word_errors_%"]
        figures[name] = {"cost": round((time.process_time() - started) * RATE / len(samples), 3), "errors_%": errors}
    return figures


def memory():
    """The command's peak on a programme that is repeated to --minutes, and on a tenth of that."""
    samples, figures = data.joined(data.readers(TRIOS[0], LINES))[0], {}
    with tempfile.TemporaryDirectory() as folder:
        for minutes in (args.minutes // 10, args.minutes):
            # In parts, since the system counts this process's own peak as its child's too.
            with soundfile.SoundFile(path := Path(folder, "show.wav"), "w", RATE, 1) as file:
                while (left := minutes * 60 * RATE - file.frames) > 0:
                    file.write(samples[:left])
            options = "--lang", "en", "--whisper", args.whisper, "-o", (result := path.with_suffix(".json"))
            process = subprocess.Popen([sys.executable, "-m", "avatar", "transcribe", path, *options])
            used, words = os.wait4(process.pid, 0)[2], visemes.Track.load(result).words
            figures[f"{minutes} minutes"] = {
                "MB": round(used.ru_maxrss / 1024),
                "processor_seconds": round(used.ru_utime + used.ru_stime),
                "words": len(words),
                "speakers": len({word.speaker for word in words}),
            }
    return figures


PARTS = {
    "turns": turns,
    "en": lambda: sentences("en"),
    "es": lambda: sentences("es"),
    "eu": lambda: sentences("eu"),
    "alternating": alternating,
    "over_music": lambda: turns(TRIOS[:1], music(step=6)),
    "no_speech": no_speech,
    "speed": speed,
    "memory": memory,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--whisper", default=visemes.DEFAULT_WHISPER)
    parser.add_argument("--clips", type=int, default=40, help="sentences of Common Voice for each part")
    parser.add_argument("--minutes", type=int, default=60, help="the length of the recording for memory")
    parser.add_argument("--cache", type=Path, help="keep Whisper's output here; leave it out to measure speed")
    parser.add_argument("--show", action="store_true", help="print the words")
    args = parser.parse_args()
    keep_freed_memory()
    if args.cache:
        jobs.shared_whisper = cache(lambda folder, _: RememberingWhisper(folder, args.cache))
    # This keeps the model loaded, so that no part's time includes loading it.
    args.loaded = visemes.Transcriber(visemes.fetch_whisper(args.whisper), threads=1)
    results = {}
    for part in args.parts or [part for part in PARTS if not (args.cache and part == "speed")]:
        results[part] = PARTS[part]()
        print(part, results[part], file=sys.stderr, flush=True)
    print(json.dumps(results))
