"""What the training of the networks has in common."""
