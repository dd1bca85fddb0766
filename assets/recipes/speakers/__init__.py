"""Trains the speaker network. docs/speakers.md has the steps."""
