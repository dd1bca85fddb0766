"""The constants that are fitted to the fast recognizer. `python -m assets.recipes.fitting` fits them again.

A module that has such constants lists its starting values by name, as `PRIOR`, and its `tables` takes the fitted ones.
"""

from collections.abc import Mapping, Sequence
from functools import cache

from ..util.dependencies.shipped import shipped
from ..util.storage import jsonio

Constants = Mapping[str, Sequence[float]]

FITTED_PATH = shipped("recognizer/fitted.json")


@cache
def fitted() -> Constants:
    constants: Constants = jsonio.decode(FITTED_PATH.read_bytes(), dict[str, list[float]])
    return constants
