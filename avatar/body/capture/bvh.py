"""Reads Biovision's BVH: a hierarchy of joints, then a line of numbers for each frame."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

import visemes

from ..quaternions import Array

MOST_JOINTS = 2000
MOST_DEPTH = 200
MOST_FRAMES = 300_000
# Joints times frames, which sets the time and memory of retargeting.
MOST_JOINT_FRAMES = 20_000_000
LONGEST_SECONDS = 1200
_LARGEST_NUMBER = 1e9
_LONGEST_LINE = 500_000
_CHANNELS = {axis + kind for axis in "xyz" for kind in ("position", "rotation", "scale")}
_WORD = re.compile(r"[{}]|[^\s{}:]+(?::[^\s{}:\d.,][^\s{}:]*)*")
_FILLED_LINE = re.compile(r"\S.*")


@dataclass
class Joint:
    """`channels` has the column of each, by its name in lower case and in the file's order."""

    name: str
    parent: int | None
    offset: Array = field(default_factory=lambda: np.zeros(3))
    channels: list[tuple[str, int]] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Bvh:
    """Parents come before their children, and `values` is (frames, channels)."""

    joints: list[Joint]
    values: NDArray[np.float32]
    frame_time: float


def read_bvh(text: str, name: str) -> Bvh:
    return _Reader(text, name).read()


class _Reader:
    def __init__(self, text: str, name: str) -> None:
        self._name = name
        self._line = 1
        self._lines = self._filled_lines(text)
        # What is left of the line, last word first.
        self._words: list[str] = []
        self._joints: list[Joint] = []
        self._columns = 0

    def read(self) -> Bvh:
        if self._take("HIERARCHY").upper() != "HIERARCHY":
            raise self._error("does not begin with HIERARCHY, so it is not BVH", "export the motion as BVH")
        word = self._expect("ROOT")
        while word == "ROOT":
            self._joint(None, depth=1)
            word = self._expect("ROOT", "MOTION")
        if not self._columns:
            raise self._error("no joint above has CHANNELS")
        self._expect("Frames")
        most = min(MOST_FRAMES, MOST_JOINT_FRAMES // len(self._joints))
        frames = self._count("frames", least=1, most=most)
        self._expect("Frame")
        self._expect("Time")
        frame_time = self._number(self._take("a number"))
        if frame_time < 1e-4:
            raise self._error(f"a frame time of {frame_time:g} is not possible", "give it in seconds, such as 0.0333")
        most = min(most, round(LONGEST_SECONDS / frame_time) + 1)
        if frames > most:
            raise self._error(f"the motion lasts over {LONGEST_SECONDS} s", "check the frame time, or shorten it")
        return Bvh(self._joints, self._frames(frames, most), frame_time)

    def _joint(self, parent: int | None, depth: int, *, site: bool = False) -> None:
        if len(self._joints) == MOST_JOINTS or depth > MOST_DEPTH:
            raise self._error(
                f"the skeleton has over {MOST_JOINTS} joints or {MOST_DEPTH} levels", "export only the body's bones"
            )
        name = []
        while self._words and self._words[-1] != "{":
            name.append(self._words.pop())
        joint, index = Joint("" if site else " ".join(name), parent), len(self._joints)
        self._joints.append(joint)
        self._expect("{")
        due = ["OFFSET", "CHANNELS"]
        while (word := self._expect(*due, "JOINT", "End", "}")) != "}":
            if word == "OFFSET":
                joint.offset = np.array([self._number(self._take("a number")) for _ in range(3)])
            elif word == "CHANNELS":
                count = self._count("channels", least=0, most=len(_CHANNELS))
                joint.channels = [(self._channel(), self._columns + at) for at in range(count)]
                self._columns += count
            else:
                self._joint(index, depth + 1, site=word == "End")
            due = [keyword for keyword in due if keyword != word]
        if "OFFSET" in due and not site:
            raise self._error(f"the joint {joint.name[:40]!r} ends without an OFFSET")

    def _channel(self) -> str:
        word = self._take("a channel")
        if word.lower() not in _CHANNELS:
            raise self._error(f"expected a channel such as Xposition or Zrotation, but found {word[:40]!r}")
        return word.lower()

    def _frames(self, count: int, most: int) -> NDArray[np.float32]:
        """Some exporters count one frame too few, so all that are there are read."""
        rows: list[NDArray[np.float32]] = []
        for line in self._lines:
            if len(rows) == most:
                raise self._error(f"the motion has over {most} frames", "shorten it")
            words = line.replace(",", " " if "." in line else ".").split()
            if len(words) != self._columns:
                raise self._error(f"the frame has {len(words)} numbers, but the joints have {self._columns} channels")
            try:
                row = np.array(words, float)
            except ValueError:
                row = None
            if row is None or not abs(row).max() <= _LARGEST_NUMBER:
                row = np.array([self._number(word) for word in words])
            rows.append(row.astype(np.float32))
        if len(rows) < count:
            raise self._error(f"the file ends after {len(rows)} of {count} frames", "copy it again, or correct Frames")
        return np.array(rows)

    def _filled_lines(self, text: str) -> Iterator[str]:
        end = 0
        for found in _FILLED_LINE.finditer(text):
            self._line += text.count("\n", end, found.start())
            end = found.end()
            if end - found.start() > _LONGEST_LINE:
                raise self._error(f"the line has over {_LONGEST_LINE} characters", "export the motion as BVH")
            yield found[0]

    def _take(self, wanted: str) -> str:
        while not self._words:
            if (line := next(self._lines, None)) is None:
                raise self._error(f"the file ends before {wanted}", "copy or export it again")
            self._words = _WORD.findall(line)[::-1]
        return self._words.pop()

    def _expect(self, *keywords: str) -> str:
        wanted = " or ".join(keywords)
        word = self._take(wanted)
        for keyword in keywords:
            if word.upper() == keyword.upper():
                return keyword
        raise self._error(f"expected {wanted}, but found {word[:40]!r}")

    def _number(self, word: str) -> float:
        try:
            # Some exporters follow the locale, and write a decimal comma.
            number = float(word.replace(",", "."))
        except ValueError:
            number = math.nan
        if not abs(number) <= _LARGEST_NUMBER:
            raise self._error(f"expected a number below a billion, but found {word[:40]!r}")
        return number

    def _count(self, things: str, *, least: int, most: int) -> int:
        number = self._number(self._take("a number"))
        if not (number.is_integer() and least <= number <= most):
            raise self._error(f"has {number:.10g} {things}, and {least} to {most} are allowed")
        return int(number)

    def _error(self, cause: str, fix: str = "correct it, or export the motion again") -> visemes.InputError:
        return visemes.InputError(f"{self._name}: line {self._line}: {cause}; {fix}")
