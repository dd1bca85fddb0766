"""Finds and names the sounds that were swapped, left out or added."""

from .accent import align_in_best_accent
from .detector import Detections, detect_errors

__all__ = ["Detections", "align_in_best_accent", "detect_errors"]
