"""Reads emotions back from the ARKit curves that show them, for a rig that has one morph for each."""

from .signals import Signals, both_sides

# Every voice carries a trace of each emotion, which should not set off a morph that blocks blinking.
_TRACE = 0.1


def emotion_signals(signals: Signals) -> dict[str, int]:
    """Each is near 1 at intensity 1. They rest on shapes that speech leaves alone. Fear has the brows of sadness."""
    happy = signals.add(both_sides(cheekSquint=2.5, browDown=-1.2), bias=-_TRACE)
    angry = signals.add(both_sides(browDown=1.25) | {"browInnerUp": -0.8}, bias=-_TRACE)
    # Brows that rise for emphasis rise at both ends, and are not drawn together.
    knitted = signals.add(both_sides(browDown=20), bias=-0.5)
    sad = signals.add(both_sides(browOuterUp=-0.8) | {"browInnerUp": 1.3}, bias=-_TRACE, times=[knitted])
    return {"happy": happy, "sad": sad, "angry": angry}
