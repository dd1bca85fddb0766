"""Follows a script through a recording of any length, one window at a time."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from ...util.arrays import Floats
from ...util.timing import FPS
from ..evidence import Evidence
from ..script.tokens import Token
from .finder import Finder
from .passage import Placed, align_passage
from .scores import frame_scores, free_phones

_WINDOW = 20 * FPS
# Words this near the end of a window are left for the next one.
_MARGIN = 2 * FPS
_OVERLAP_WHEN_LOST = 7 * FPS
# In phones: more than the fastest speaker says in a window.
_PASSAGE, _LEAD_IN = 520, 40
# So many phones in a row do not match by chance.
_CONVINCING = 24


class Search:
    def __init__(self, tokens: Sequence[Token], *, lang: str, departure_cost: float = 1.0) -> None:
        self._tokens, self._lang, self._departure_cost = tokens, lang, departure_cost
        self._usual = [token.usual_phones for token in tokens]
        self._phones_before = [0, *accumulate(map(len, self._usual))]

    def run(self, evidence: Evidence) -> list[Placed]:
        """The words that were said, in the order of the script and of time."""
        found: list[Placed] = []
        frame = token = 0
        while True:
            last = frame + _WINDOW + _MARGIN >= len(evidence)
            end = len(evidence) if last else frame + _WINDOW
            scores = frame_scores(evidence[frame:end], self._lang)
            placed = self._attempt(scores, frame, token, last)
            sure, whole = _sure_part(placed), self._passage_end(token) >= len(self._tokens)
            if not sure and (other := self._elsewhere(scores, token)) is not None:
                retried = self._attempt(scores, frame, other, last)
                if sure := _sure_part(retried):
                    placed, whole = retried, self._passage_end(other) >= len(self._tokens)
            # In the last window too, the speaker may jump past the end of the passage.
            if last and (whole or not sure):
                return _in_order(found + placed)
            if sure:
                found += sure
                frame, token = sure[-1].bounds[-1], sure[-1].index + 1
            else:
                # These may be chance matches in an aside, so they do not move the place in the script.
                found += (kept := [word for word in placed if word.bounds[0] < end - _OVERLAP_WHEN_LOST])
                frame = max(end - _OVERLAP_WHEN_LOST, kept[-1].bounds[-1] if kept else 0)

    def _attempt(self, scores: Floats, frame: int, token: int, last: bool) -> list[Placed]:
        end = self._passage_end(token)
        open_end = not last or end < len(self._tokens)
        passage = self._tokens[token:end]
        placed = align_passage(
            scores,
            passage,
            first_frame=frame,
            first_token=token,
            departure_cost=self._departure_cost,
            open_end=open_end,
        )
        return placed if last else [word for word in placed if word.bounds[-1] <= frame + len(scores) - _MARGIN]

    def _passage_end(self, token: int) -> int:
        return bisect_left(self._phones_before, self._phones_before[token] + _PASSAGE)

    def _elsewhere(self, scores: Floats, token: int) -> int | None:
        if self._phones_before[-1] <= _PASSAGE and not token:
            return None
        phone = self._finder.find(free_phones(scores)[0], expected=self._phones_before[token])
        return None if phone is None else bisect_left(self._phones_before, phone - _LEAD_IN)

    @cached_property
    def _finder(self) -> Finder:
        return Finder([phone for phones in self._usual for phone in phones])


def _sure_part(placed: list[Placed]) -> list[Placed]:
    """Up to the end of the last run of words that is long, or that goes straight on from where the window starts."""
    sure, phones = 0, _CONVINCING
    for count, word in enumerate(placed, 1):
        phones = len(word.variant.phones) + (phones if word.follows else 0)
        if phones >= _CONVINCING:
            sure = count
    return placed[:sure]


def _in_order(words: list[Placed]) -> list[Placed]:
    """The longest subsequence in the script's order. If a passage was read twice, the last reading is kept."""
    ends: list[int] = []
    before = []
    for number, word in enumerate(words):
        length = bisect_left(ends, word.index, key=lambda end: words[end].index)
        before.append(ends[length - 1] if length else -1)
        ends[length : length + 1] = [number]
    kept, number = [], ends[-1] if ends else -1
    while number >= 0:
        kept.append(words[number])
        number = before[number]
    return kept[::-1]
