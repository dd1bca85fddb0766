"""Reads a model's files into one checked glTF document."""
