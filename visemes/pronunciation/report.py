"""A pronunciation report, and its JSON form. Times are seconds, and scores run from 2 to 10."""

from dataclasses import asdict, dataclass, field
from typing import Literal

from ..animation.track import PhoneSpan
from ..util.storage import jsonio
from .delivery.reasons import Reason
from .delivery.stress import WordStress

FORMAT, VERSION = "visemes-pronunciation", 1
# A phone that scores under WRONG_BELOW is wrong. A phone or a word is right from RIGHT_FROM, and unsure under that.
WRONG_BELOW, RIGHT_FROM = 7.0, 8.0

Verdict = Literal["right", "unsure", "wrong"]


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
    doubtful: bool = False  # the detector could not rule an error out

    @property
    def verdict(self) -> Verdict:
        """It is "unsure" where the evidence is too weak to call the phone right or wrong."""
        if self.score < WRONG_BELOW:
            return "wrong"
        return "unsure" if self.doubtful or self.score < RIGHT_FROM else "right"


@dataclass(frozen=True, slots=True, kw_only=True)
class AddedPhone:
    """A sound that the word does not have. It came before the word's phone number `before`, or after the last."""

    phone: str
    start: float
    end: float
    before: int


@dataclass(frozen=True, slots=True, kw_only=True)
class WordScore:
    """A word that was left out ends where it starts. A token with no sounds, such as a dash, has no phones."""

    word: str
    start: float
    end: float
    score: float
    phones: list[PhoneScore]
    added: list[AddedPhone] = field(default_factory=list)
    stress: WordStress | None = None
    doubtful: bool = False  # its stress may well be wrong

    @property
    def verdict(self) -> Verdict:
        """It is "right" only if every phone is, nothing was added, no stress was wrong, and the word scores well."""
        verdicts = {phone.verdict for phone in self.phones}
        if self.added or "wrong" in verdicts or (self.stress and self.stress.is_wrong):
            return "wrong"
        is_poor = bool(self.phones) and self.score < RIGHT_FROM
        return "unsure" if "unsure" in verdicts or self.doubtful or is_poor else "right"


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    """With a `problem` ("silence", "noise", "clipped" or "cut-off"), the scores are not fair to the speaker.

    `heard` has the phones that were said, and `expected` the correct ones on the same clock. Both suit `animate`.
    `recognizer` is the id of the model that heard them, and `accent` the one that they were scored against.
    `reasons` says why `fluency`, `prosody` and `completeness` are what they are, under those names.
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
    accent: str | None = None
    fluency: float = 2.0
    prosody: float = 2.0
    completeness: float = 2.0
    reasons: dict[str, Reason] = field(default_factory=dict)

    def to_json(self) -> str:
        head = {"format": FORMAT, "version": VERSION, "text": self.text, "score": self.score}
        about = {
            **{name: getattr(self, name) for name in ("fluency", "prosody", "completeness", "reasons")},
            "mismatch": self.mismatch,
            "problem": self.problem,
            "advice": self.advice,
            "recognizer": self.recognizer,
            "accent": self.accent,
        }
        return jsonio.encode(head | about | {"words": list(map(_word, self.words))}).decode() + "\n"


def _word(word: WordScore) -> dict[str, object]:
    head = {name: getattr(word, name) for name in ("word", "start", "end", "score", "verdict", "stress")}
    return head | {"phones": list(map(_phone, word.phones)), "added": list(map(asdict, word.added))}


def _phone(phone: PhoneScore) -> dict[str, object]:
    z = {"acoustic": phone.z_acoustic, "duration": phone.z_duration}
    return {name: getattr(phone, name) for name in ("phone", "start", "end", "score", "heard", "verdict")} | {"z": z}
