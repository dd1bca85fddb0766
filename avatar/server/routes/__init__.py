"""The HTTP routes, as one Flask blueprint for each subject."""
