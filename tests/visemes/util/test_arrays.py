import numpy as np
import pytest

from visemes.util.arrays import runs


@pytest.mark.parametrize(
    ("mask", "joining", "expected"),
    [
        ("", 0, []),
        ("...", 2, []),
        ("xx.x..x", 0, [[0, 2], [3, 4], [6, 7]]),
        ("xx.x..x", 1, [[0, 4], [6, 7]]),
        (".x.x..x.", 2, [[1, 7]]),
    ],
)
def test_runs_are_joined_across_short_gaps(mask, joining, expected):
    assert runs(np.array([it == "x" for it in mask], bool), joining=joining).tolist() == expected
