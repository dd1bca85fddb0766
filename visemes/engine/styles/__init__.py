"""Emotional styles over a whole recording: calibration, timed changes, and estimation from Whisper's encoder."""
