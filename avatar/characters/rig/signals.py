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
        """0 on p, b and m, also when the recognizer is only fairly sure of them."""
        return self.add({"viseme_PP": -1.6}, bias=1.2)

    def opening(self, *, lips_part: bool) -> int:
        """For a jaw that cannot open behind shut lips. Unless `lips_part`, it does their work on s and t as well."""
        terms: Terms = {"jawOpen": 1, "mouthClose": -1}
        return self.add(terms if lips_part else terms | both_sides(mouthLowerDown=0.15), times=[self.lips_free()])


def both_sides(**gains: float) -> Terms:
    """Of the mean of each shape's left and right."""
    return {shape + side: gain / 2 for shape, gain in gains.items() for side in ("Left", "Right")}
