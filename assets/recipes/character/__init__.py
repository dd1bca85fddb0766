"""Builds the default character from MakeHuman's CC0 data. See docs/reference/characters.md."""
