"""Finds, decodes and stores the recordings, and makes those that are scarce."""
