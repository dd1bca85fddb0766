"""The reason for a score: a stable code, its values, and a sentence in English."""

from collections.abc import Sequence
from dataclasses import dataclass

Value = int | float | str | list[int] | list[str]

SENTENCES = {
    "fluent": "The words flow, with no long pause.",
    "natural": "The tune and the rhythm sound natural.",
    "complete": "Every word was said.",
    "long-pause": "There is a pause of {seconds} s after “{word}”.",
    "many-pauses": "There are {count} pauses where the text has none.",
    "hesitation": "There is a repeat or a filler of {seconds} s before “{word}”.",
    "slow": "The speech is slow, at {rate} syllables a second.",
    "flat-tune": "The tune is flat: the pitch moves by only {semitones} semitones.",
    "no-pitch": "The voice has no pitch to judge, as in a whisper.",
    "uneven-rhythm": "The rhythm is uneven: some sounds are much longer or shorter than natives make them.",
    "wrong-stress": "The stress of “{word}” was {heard}, and should be {expected}.",
    "unclear-sounds": "Unclear sounds make the speech harder to follow.",
    "words-left-out": "Part of the text was left out: {words}.",
    "too-short": "The text is too short to judge this.",
    "not-judged": "This was not judged, because the text was not heard.",
}
_MOST_QUOTED = 6


@dataclass(frozen=True, slots=True)
class Reason:
    """A program in another language can make its own sentence from `code` and `values`."""

    code: str
    values: dict[str, Value]
    text: str


def reason(code: str, **values: Value) -> Reason:
    shown = {name: _quoted(value) if isinstance(value, list) else value for name, value in values.items()}
    return Reason(code, values, SENTENCES[code].format_map(shown))


def _quoted(words: Sequence[object]) -> str:
    parts = [f"“{word}”" for word in words[:_MOST_QUOTED]]
    if len(words) > _MOST_QUOTED:
        parts.append(f"{len(words) - _MOST_QUOTED} more")
    return " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
