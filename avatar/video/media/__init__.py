"""Reads backgrounds and sound, and encodes the video file."""
