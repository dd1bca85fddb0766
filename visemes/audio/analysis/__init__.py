"""Streaming analysis of mono audio: framing, automatic gain control and voice activity detection."""
