"""The engine's clock. Every other size is derived from these."""

SAMPLE_RATE = 16_000
FPS = 100
HOP = SAMPLE_RATE // FPS

# The recognizer runs once a step.
STEP_FRAMES = 2
STEP = STEP_FRAMES * HOP

# Viewers begin to notice sound that leads the picture by about 45 ms (ITU-R BT.1359).
DEFAULT_DELAY = 0.04
MAX_DELAY = 0.2

# Of a recording that is analysed whole, and so of a track. A live stream has no limit.
MAX_HOURS = 6
MAX_SECONDS = 3600 * MAX_HOURS
