"""The motion that is generated: posture, breath, sway and beat gestures."""
