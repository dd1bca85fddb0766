"""Hair: an opaque mass, under blended cards of fine strands. Lengths are millimetres of face space."""
