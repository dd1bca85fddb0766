"""Prepared lines and recordings, and the operator's place in their list."""
