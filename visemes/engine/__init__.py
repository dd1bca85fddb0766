"""Calls the core for a live voice or a recording, and makes the model file that it reads."""
