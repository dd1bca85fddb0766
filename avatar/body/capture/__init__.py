"""Reads motion capture from BVH files, and retargets it to any humanoid."""
