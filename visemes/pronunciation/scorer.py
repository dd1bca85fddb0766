"""A recording and its text to a report."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..alignment import AlignedWord, Token
from ..alignment.script.tokens import Variant
from ..alignment.spans import phone_spans
from ..alignment.validation.marks import ASIDE
from ..animation.track import Mark, PhoneSpan
from ..audio.sources import Audio
from ..engine.recognizers import Choice, recognizer_for
from ..phonetics.phones import PHONES, SILENCE
from ..text import Lexicon
from ..text.accents import checked_accent
from ..util.processes.threads import one_thread
from ..util.timing import FPS
from .delivery.assessment import with_delivery
from .detection import Detections, align_in_best_accent, detect_errors
from .measurement.analysis import Analysis, analyse
from .measurement.attempt import Attempt
from .measurement.expected import tokens_by_accent
from .reference.matrix import Matrix, ZScores, z_scores_of
from .reference.natives import Reference, check_scored, local_variants, matrices
from .report import AddedPhone, PhoneScore, Report, WordScore
from .scoring.calibration import HIGHEST, LOWEST
from .scoring.phones import ScoredPhones, scored, scored_plainly
from .validation.problems import ADVICE, MISMATCH_THRESHOLD, diagnose

# There is nothing to measure of a phone that was left out.
_LEFT_OUT_Z = -4.0
# At each of these log odds that the recording is of another sentence, the sentence's score has this ceiling.
_MISMATCH_ODDS, _CEILINGS = MISMATCH_THRESHOLD + np.array([-4, -2, 0, 4, 20]), (HIGHEST, 5, 3, 2.2, LOWEST)


def score(
    audio: Audio,
    text: str,
    *,
    lang: str = "en",
    accent: str | None = None,
    lexicon: Lexicon | None = None,
    sample_rate: int | None = None,
    channel: int | None = None,
    reference: Reference | None = None,
    plain: bool = False,
    recognizer: Choice | None = None,
) -> Report:
    """Scores how `text` is said in an audio file, or in an array of mono samples at `sample_rate`.

    `reference` adds a teacher's native speakers to the shipped ones. `plain` gives the sums of the z-scores' points
    in place of the calibrated scores. Every recording that can be read gets a report: see its `problem` and `mismatch`.
    `recognizer` is "fast", "accurate" or an ONNX file. None is the accurate one if its encoder has been downloaded.
    `accent` is one of `LANGUAGE_ACCENTS[lang]`. With None, it is the one that fits the recording best.
    """
    return _score(audio, text, lang, accent, lexicon, sample_rate, channel, reference, recognizer, [plain])[0]


def score_both(
    audio: Audio,
    text: str,
    *,
    lang: str = "en",
    accent: str | None = None,
    lexicon: Lexicon | None = None,
    sample_rate: int | None = None,
    channel: int | None = None,
    reference: Reference | None = None,
    recognizer: Choice | None = None,
) -> tuple[Report, Report]:
    """The calibrated report and the plain one, as `score` gives them. The recording is recognized and aligned once."""
    calibrated, plain = _score(
        audio, text, lang, accent, lexicon, sample_rate, channel, reference, recognizer, [False, True]
    )
    return calibrated, plain


def _score(
    audio: Audio,
    text: str,
    lang: str,
    accent: str | None,
    lexicon: Lexicon | None,
    sample_rate: int | None,
    channel: int | None,
    reference: Reference | None,
    recognizer: Choice | None,
    plain: Sequence[bool],
) -> list[Report]:
    check_scored(lang)
    tokens = tokens_by_accent(text, lang, lexicon, checked_accent(accent, lang))
    chosen = recognizer_for(recognizer)
    natives, analysis = matrices(lang, chosen, reference), analyse(audio, chosen, sample_rate, channel)
    return reports_of(analysis, text, tokens, natives, lang, lexicon=lexicon, reference=reference, plain=plain)


def reports_of(
    analysis: Analysis,
    text: str,
    tokens: Mapping[str | None, Sequence[Token]],
    natives: list[Matrix],
    lang: str,
    *,
    lexicon: Lexicon | None = None,
    reference: Reference | None = None,
    plain: Sequence[bool] = (False,),
) -> list[Report]:
    """A report of an analysed recording for each value of `plain`. `tokens` come from `tokens_by_accent`."""
    reports = []
    with one_thread():
        attempt, detections = align_in_best_accent(analysis, tokens, lang)
        # Plain scores do not use the detector.
        if not all(plain) and len(attempt.phones) and (local := local_variants(attempt, reference)) is not None:
            detections = detect_errors(analysis, attempt, local)
        for is_plain in plain:
            report = report_of(analysis, attempt, text, natives, plain=is_plain, detections=detections)
            reports.append(with_delivery(report, analysis, attempt.words, lang, lexicon, plain=is_plain))
    return reports


def report_of(
    analysis: Analysis,
    attempt: Attempt,
    text: str,
    natives: list[Matrix],
    *,
    plain: bool = False,
    detections: Detections | None = None,
) -> Report:
    """The report without stress, fluency, prosody or completeness. Without `detections`, it runs the detector."""
    problem, odds_of_mismatch = diagnose(analysis, attempt)
    mismatch = odds_of_mismatch > MISMATCH_THRESHOLD
    said, sentence, heard = {}, LOWEST, []
    if len(attempt.phones):
        z_scores = z_scores_of(attempt, natives)
        if plain:
            found = scored_plainly(attempt, z_scores)
        else:
            shipped = z_scores_of(attempt, natives[:1]) if natives[1:] else z_scores
            found = scored(attempt, shipped, detections or detect_errors(analysis, attempt))
        said, sentence = _said_words(attempt, z_scores, found, analysis.duration), found.scores.sentence
        heard = _heard_spans(attempt, found)
    sentence = min(
        LOWEST + (sentence - LOWEST) * attempt.share_said, float(np.interp(odds_of_mismatch, _MISMATCH_ODDS, _CEILINGS))
    )

    words, time = [], next((word.start for word in said.values()), 0.0)
    for index, aligned in enumerate(attempt.words):
        words.append(said.get(index) or _unsaid(aligned, time, round(sentence, 2)))
        time = words[-1].end
    expected = _within(phone_spans(attempt.evidence, attempt.words, [], attempt.lang), analysis.duration)
    return Report(
        text=text,
        score=round(sentence, 2),
        mismatch=mismatch,
        problem=problem,
        advice=ADVICE[problem] if problem or mismatch else None,
        words=words,
        heard=_within(_free_spans(attempt) if mismatch else heard, analysis.duration),
        expected=expected,
        recognizer=analysis.recognizer_id,
        accent=attempt.accent,
    )


def _said_words(attempt: Attempt, z_scores: ZScores, found: ScoredPhones, duration: float) -> dict[int, WordScore]:
    def seconds(frame: float) -> float:
        return round(min(frame / FPS, duration), 3)

    scores, heard, words = found.scores, found.heard, {}
    for word_score, first in zip(scores.words.tolist(), np.flatnonzero(attempt.place == 0).tolist(), strict=True):
        word = attempt.words[index := int(attempt.word[first])]
        times = list(map(seconds, word.bounds))
        phones = []
        for place, row in enumerate(range(first, first + len(times) - 1)):
            left_out, (z_acoustic, z_duration) = heard[row] == SILENCE, z_scores.z[row].tolist()
            phones.append(
                PhoneScore(
                    phone=PHONES[attempt.phones[row]].symbol,
                    start=times[place],
                    end=times[place if left_out else place + 1],
                    score=round(float(scores.phones[row]), 2),
                    heard=None if left_out else PHONES[heard[row]].symbol,
                    z_acoustic=round(z_acoustic, 2),
                    z_duration=_LEFT_OUT_Z if left_out else round(z_duration, 2),
                    doubtful=bool(found.doubtful[row]),
                )
            )
        words[index] = WordScore(
            word=word.token.text, start=times[0], end=times[-1], score=round(word_score, 2), phones=phones
        )
    for index, before, phone, (start, end), _ in found.added:
        added = AddedPhone(phone=PHONES[phone].symbol, start=seconds(start), end=seconds(end), before=before)
        words[index].added.append(added)
    return words


def _unsaid(word: AlignedWord, time: float, sentence: float) -> WordScore:
    """A token with no sounds cannot be said wrong, and takes the sentence's score."""
    missing = PhoneScore(
        phone="", start=time, end=time, score=LOWEST, heard=None, z_acoustic=_LEFT_OUT_Z, z_duration=_LEFT_OUT_Z
    )
    phones = [replace(missing, phone=PHONES[phone].symbol) for phone in word.token.usual_phones]
    return WordScore(word=word.token.text, start=time, end=time, score=LOWEST if phones else sentence, phones=phones)


def _heard_spans(attempt: Attempt, found: ScoredPhones) -> list[PhoneSpan]:
    """The time of a phone that was left out goes to the one before it. An added one takes time from its neighbours."""
    timed, heard = list[tuple[int, float, float]](), iter(found.heard.tolist())
    for index, word in enumerate(attempt.words):
        added = [(one.before, one.phone, *one.frames) for one in found.added if one.word == index]
        own = [(place + 0.5, next(heard), *span) for place, span in enumerate(pairwise(word.bounds))]
        for place, phone, start, end in sorted([*added, *own]):
            if timed and place > 0.5 and phone == SILENCE:
                timed[-1] = (*timed[-1][:2], max(timed[-1][2], end))
            elif phone != SILENCE:
                if timed and place % 1 == 0:
                    timed[-1] = (*timed[-1][:2], max(min(timed[-1][2], start), timed[-1][1] + 1))
                if (start := max(start, timed[-1][2] if timed else 0)) < end:
                    timed.append((phone, start, end))
    token = attempt.words[0].token
    sounds = [AlignedWord(token, Variant((phone,), 0, 0.0), (start, end)) for phone, start, end in timed]
    return phone_spans(attempt.evidence, sounds, [], attempt.lang)


def _free_spans(attempt: Attempt) -> list[PhoneSpan]:
    return phone_spans(attempt.evidence, [], [Mark(0, len(attempt.evidence) / FPS, ASIDE)], attempt.lang)


def _within(spans: list[PhoneSpan], duration: float) -> list[PhoneSpan]:
    return [replace(span, end=min(span.end, duration)) for span in spans if span.start < duration]
