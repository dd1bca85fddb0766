"""SubRip and WebVTT: reading them, and laying a track's words out as captions."""
