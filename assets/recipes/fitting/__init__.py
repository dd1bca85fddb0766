"""Fits everything that depends on the recognizers. With --validate, a part also measures on held-out speakers."""
