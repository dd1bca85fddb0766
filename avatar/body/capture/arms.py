"""Adds what motion captures often lack in the arms. Each limb keeps its direction, and each hand its rotation."""

import numpy as np
from numpy.typing import NDArray

from ..bones import INDEX
from ..quaternions import IDENTITY, Array, X, Z, about, angle, inverse, multiply, rotate, twist

# In degrees. The roll is corrected in full between the middle two values, and not at all outside the outer two. A
# smaller error does not show, and a larger one means that the elbow was not animated as a hinge.
_HINGE_ROLLS = (4, 8, 50, 80)
# The correction fades in as the sine of the elbow's mean bend rises between these values.
_BENT = (0.1, 0.2)
# Degrees that a shoulder rises and rolls back, from an arm just below level to one that is straight up.
_LIFT, _ROLL = 30, 25
_LOWEST_LIFTING = -0.25


def elbow_roll(turns: dict[str, Array], side: str) -> Array:
    """Rolls the upper arm so that its elbow bends forward. A straight arm at rest does not show where its hinge is."""
    if not {side + "UpperArm", side + "LowerArm"} <= turns.keys():
        return IDENTITY
    elbow = multiply(inverse(turns[side + "UpperArm"]), turns[side + "LowerArm"])
    _, up, front = rotate(elbow, X if side == "left" else -X).mean(axis=0)
    roll = np.degrees(np.arctan2(up, front))
    return about(
        X, -roll * np.interp(abs(roll), _HINGE_ROLLS, (0, 1, 1, 0)) * np.interp(np.hypot(up, front), _BENT, (0, 1))
    )


def share_twist(rotations: NDArray[np.float32], side: str) -> None:
    """Splits the forearm's twist between the elbow and the wrist, since twisting only one joint pinches the skin."""
    elbow, wrist = (rotations[:, INDEX[side + part]] for part in ("LowerArm", "Hand"))
    at_elbow, at_wrist = (np.unwrap(twist(joint.astype(float), X), period=360) for joint in (elbow, wrist))
    excess = at_wrist - at_elbow
    excess -= 360 * np.round(np.median(excess) / 360)
    shift = about(X, np.clip(excess, -180, 180) / 2)
    elbow[:], wrist[:] = multiply(elbow.astype(float), shift), multiply(inverse(shift), wrist.astype(float))


def lift_shoulder(rotations: NDArray[np.float32], side: str) -> None:
    """If the capture never moves the shoulder, this makes it rise with the arm."""
    shoulder, arm = (rotations[:, INDEX[side + part]] for part in ("Shoulder", "UpperArm"))
    still, out = shoulder[0].astype(float), 1 if side == "left" else -1
    if angle(multiply(inverse(still), shoulder.astype(float))).max() > 1:
        return
    whole = multiply(still, arm.astype(float))
    raised = np.interp(rotate(whole, out * X)[:, 1], (_LOWEST_LIFTING, 1), (0, 1)) ** 1.5
    lifted = multiply(about(Z, out * _LIFT * raised), about(X, -_ROLL * raised), still)
    shoulder[:], arm[:] = lifted, multiply(inverse(lifted), whole)
