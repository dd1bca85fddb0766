"""Turns a script into tokens, each with the pronunciations that the search may choose from."""
