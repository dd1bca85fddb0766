"""What the engine gives: curves, frames and tracks."""
