"""How the server is reached: its listening socket, its certificate, and who is allowed in."""
