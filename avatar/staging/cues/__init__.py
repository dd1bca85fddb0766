"""Cues, which change a character or the shot at a given time or word, and the files that list them."""
