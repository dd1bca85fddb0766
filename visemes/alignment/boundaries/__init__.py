"""Refines the phone boundaries that the search found."""
