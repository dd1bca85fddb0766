"""The `avatar` command.

Each command is a module in `commands`. Only the chosen one is imported.
"""

from .main import main

__all__ = ["main"]
