"""Tracks as keyed animation of one character, for engines and editors. See docs/reference/exports.md."""
