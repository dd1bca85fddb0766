"""Rebuilds the phone recognizer. docs/method/model-card.md has the steps."""
