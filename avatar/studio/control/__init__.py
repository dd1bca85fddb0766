"""The operator's commands: their keys, buttons and OSC addresses, and the director that carries them out."""
