"""The fast network: its shape, its training and its export."""
