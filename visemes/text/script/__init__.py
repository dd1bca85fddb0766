"""Separates what is said in a script from its markup, speakers' labels and stage directions."""

from .words import ScriptWord, script_words

__all__ = ["ScriptWord", "script_words"]
