"""Reading and writing files: atomic writes, text encodings, JSON, and the header of our own formats."""
