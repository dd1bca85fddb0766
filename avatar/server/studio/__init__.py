"""The studio's WebSocket and its broadcast to viewers."""
