"""Where a character looks, and how it listens to another."""
