"""Camera tracking: FreeD packets in, the real camera's pose and field of view out."""
