"""Where the head and the eyes point, in the axes of visemes.HEAD_CURVES."""

from math import cos, radians, sin

from visemes import HEAD_CURVES, Frame

# As EYE_REACH_DEGREES in avatar/body/bones.py, which a live output should not have to load.
EYE_REACH = radians(24), radians(18)


def head(frame: Frame) -> tuple[float, float, float]:
    """Radians: yaw to the character's left, pitch down, and roll toward its right shoulder."""
    yaw, pitch, roll = (frame.weights[name] for name in HEAD_CURVES)
    return yaw, pitch, roll


def eye(frame: Frame, side: str, reach: tuple[float, float] = EYE_REACH) -> tuple[float, float]:
    """The Left or the Right eye's yaw and pitch."""
    weights = frame.weights
    outward = weights["eyeLookOut" + side] - weights["eyeLookIn" + side]
    downward = weights["eyeLookDown" + side] - weights["eyeLookUp" + side]
    return reach[0] * (outward if side == "Left" else -outward), reach[1] * downward


def quaternion(yaw: float, pitch: float, roll: float = 0.0) -> tuple[float, float, float, float]:
    """x y z w of a turn about Y, then about the turned X, then about the turned Z."""
    (cy, sy), (cp, sp), (cr, sr) = ((cos(angle / 2), sin(angle / 2)) for angle in (yaw, pitch, roll))
    return (
        cy * sp * cr + sy * cp * sr,
        sy * cp * cr - cy * sp * sr,
        cy * cp * sr - sy * sp * cr,
        cy * cp * cr + sy * sp * sr,
    )
