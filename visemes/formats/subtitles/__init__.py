"""Reads subtitles, lays out a track's words as subtitles, and writes them. See docs/reference/subtitles.md."""
