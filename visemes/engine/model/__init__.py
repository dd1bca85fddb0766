"""The model file, and the model that the core loads from it."""
