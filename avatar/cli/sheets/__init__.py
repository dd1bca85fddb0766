"""Sheets of lines: a row for each recording. docs/pipeline.md describes them."""
