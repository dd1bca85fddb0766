"""Turns the measurements and the detected errors into scores from 2 to 10."""
