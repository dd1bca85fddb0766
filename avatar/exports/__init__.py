"""A track as the files that other programs read. docs/reference/exports.md describes them."""

from .live_link import live_link_rows
from .rhubarb.files import to_rhubarb

__all__ = ["live_link_rows", "to_rhubarb"]
