"""The live WebSocket, and the voices that it runs."""
