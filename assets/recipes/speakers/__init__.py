"""Trains the speaker network. docs/reference/transcription.md has the steps."""
