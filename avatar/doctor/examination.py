"""Runs the checks in a child process, since a broken library can crash or hang whatever loads it."""

import importlib.util
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from visemes import InputError
from visemes.util.processes.workers import Worker, WorkerLostError, WorkerTimeoutError

from .checks import CHECKS, EXTRAS, NotDownloadedError

_SECONDS = 60
_REINSTALL = "install talking-avatar again with pip's --force-reinstall, or in a checkout run `make clean run`"


@dataclass(frozen=True)
class CheckResult:
    """`missing` is an extra or a model that is not there, which is no fault. `detail` then has the fix."""

    name: str
    state: Literal["ok", "missing", "broken", "skipped"]
    detail: str

    @property
    def serves(self) -> str:
        return CHECKS[self.name].serves

    @property
    def is_extra(self) -> bool:
        return self.name in EXTRAS


def examine() -> Iterator[CheckResult]:
    """The result of each check. After a crash, a new worker goes on with the next check."""
    passed: set[str | None] = {None}
    worker = None
    try:
        for name, check in CHECKS.items():
            if check.after not in passed:
                yield CheckResult(name, "skipped", f"it needs {check.after}")
                continue
            if worker is None or not worker.is_running:
                # Libraries print as they load.
                worker = Worker(_run, quiet=True)
            result = _result(worker, name)
            if result.state == "ok":
                passed.add(name)
            yield result
    finally:
        if worker:
            worker.close()


def _result(worker: Worker, name: str) -> CheckResult:
    try:
        result: CheckResult = worker.run(name, timeout=_SECONDS)
        return result
    except WorkerTimeoutError:
        return CheckResult(name, "broken", f"it did not answer in {_SECONDS} s; {_REINSTALL}")
    except WorkerLostError as error:
        return CheckResult(name, "broken", f"it crashed Python, with {error}; {_REINSTALL}")


def _run(name: str) -> CheckResult:
    check = CHECKS[name]
    try:
        return CheckResult(name, "ok", check.run())
    except NotDownloadedError as error:
        return CheckResult(name, "missing", str(error))
    except Exception as error:
        detail = " ".join(str(error).split())
        if not isinstance(error, InputError):
            detail = f"{detail[:300] or type(error).__name__}; {_REINSTALL}"
        is_missing = check.extra and not all(map(importlib.util.find_spec, EXTRAS[check.extra]))
        return CheckResult(name, "missing" if is_missing else "broken", detail)
