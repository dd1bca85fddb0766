"""Draws a character through OpenGL. Call `context.open_context` before importing the other modules."""
