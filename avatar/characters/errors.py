"""What can be wrong with a character."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from visemes import InputError


class NoMouthError(InputError):
    """The model is valid, but it has no morph or bone that is known to move a mouth."""


class MissingDecoderError(InputError):
    """The file is compressed in a way that needs the `render` extra."""


def broken(name: str, cause: object) -> InputError:
    return InputError(f"{name}: is a broken file ({cause}); download or export it again")


@contextmanager
def reading(name: str) -> Iterator[None]:
    """Reports an error within the block as a broken file, since a glTF document may hold JSON of any shape."""
    try:
        with np.errstate(all="ignore"):
            yield
    except InputError:
        raise
    except MemoryError as error:
        raise InputError(f"{name}: does not fit in memory; export a lighter character") from error
    except KeyError as error:
        raise broken(name, f"{error} is missing or unknown") from error
    except (ArithmeticError, AttributeError, IndexError, RecursionError, TypeError, ValueError, struct.error) as error:
        raise broken(name, " ".join(str(error).split())[:200]) from error
