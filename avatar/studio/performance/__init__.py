"""The performance: each character's voice, face and body, and the shot, computed once for all who watch."""
