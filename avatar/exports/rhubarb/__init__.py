"""Chooses drawn mouth shapes for 2D animation, and writes them in the formats of Rhubarb Lip Sync."""
