"""Mixes several channels down to the one that has the voice."""
