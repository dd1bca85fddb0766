"""What lies on the other channels of a recording, at 16 kHz."""

import numpy as np

RATE = 16_000


def timecode(length):
    """Linear timecode at 25 frames a second: the level flips at each bit, and in the middle of each 1."""
    ones = np.random.default_rng(0).random(length // 8 + 1) < 0.3
    flips = np.column_stack([np.ones_like(ones), ones]).ravel()
    return 0.2 * (-1.0) ** flips.cumsum().repeat(4)[:length]


def music(length):
    """Struck chords that ring on, two a second."""
    time = np.arange(length) / RATE
    root = 220 * 2 ** (np.array([0, 5, 7, 3])[(2 * time).astype(int) % 4] / 12)
    partials = (np.sin(2 * np.pi * root * note * n * time) / n for note in (1, 1.26, 1.5) for n in (1, 2, 3))
    return 0.1 * np.exp(-3 * (time % 0.5)) * sum(partials)
