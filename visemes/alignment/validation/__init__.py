"""Checks how well a script matches its recording, and reports where they differ."""
