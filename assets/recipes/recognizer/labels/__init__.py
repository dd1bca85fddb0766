"""Gives each frame its phone: from the text, from the kind of sound, or from the accurate recognizer."""
