"""What the protocols have in common: UDP sockets, OSC bundles, and a queue for slow receivers."""
