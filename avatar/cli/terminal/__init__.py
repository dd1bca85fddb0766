"""What the commands show in a terminal: messages, progress bars, level meters and summaries."""
