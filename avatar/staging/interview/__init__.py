"""Two people in one recording: who speaks when, each one's own sound, and when to cut to whom."""
