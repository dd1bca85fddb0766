"""Matches a model's morphs to visemes, shapes and emotions, by their names or by a mapping file."""
