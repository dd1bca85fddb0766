"""Which of two voices has the floor."""

from typing import Literal

from visemes import Frame

from ..phrasing import TICK, Phrasing

Holder = Literal["own", "partner"]

# The seconds of speech that it takes to gain the floor. It takes longer if the other has only just paused, so that an
# "mm-hm" does not count.
_TAKING, _TAKING_EARLY = 0.15, 0.7
# Seconds of silence after which the holder has yielded, and after which the talk is over.
YIELDED, _OVER = 0.7, 4.0


class Floor:
    """`holder` is None before anyone speaks, and after a long silence. `held` is the seconds since it changed."""

    def __init__(self) -> None:
        self.own, self.partner = Phrasing(), Phrasing()
        self.holder: Holder | None = None
        self.held = 0.0

    def hear(self, own: Frame, partner: Frame) -> None:
        self.own.hear(own)
        self.partner.hear(partner)
        holder = self.holder
        if _takes(self.own, self.partner):
            holder = "own"
        elif _takes(self.partner, self.own):
            holder = "partner"
        elif min(self.own.pause, self.partner.pause) > _OVER:
            holder = None
        self.holder, self.held = holder, self.held + TICK if holder == self.holder else 0.0


def _takes(voice: Phrasing, other: Phrasing) -> bool:
    return (
        voice.speaking and not other.speaking and voice.phrase > (_TAKING if other.pause > YIELDED else _TAKING_EARLY)
    )
