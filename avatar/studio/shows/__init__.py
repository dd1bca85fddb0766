"""A show's settings, the show that is open, and the library of files that shows use."""
