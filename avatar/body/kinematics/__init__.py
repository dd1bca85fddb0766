"""Inverse kinematics: the turns that put a hand or a foot at a place, on one character's build."""
