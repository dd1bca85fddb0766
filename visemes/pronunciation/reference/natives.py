"""A reference matrix from native speakers, and its file."""

import os
import reprlib
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Annotated

import msgspec
import numpy as np

from ...audio import AudioFile
from ...audio.sources import Audio
from ...engine.recognizers import Choice, Recognizer, recognizer_for
from ...phonetics.languages import SCORED_LANGUAGES
from ...phonetics.phones import PHONE_INDEX, PHONES
from ...text import Lexicon
from ...text.accents import checked_accent
from ...util.arrays import Mask
from ...util.checks import check_type
from ...util.errors import InputError
from ...util.limits import MAX_REFERENCE_BYTES
from ...util.storage import jsonio
from ...util.storage.atomic import atomic_write
from ...util.storage.stored_format import StoredFormat
from ...util.storage.text_files import read_text
from ..detection import align_in_best_accent, detect_errors
from ..measurement.analysis import analyse
from ..measurement.attempt import Attempt
from ..measurement.expected import tokens_by_accent
from ..scoring.calibration import shipped_folder
from ..validation.problems import ADVICE, MISMATCH_THRESHOLD, diagnose
from .matrix import COUNT, DEVIATION, Matrix, matrix_of, no_stricter_than, places, short_key

FORMAT, VERSION = "visemes-reference", 1
_STORED = StoredFormat(FORMAT, VERSION, "reference", "make one with `avatar reference`")
_LARGEST_NUMBER = 1e9
# Another sound counts as right at one place of a sentence if so many natives, and such a share of them, say it there.
_FEWEST_FOR_VARIANT, _SHARE_FOR_VARIANT = 3, 0.75
_WARNED_OF: set[tuple[str | None, str]] = set()

_Number = Annotated[float, msgspec.Meta(ge=-_LARGEST_NUMBER, le=_LARGEST_NUMBER)]
_Statistics = tuple[_Number, _Number, _Number, _Number]


class _Document(msgspec.Struct):
    lang: str
    recordings: int
    # A count, then the acoustic statistics, then those of duration.
    cells: dict[str, tuple[_Number, _Statistics, _Statistics]]
    recognizer: str | None = None
    variants: dict[str, str] = {}


@dataclass(frozen=True, eq=False)
class Reference:
    """How native speakers say each phone, in each context and in each sentence that they recorded.

    `recognizer` is the id of the model that heard them. Files from before models had ids have none.
    """

    lang: str
    recordings: int
    _matrix: Matrix = field(repr=False)
    recognizer: str | None = None
    _variants: dict[str, str] = field(default_factory=dict, repr=False)

    @classmethod
    def build(
        cls,
        recordings: Iterable[tuple[Audio, str]],
        *,
        lang: str,
        accent: str | None = None,
        lexicon: Lexicon | None = None,
        sample_rate: int | None = None,
        on_error: Callable[[InputError], None] | None = None,
        recognizer: Choice | None = None,
    ) -> "Reference":
        """Builds a reference from pairs of audio and text.

        A recording that has a problem, or is of another sentence, is left out with a warning. One that cannot be read
        raises InputError, or is passed to `on_error` if that is given. `accent` and `recognizer` are as for `score`.
        """
        check_scored(lang)
        used, accent, chosen = 0, checked_accent(accent, lang), recognizer_for(recognizer)
        said_instead: dict[str, Counter[str]] = defaultdict(Counter)

        def attempts() -> Iterator[Attempt]:
            nonlocal used
            for number, pair in enumerate(recordings, 1):
                if not isinstance(pair, tuple | list) or len(pair) != 2:
                    raise InputError(f"recording {number} is {reprlib.repr(pair)}; give pairs of audio and text")
                audio, text = pair
                path = audio.path if isinstance(audio, AudioFile) else audio
                name = str(path) if isinstance(path, str | os.PathLike) else f"recording {number}"
                try:
                    tokens, analysis = (
                        tokens_by_accent(text, lang, lexicon, accent),
                        analyse(audio, chosen, sample_rate),
                    )
                except InputError as error:
                    named = error if name in str(error) else InputError(f"{name}: {error}")
                    if on_error is None:
                        raise named from None
                    on_error(named)
                    continue
                attempt, detections = align_in_best_accent(analysis, tokens, lang)
                problem, odds_of_mismatch = diagnose(analysis, attempt)
                if problem or odds_of_mismatch > MISMATCH_THRESHOLD:
                    warnings.warn(f"{name}: left out of the reference. {ADVICE[problem]}", stacklevel=4)
                else:
                    used += 1
                    found = detections or detect_errors(analysis, attempt)
                    for place, odds, phone in zip(places(attempt), found.odds, found.instead, strict=True):
                        if odds > 0:
                            said_instead[place][PHONES[phone].symbol] += 1
                    yield attempt

        matrix = matrix_of(attempts())
        if not matrix:
            raise InputError("no recording is fit for a reference; give clear recordings, each with its own text")
        variants = {
            place: symbol
            for place, counts in said_instead.items()
            for symbol, count in counts.items()
            if count >= max(_FEWEST_FOR_VARIANT, _SHARE_FOR_VARIANT * matrix[place][0, COUNT])
        }
        return cls(lang, used, matrix, chosen.id, variants)

    def save(self, path: str | os.PathLike[str]) -> None:
        """The file is replaced whole or not at all."""
        about = {"lang": self.lang, "recordings": self.recordings, "recognizer": self.recognizer}
        head = jsonio.encode(_STORED.header | about | {"variants": self._variants})
        lines = []
        for key, cell in self._matrix.items():
            acoustic, duration = (np.round(cell[:, 1:].astype(float), 2) + 0).tolist()
            lines.append(jsonio.encode({key: [int(cell[0, COUNT]), acoustic, duration]})[1:-1])
        with atomic_write(path) as file:
            file.write(b'%s,"cells":{\n%s\n}}\n' % (head[:-1], b",\n".join(lines)))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Reference":
        return _STORED.parse(
            read_text(path, max_bytes=MAX_REFERENCE_BYTES), _Document, cls._from_document, file=str(path)
        )

    @classmethod
    def _from_document(cls, document: _Document) -> "Reference":
        rows = [[[count, *acoustic], [count, *duration]] for count, acoustic, duration in document.cells.values()]
        cells = np.array(rows, float).reshape(len(rows), 2, 5)
        if (cells[..., [COUNT, DEVIATION]] < 0).any():
            raise ValueError("a count or a deviation is negative")
        if document.lang not in SCORED_LANGUAGES:
            raise ValueError("its language is unknown")
        if not PHONE_INDEX.keys() >= set(document.variants.values()):
            raise ValueError("a variant is not a phone")
        matrix = dict(zip(map(short_key, document.cells), cells.astype(np.float32), strict=True))
        return cls(document.lang, document.recordings, matrix, document.recognizer, document.variants)


def matrices(lang: str, recognizer: Recognizer, reference: Reference | None = None) -> list[Matrix]:
    """The shipped matrix, then the teacher's."""
    check_type("the reference", reference, Reference | None, "a Reference, as Reference.load(path) makes it")
    if reference and reference.lang != lang:
        raise InputError(f"the reference is for {reference.lang!r}, not {lang!r}; choose its language, or another one")
    shipped = _shipped(recognizer.kind, lang)
    if reference is None:
        return [shipped]
    if reference.recognizer == recognizer.id:
        return [shipped, reference._matrix]
    if (pair := (reference.recognizer, recognizer.id)) not in _WARNED_OF:
        _WARNED_OF.add(pair)
        warnings.warn(
            "the reference was made with another recognizer. It still works, but its z-scores will be more exact "
            "if you make it again with `avatar reference`",
            stacklevel=3,
        )
    return [shipped, no_stricter_than(reference._matrix, shipped)]


def local_variants(attempt: Attempt, reference: Reference | None) -> Mask | None:
    """(phones, PHONES): the sounds that a teacher's natives agree on in the place of the dictionary's."""
    if not reference or not reference._variants:
        return None
    symbols = [reference._variants.get(place, "") for place in places(attempt)]
    return np.equal.outer(symbols, list(PHONE_INDEX))


def check_scored(lang: str) -> None:
    if lang not in SCORED_LANGUAGES:
        raise InputError(f"the language is {lang!r}; only {', '.join(SCORED_LANGUAGES)} can be scored")


@cache
def _shipped(kind: str, lang: str) -> Matrix:
    return Reference.load(shipped_folder(kind) / f"{lang}.json")._matrix
