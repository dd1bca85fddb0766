"""The phone inventory, the visemes and the syllables."""
