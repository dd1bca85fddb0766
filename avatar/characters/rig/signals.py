"""Builds the rig table's signals: clamped sums of curves and of earlier signals."""

from collections.abc import Iterable

from visemes import CURVES

from ..loading.container import Json

# A gain for each curve, by name, or for each earlier signal, by its place among the values.
Terms = dict[str | int, float]

_PLACES = {curve: place for place, curve in enumerate(CURVES)}


class Signals:
    def __init__(self) -> None:
        self.rows: list[Json] = []
        self._known: dict[str, int] = {}

    def add(
        self,
        terms: Terms,
        *,
        bias: float = 0,
        within: tuple[float, float] = (0, 1),
        step: float | None = None,
        times: Iterable[int] = (),
    ) -> int:
        """Gives the signal's place among the values. One that is already there is used again."""
        pairs = [[_PLACES[key] if isinstance(key, str) else key, round(gain, 6)] for key, gain in terms.items()]
        row = {
            "bias": bias,
            "terms": sorted(pairs),
            "min": within[0],
            "max": within[1],
            "step": step,
            "times": [*times],
        }
        if (key := repr(row)) not in self._known:
            self._known[key] = len(CURVES) + len(self.rows)
            self.rows.append(row)
        return self._known[key]

    def lips_free(self) -> int:
        """A signal that is 0 during p, b and m, even if the recognizer is only fairly sure of them, and otherwise 1."""
        return self.add({"viseme_PP": -1.6}, bias=1.2)

    def opening(self, *, lips_part: bool) -> int:
        """The opening for a jaw that parts the lips whenever it moves.

        Without `lips_part`, it also opens a little on s and t, where a lip morph would otherwise part the lips.
        """
        terms: Terms = {"jawOpen": 1, "mouthClose": -1}
        return self.add(terms if lips_part else terms | both_sides(mouthLowerDown=0.15), times=[self.lips_free()])


def both_sides(**gains: float) -> Terms:
    """Terms that apply each gain to the mean of a shape's left and right curves."""
    return {shape + side: gain / 2 for shape, gain in gains.items() for side in ("Left", "Right")}
