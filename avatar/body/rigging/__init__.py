"""Finds the humanoid bones of a character, measures its proportions, and maps poses to its nodes."""
