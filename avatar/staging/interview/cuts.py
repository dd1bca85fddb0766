"""When to cut to the speaker, and when to show everyone. docs/reference/video.md states the rule."""

import math
from collections.abc import Iterable, Sequence

SHORTEST_SHOT = 2.0
# A pause this long ends a stretch of speech, if another person speaks in it.
_PAUSE = 0.6
# Everyone is shown after _SILENCE without speech. After _LONGEST_SINGLE on one person, everyone is shown for _CUTAWAY.
_SILENCE, _LONGEST_SINGLE, _CUTAWAY = 2.5, 12.0, 3.5
# After a turn this short, the next speaker must keep the floor as long to be shown alone.
_QUICK_TURN = 2.0
# An editor cuts just before the first word. That is possible only in a recording, where the future is known.
_FILE_PATIENCE, _FILE_LEAD = 1.2, 0.2


class SpeakerCuts:
    """Chooses the shot from who is speaking, with no knowledge of the future. All times are seconds.

    Someone takes the floor by speaking for `patience`, so "mm-hm" brings no cut. It opens on everyone.
    """

    def __init__(self, patience: float = 0.7) -> None:
        self.shot: int | None = None
        self._patience = patience
        self._now = self._cut_at = self._floor_at = self._everyone_until = 0.0
        self._floor: int | None = None
        # When each person's latest stretch of speech began, and when they were last heard.
        self._began: dict[int, float] = {}
        self._heard: dict[int, float] = {}

    def step(self, seconds: float, speaking: Sequence[bool]) -> int | None:
        """Goes on by `seconds`. Returns the index of the person to show alone, or None for everyone."""
        self._now += seconds
        self._follow([person for person, speaks in enumerate(speaking) if speaks])
        held = self._now - self._cut_at
        if self.shot is not None and self.shot == self._floor and held > _LONGEST_SINGLE:
            self._everyone_until = self._now + _CUTAWAY
        wanted = None if self._now < self._everyone_until else self._floor
        # A cut to someone who has just finished would have to be taken back at once.
        is_worthwhile = wanted is None or speaking[wanted]
        if wanted != self.shot and held >= SHORTEST_SHOT and is_worthwhile:
            self.shot, self._cut_at = wanted, self._now
        return self.shot

    def _follow(self, speakers: list[int]) -> None:
        now = self._now
        for person in speakers:
            last = self._heard.get(person, -math.inf)
            if now - last > (_PAUSE if last < max(self._heard.values(), default=0) else _SILENCE):
                self._began[person] = now
            self._heard[person] = now
        claims = [person for person in speakers if now - self._began[person] >= self._patience]
        if len(claims) > 1:
            self._everyone_until = now + _PAUSE
        elif claims and claims[0] != self._floor:
            if self._floor is not None and now - self._floor_at < _QUICK_TURN:
                self._everyone_until = now + _QUICK_TURN
            self._floor, self._floor_at = claims[0], now
        elif now - max(self._heard.values(), default=0) > _SILENCE:
            self._floor = None


def planned_cuts(speaking: Iterable[Sequence[bool]], fps: float) -> list[tuple[float, int | None]]:
    """The time and subject of each shot of a recording, from who speaks in each frame.

    It runs `SpeakerCuts` and moves every cut earlier, so that each comes just before the speech that causes it.
    """
    ahead = _FILE_PATIENCE + _FILE_LEAD
    rule, time = SpeakerCuts(_FILE_PATIENCE), 0.0
    cuts: list[tuple[float, int | None]] = [(0.0, None)]
    for frame, speakers in enumerate(speaking):
        time = frame / fps
        shot = rule.step(1 / fps, speakers)
        if shot != cuts[-1][1] and time - ahead >= cuts[-1][0] + SHORTEST_SHOT - 1 / fps:
            cuts.append((time - ahead, shot))
    return [cut for cut in cuts if cut[0] <= max(time - SHORTEST_SHOT, 0)]
