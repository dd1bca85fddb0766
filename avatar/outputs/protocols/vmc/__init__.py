"""The Virtual Motion Capture protocol, for programs that draw a VRM model."""
