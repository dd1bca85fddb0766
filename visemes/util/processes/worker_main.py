"""The program of a worker. It reads sys.path, a pickled function, then pickled items, and answers each item."""

import functools
import os
import pickle
import queue
import sys
import threading
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any, BinaryIO


def main() -> None:
    # What a job reads or prints must not touch the pipes.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    sys.path[:] = inbox.get()
    load_function = functools.cache(functools.partial(pickle.loads, inbox.get()))
    # If it does not load, each item gets the error.
    with suppress(Exception):
        load_function()
    while True:
        reply = _reply(load_function, inbox.get())
        try:
            pickle.dump(reply, replies)
            replies.flush()
        except OSError:
            os._exit(0)


def _listen(requests: BinaryIO, inbox: "queue.SimpleQueue[Any]") -> None:
    """Ends the process when its parent has gone, even in the middle of a long job."""
    try:
        while True:
            inbox.put(pickle.load(requests))
    finally:
        os._exit(0)


def _reply(load_function: Callable[[], Callable[[object], object]], item: bytes) -> bytes:
    """A pickle of the result or the exception, and of the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        try:
            outcome = load_function()(pickle.loads(item))
            return pickle.dumps((outcome, [str(warning.message) for warning in caught]))
        except Exception as error:
            return pickle.dumps((_portable(error), [str(warning.message) for warning in caught]))


def _portable(error: Exception) -> Exception:
    """A pickle drops the traceback, and cannot hold every exception."""
    try:
        copy: Exception = pickle.loads(pickle.dumps(error))
    except Exception:
        copy = RuntimeError(f"{type(error).__name__}: {error}")
    copy.add_note("".join(["In the worker:\n", *traceback.format_tb(error.__traceback__)]))
    return copy


if __name__ == "__main__":
    main()
