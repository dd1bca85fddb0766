"""Tries everything that a command may need, for `avatar doctor`. It must load where the engine does not."""

from .examination import CheckResult, examine

__all__ = ["CheckResult", "examine"]
