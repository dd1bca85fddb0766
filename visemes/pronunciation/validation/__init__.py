"""Finds recordings that cannot be scored fairly: silent, noisy, clipped, cut off, or of another sentence."""
