"""Reads requests within their limits, and forms the responses."""
