"""The work that routes hand to worker processes."""
