"""Tracks as keyed animation of one character, for engines and editors. docs/exports.md describes the files."""
