"""Turns the stored recordings into an endless variety of training scenes."""
