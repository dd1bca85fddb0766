"""Builds and evaluates the rig table."""
