"""Analyses a recording, aligns it with its text, and measures each phone."""
