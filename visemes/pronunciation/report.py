"""A pronunciation report, and its JSON form. Times are seconds, and scores run from 2 to 10."""

from dataclasses import dataclass

from ..animation.track import PhoneSpan
from ..util import jsonio

FORMAT, VERSION = "visemes-pronunciation", 1


@dataclass(frozen=True, slots=True, kw_only=True)
class PhoneScore:
    """`heard` is `phone` if it was said right, another phone if that was said instead, and None if it was left out."""

    phone: str
    start: float
    end: float
    score: float
    heard: str | None
    z_acoustic: float
    z_duration: float


@dataclass(frozen=True, slots=True, kw_only=True)
class WordScore:
    """One that was left out ends where it starts. One with no sounds, such as a dash, has no phones."""

    word: str
    start: float
    end: float
    score: float
    phones: list[PhoneScore]


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    """With a `problem` ("silence", "noise", "clipped" or "cut-off"), the scores are not fair to the speaker.

    `heard` has the phones that were said, and `expected` the correct ones on the same clock. Both suit `animate`.
    `recognizer` is the id of the model that heard them.
    """

    text: str
    score: float
    mismatch: bool
    problem: str | None
    advice: str | None
    words: list[WordScore]
    heard: list[PhoneSpan]
    expected: list[PhoneSpan]
    recognizer: str | None = None

    def to_json(self) -> str:
        words = [
            {"word": w.word, "start": w.start, "end": w.end, "score": w.score, "phones": list(map(_phone, w.phones))}
            for w in self.words
        ]
        head = {"format": FORMAT, "version": VERSION, "text": self.text, "score": self.score}
        about = {
            "mismatch": self.mismatch,
            "problem": self.problem,
            "advice": self.advice,
            "recognizer": self.recognizer,
        }
        return jsonio.encode(head | about | {"words": words}).decode() + "\n"


def _phone(phone: PhoneScore) -> dict[str, object]:
    z = {"acoustic": phone.z_acoustic, "duration": phone.z_duration}
    return {name: getattr(phone, name) for name in ("phone", "start", "end", "score", "heard")} | {"z": z}
