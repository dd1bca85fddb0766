"""Fits all that depends on the recognizers. Each part prints its figure on speakers that it left out."""
