"""Runs the stages from samples to frames, for a live voice or a recording."""
