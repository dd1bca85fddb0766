"""Decides which morphs show each viseme, shape and emotion."""
