"""The options that commands share. Each module adds a group of options to a parser, and reads their values."""
