"""Reads Praat's TextGrid text files, in their long, short and chronological forms."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from ...util.errors import InputError
from ...util.limits import MAX_TEXTGRID_BYTES, check_limit

_HEADER = re.compile(r'\s*(File type\s*=\s*"ooTextFile|"ooTextFile|"Praat chronological TextGrid)')
# As in Praat, only quoted texts, flags and free-standing numbers count. The rest is comment.
_TOKEN = re.compile(
    r'"(?P<text>[^"]*(?:""[^"]*)*)"|(?P<flag><\w+>)|![^\n]*|\[[^\[\]\n]*\]'
    r'|(?P<number>[-+]?\.?\d[^\s"!]*)|[^\s"=\[]+|(?P<unclosed>")'
)


class Interval(NamedTuple):
    start: float
    end: float
    label: str


@dataclass(frozen=True)
class Tier:
    name: str
    intervals: list[Interval]


def is_textgrid(text: str) -> bool:
    return _HEADER.match(text) is not None


def parse_textgrid(text: str, *, name: str) -> list[Tier]:
    """The interval tiers, each with its labelled intervals in order of time."""
    check_limit(name, "characters", len(text), MAX_TEXTGRID_BYTES)
    tokens = _Tokens(text, name)
    tiers = _chronological(tokens) if "chronological" in tokens.text() else _tier_by_tier(tokens, name)
    return [Tier(tier.name, sorted(each for each in tier.intervals if each.label.strip())) for tier in tiers]


class _Tokens:
    def __init__(self, text: str, name: str) -> None:
        self._text, self._name = text, name
        self._rest = (match for match in _TOKEN.finditer(text) if match.lastgroup)
        self._next = next(self._rest, None)
        self._position = 0

    @property
    def finished(self) -> bool:
        return self._next is None

    def text(self) -> str:
        return self._take("text").replace('""', '"')

    def flag(self) -> str:
        return self._take("flag")

    def number(self) -> float:
        written = self._take("number")
        try:
            # Scripts that run in a Spanish or Basque locale write decimal commas.
            value = float(written.replace(",", "."))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self.broken(f"{written[:20]!r} is not a number")
        return value

    def is_interval_tier(self) -> bool:
        kind = self.text()
        if kind not in ("IntervalTier", "TextTier"):
            raise self.broken("a tier should start here")
        return kind == "IntervalTier"

    def item(self, *, interval: bool) -> Interval:
        start = self.number()
        end = self.number() if interval else start
        if end < start:
            raise self.broken("this interval ends before it starts")
        return Interval(start, end, self.text())

    def broken(self, cause: str) -> InputError:
        line = self._text.count("\n", 0, self._position) + 1
        return InputError(f"{self._name}: line {line}: {cause}; mend the TextGrid, or save it again from Praat")

    def _take(self, kind: str) -> str:
        token, self._next = self._next, next(self._rest, None)
        if token is None:
            raise self.broken("the file is cut short")
        self._position = token.start()
        if token.lastgroup != kind:
            raise self.broken(f"expected a {'quoted text' if kind == 'text' else kind}, found {token[0][:20]!r}")
        return token[kind]


def _tier_by_tier(tokens: _Tokens, name: str) -> list[Tier]:
    if (kind := tokens.text()) != "TextGrid":
        raise InputError(f"{name}: is a Praat {kind[:20]!r} file; give a TextGrid")
    tokens.number(), tokens.number()
    tiers = []
    for _ in range(int(tokens.number()) if tokens.flag() == "<exists>" else 0):
        interval, tier_name, _, _ = tokens.is_interval_tier(), tokens.text(), tokens.number(), tokens.number()
        items = [tokens.item(interval=interval) for _ in range(int(tokens.number()))]
        if interval:
            tiers.append(Tier(tier_name, items))
    if not tokens.finished:
        raise tokens.broken("more follows than the file's sizes announce")
    return tiers


def _chronological(tokens: _Tokens) -> list[Tier]:
    tokens.number(), tokens.number()
    tiers: dict[float, tuple[bool, Tier]] = {}
    for index in range(int(tokens.number())):
        interval, tier_name, _, _ = tokens.is_interval_tier(), tokens.text(), tokens.number(), tokens.number()
        tiers[index + 1] = interval, Tier(tier_name, [])
    while not tokens.finished:
        if (number := tokens.number()) not in tiers:
            raise tokens.broken(f"there is no tier {number:g}")
        interval, tier = tiers[number]
        tier.intervals.append(tokens.item(interval=interval))
    return [tier for interval, tier in tiers.values() if interval]
