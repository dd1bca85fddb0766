"""A virtual presenter's studio: shows, commands, camera tracking, and the performance that pages draw."""

from .tracking.freed import FreeD

__all__ = ["FreeD"]
