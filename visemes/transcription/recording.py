"""A recording with no script to a track with words, their speakers and their languages."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, TypeVar

import numpy as np

from ..alignment.validation.marks import ASIDE, NON_SPEECH
from ..animation.track import Mark, Track
from ..audio import AudioFile
from ..audio.resampling import resampled
from ..audio.sources import Audio, chosen, chunks_and_rate
from ..engine.gestures import Gestures, Strengths
from ..engine.recognizers import FAST, Choice, recognizer_for
from ..engine.recording import animate
from ..engine.styles.from_encoder import EncoderStyles
from ..speakers import diarize
from ..style import Profile
from ..text import Lexicon
from ..util.arrays import Floats
from ..util.checks import check_type
from ..util.timing import SAMPLE_RATE
from .attribution import renumbered, with_speakers
from .jobs import LanguageJob, Model, WordsJob, unwritten
from .languages import languages_of, wanted_languages
from .names import names_hint
from .phrases import Activity, Phrase, sounds_of
from .sentences import joined_sentences
from .timing import Timed, with_lengths
from .whisper import DEFAULT_WHISPER, fetch_whisper, shared_whisper
from .windows import Window, windows_of

Item = TypeVar("Item")
Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]

# Windows that are decoded together share each reading of the weights. Each takes about 150 MB in the small model.
_WINDOWS_AT_ONCE = 3
# Roughly what each step costs.
_SHARES = {"speech": 2, "speakers": 4, "languages": 45, "words": 100, "face": 2}


def transcribe(
    audio: Audio,
    *,
    lang: str | Sequence[str] | None = None,
    model: str | os.PathLike[str] = DEFAULT_WHISPER,
    names: Sequence[str] = (),
    speakers: Mapping[str, Profile] | None = None,
    speaker_count: int | None = None,
    lexicon: Lexicon | None = None,
    recognizer: Choice = FAST,
    sample_rate: int | None = None,
    channel: int | None = None,
    gestures: Strengths = Gestures(),
    seed: int = 0,
    speaker: Profile | None = None,
    style: Mapping[str, float] | None = None,
    articulation: float = 1.0,
    threads: int = 0,
    mapper: Mapper = map,
    progress: Callable[[float], None] | None = None,
) -> Track:
    """Writes down, times and animates the speech in an audio file, or in an array of mono samples at `sample_rate`.

    Each word has a `speaker` and a `lang`. `lang` is the language or a list of those that may be spoken, and without
    it they are found. `model` is a Whisper as `fetch_whisper` takes it, and `names` are spellings for it to favour.
    A voice that matches one of `speakers` has that name, and the others are numbered. With no speech, the track has
    no words and there is a warning. `mapper` runs the costly steps as `map` would, and may use other processes, each
    with `threads`. `progress` is told the share of the work that is done.
    """
    check_type("the lexicon", lexicon, Lexicon | None, "a Lexicon, as Lexicon.load(path) makes it")
    face: dict[str, Any] = {"gestures": gestures, "seed": seed, "speaker": speaker, "style": style}
    face["articulation"] = articulation
    # What is wrong with these must not come to light only after an hour's work.
    animate(np.zeros(0, np.float32), sample_rate=SAMPLE_RATE, recognizer=recognizer, **face)
    with chosen(audio, channel) as source:

        def blocks() -> Iterator[Floats]:
            """Each step reads the recording anew, so that no more than a few windows of it are in memory."""
            return resampled(*chunks_and_rate(source, sample_rate))

        shared = Model(fetch_whisper(model).resolve(), threads)
        wanted = wanted_languages(lang, shared.whisper.languages)
        report = _Progress(progress, [step for step in _SHARES if step != "languages" or len(wanted) != 1])

        activity = Activity(blocks())
        report("speech", 1)
        with warnings.catch_warnings():
            # Each reading of a damaged file gives the same warning.
            warnings.filterwarnings("ignore", module=r"visemes\.audio\.")
            turns = diarize(
                source, sample_rate=sample_rate, count=speaker_count, speakers=speakers, speech=activity.spans
            )
            report("speakers", 1)
            phrases = activity.phrases(turns)
            if len(wanted) == 1:
                langs = list(wanted) * len(phrases)
            else:
                heard = mapper(LanguageJob(shared), sounds_of(phrases, blocks()))
                langs = languages_of(phrases, list(report.each("languages", heard, len(phrases))), wanted)
            windows = windows_of(phrases, langs, sounds_of(phrases, blocks()))
            job = WordsJob(shared, names_hint(names), recognizer, lexicon)
            found = list(_timed(job, windows, phrases, mapper, report))
            phones = sorted((phone for timed in found for phone in timed.phones), key=lambda phone: phone.start)
            styles = EncoderStyles.wanted(recognizer_for(recognizer), speaker, style)
            style_changes = styles.changes_in(blocks()) if styles else []
            track = animate(source, sample_rate=sample_rate, phones=phones, style_changes=style_changes, **face)
            if styles:
                track.style = styles.overall_style()

    heard_in = sorted(((word, n) for n, timed in enumerate(found) for word in timed.words), key=lambda it: it[0].start)
    words = with_speakers(with_lengths([word for word, _ in heard_in], track.duration), turns)
    track.words = joined_sentences(renumbered(words, list(speakers or ())), [window for _, window in heard_in])
    report("face", 1)
    track.marks = _marks(track, phrases)
    if remark := _remark(track.marks):
        warnings.warn(f"{source.path}: {remark}" if isinstance(source, AudioFile) else remark, stacklevel=2)
    return track


def transcription_languages(
    lang: str | Sequence[str] | None = None, *, model: str | os.PathLike[str] = DEFAULT_WHISPER, threads: int = 0
) -> tuple[str, ...]:
    """The codes that `transcribe` would choose among. It loads the model, and raises InputError as that would."""
    known = shared_whisper(fetch_whisper(model), threads).languages
    return wanted_languages(lang, known) or known


class _Progress:
    def __init__(self, progress: Callable[[float], None] | None, steps: list[str]) -> None:
        self._progress, self._steps = progress, steps

    def __call__(self, step: str, share: float) -> None:
        if self._progress:
            before = sum(_SHARES[earlier] for earlier in self._steps[: self._steps.index(step)])
            self._progress((before + share * _SHARES[step]) / sum(_SHARES[each] for each in self._steps))

    def each(self, step: str, items: Iterable[Item], count: int) -> Iterator[Item]:
        for number, item in enumerate(items, 1):
            self(step, number / count)
            yield item


def _timed(
    job: WordsJob, windows: Iterator[Window], phrases: Sequence[Phrase], mapper: Mapper, report: _Progress
) -> Iterator[Timed]:
    sizes: list[int] = []

    def batches() -> Iterator[list[Window]]:
        while batch := list(islice(windows, _WINDOWS_AT_ONCE)):
            sizes.append(sum(window.edges[-1] for window in batch))
            yield batch

    frames = sum(phrase.last - phrase.first for phrase in phrases)
    for number, found in enumerate(mapper(job, batches()), 1):
        report("words", sum(sizes[:number]) / frames)
        yield from found


def _marks(track: Track, phrases: Sequence[Phrase]) -> list[Mark]:
    if not track.words:
        return [Mark(0.0, track.duration, NON_SPEECH)]
    missed = (span for phrase in phrases for span in unwritten(phrase, track.words))
    return [Mark(round(start, 2), min(round(end, 2), track.duration), ASIDE) for start, end in missed]


def _remark(marks: Sequence[Mark]) -> str | None:
    if not marks:
        return None
    if marks[0].kind == NON_SPEECH:
        return "no speech was heard, so there are no words"
    minutes, seconds = divmod(int(max(marks, key=lambda mark: mark.end - mark.start).start), 60)
    total = sum(mark.end - mark.start for mark in marks)
    return (
        f"{total:.1f} s that may be speech have no words, the longest stretch at {minutes}:{seconds:02}; listen there"
    )
