"""The phone inventory, the visemes, the syllables and the languages."""
