"""VRChat's face and eye tracking over OSC."""

from .output import VrchatOutput

__all__ = ["VrchatOutput"]
