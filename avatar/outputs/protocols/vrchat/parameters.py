"""The messages that set an avatar's parameters."""

from collections.abc import Mapping

from ...transport.bundles import element, packed
from .expressions import threshold
from .inputs import ANNOUNCEMENTS, Input

# VRChat passes on 8 bits of a float to other players.
_STEPS = 1000


class Parameter:
    """One value, in each form that the avatar takes it: a float, a plain bool, or bits and a sign."""

    def __init__(self, inputs: list[Input]) -> None:
        self._floats = [element(found.address, floats=1) for found in inputs if not found.is_bool]
        self._bools = [
            (found.part, (element(found.address, False), element(found.address, True)))
            for found in inputs
            if found.is_bool
        ]
        self._levels = 2 * max((int(found.part) for found in inputs if found.part.isdecimal()), default=1)
        self._is_signed = any(found.part == "Negative" for found in inputs)
        self._threshold = None if inputs[0].name in ANNOUNCEMENTS else threshold(inputs[0].name)
        self._value: float | None = None
        self._states: list[bool | None] = [None] * len(self._bools)

    def changes(self, value: float, *, repeat: bool) -> list[bytes]:
        """The messages that differ from the last, or with `repeat`, all of them."""
        value = round(value * _STEPS) / _STEPS
        if value == self._value and not repeat:
            return []
        self._value = value
        word = packed(value)
        elements = [start + word for start in self._floats]
        if not self._bools:
            return elements
        level = min(int((abs(value) if self._is_signed else max(value, 0)) * self._levels), self._levels - 1)
        for index, (part, messages) in enumerate(self._bools):
            if part:
                state = value < 0 if part == "Negative" else bool(level & int(part))
            else:
                state = value > 0 if self._threshold is None else value < self._threshold
            if repeat or state != self._states[index]:
                self._states[index] = state
                elements.append(messages[state])
        return elements


def by_name(inputs: list[Input]) -> Mapping[str, Parameter]:
    groups: dict[str, list[Input]] = {}
    for found in inputs:
        groups.setdefault(found.name, []).append(found)
    return {name: Parameter(group) for name, group in groups.items()}
