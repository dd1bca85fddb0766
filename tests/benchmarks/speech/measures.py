"""What the benchmarks of synthetic speech share: the choice of voices, and the measures of what they say."""

import re
import time
from collections.abc import Iterator

import numpy as np

import visemes
from avatar import voices
from tests.benchmarks.engine.phone_errors import edits

EMBEDDED = "embedded-"


def add_options(parser, default_voices, sentences):
    parser.add_argument("--voices", nargs="+", default=default_voices, help=f"names, or {EMBEDDED}LANG")
    parser.add_argument("--sentences", type=int, default=sentences, help="for each voice, up to 30 (%(default)s)")
    parser.add_argument("--whisper", default="base", help="the size of the model that transcribes them (%(default)s)")


def loaded_voices(names, results) -> Iterator[tuple]:
    """Yields each name, its voice, its language and the CPU seconds to load it. The embedded voice is None.

    A voice that cannot be downloaded is marked as skipped in `results`.
    """
    for name in names:
        if name.startswith(EMBEDDED):
            yield name, None, name.removeprefix(EMBEDDED), 0.0
            continue
        try:
            voices.fetch_voice(name)
            start = time.process_time()
            voice = voices.load_voice(name)
        except voices.DownloadError as error:
            results[name] = {"skipped": str(error)}
        else:
            yield name, voice, voice.lang, time.process_time() - start


def word_error_percent(whisper, takes, texts, lang):
    samples = np.concatenate([take.samples for take in takes])
    heard, wanted = whisper.transcribe(samples, lang=lang, sample_rate=takes[0].sample_rate), words_of(" ".join(texts))
    return round(100 * float(edits(wanted, words_of(heard))) / len(wanted), 1)


def words_of(text):
    return re.findall(r"[\w']+", text.lower())


def agreement_with_pocketsphinx(speech: visemes.Speech) -> float:
    """The share of phone starts within 20 ms of PocketSphinx's, in words where both have the same number of phones."""
    # Only this measure needs PocketSphinx.
    from pocketsphinx import Decoder

    rate, length = 16_000, round(len(speech.samples) * 16_000 / speech.sample_rate)
    samples = np.fft.irfft(np.fft.rfft(speech.samples)[: length // 2 + 1], length) * rate / speech.sample_rate
    # It cannot model exact silence.
    pcm = (samples * 30_000 + np.random.default_rng(0).normal(0, 10, length)).astype("<i2").tobytes()
    decoder = Decoder(samprate=rate, lm=None, bestpath=False, loglevel="FATAL")
    decoder.set_align_text(" ".join(word.word.lower().strip(".,?") for word in speech.track.words))
    for by_phone in (False, True):
        if by_phone:
            decoder.set_alignment()
        decoder.start_utt()
        decoder.process_raw(pcm, full_utt=True)
        decoder.end_utt()
    # Its frames are 25.6 ms long and 10 ms apart, so two of them part 7.8 ms after the second one starts.
    aligned = [[p.start / 100 + 0.0078 for p in word] for word in decoder.get_alignment() if word.name[0] not in "<["]
    errors = []
    for word, theirs in zip(speech.track.words, aligned, strict=True):
        ours = [span.start for span in speech.track.phones if word.start <= span.start < word.end]
        if len(ours) == len(theirs):
            errors += list(np.subtract(ours, theirs))
    return float(np.mean(np.abs(errors) <= 0.02))
