"""The key poses of each motion. One-armed motions are posed for the left arm, and mirrored where needed."""

from avatar.body.procedural.posing import (
    OPEN_HAND,
    RELAXED_HAND,
    Turns,
    arm,
    both,
    hand,
    hips_offset,
    legs,
    mirrored,
    turn,
)

from .inbetweens import Key

SPREAD_HAND = hand((-1, 1, 3, 4), spread=9, thumb=((0.62, -0.16, 0.76), (0.66, -0.06, 0.75), (0.6, 0.04, 0.8)))
POINTING_HAND = hand((0, 68, 76, 80), spread=1, thumb=((0.7, -0.56, 0.44), (0.78, -0.62, -0.02), (0.6, -0.6, -0.52)))
FLAT_HAND = hand((7, 9, 11, 13), spread=-2, thumb=((0.82, -0.34, 0.46), (0.95, -0.24, 0.2), (0.98, -0.16, 0.06)))


def chest(*, pitch: float = 0, yaw: float = 0, roll: float = 0) -> Turns:
    return dict.fromkeys(("chest", "upperChest"), turn(pitch=pitch / 2, yaw=yaw / 2, roll=roll / 2))


def head(*, pitch: float = 0, yaw: float = 0, roll: float = 0) -> Turns:
    shares = {"neck": 0.4, "head": 0.6}
    return {bone: turn(pitch=pitch * part, yaw=yaw * part, roll=roll * part) for bone, part in shares.items()}


def weight(time: float, sideways: float) -> Key:
    turns = legs(pelvis=turn(roll=sideways), sideways=sideways) | {"spine": turn(roll=-0.6 * sideways)}
    return Key(time, turns, hips_offset(sideways=sideways))


def flipped(keys: list[Key]) -> list[Key]:
    return [Key(time, mirrored(turns), None if offset is None else offset * (-1, 1, 1)) for time, turns, offset in keys]


# The arm draws back a little before it rises.
WIND_UP = arm((0.21, -1, -0.09), (0.18, -1, 0.2), palm=-18, flex=7, shrug=-1) | RELAXED_HAND
# It swings past its place, and settles.
SETTLING = arm((0.21, -1, -0.07), (0.18, -1, 0.17), palm=-14, flex=2, tilt=-3) | RELAXED_HAND


def wave() -> list[Key]:
    def swing(out: float) -> Turns:
        upper, fore = (0.64 - 0.03 * out, -0.66, 0.44), (0.3 + 0.24 * out, 1, 0.36)
        return arm(upper, fore, palm=-62, flex=-12, tilt=-13 * out, shrug=7) | SPREAD_HAND

    swings = (-0.6, 1, -0.9, 1, -0.8, 0.6)
    return [
        Key(0.14, WIND_UP | chest(roll=-0.6) | head()),
        Key(0.42, arm((0.36, -0.9, 0.26), (0.12, 0.1, 1), palm=-40, flex=16, shrug=2) | RELAXED_HAND),
        *(Key(0.72 + 0.25 * at, swing(out)) for at, out in enumerate(swings)),
        Key(0.75, chest(roll=0.6, yaw=-2, pitch=-1.5) | head(roll=-5, yaw=2, pitch=-1)),
        Key(1.9, chest(roll=0.4, yaw=-1.5, pitch=-1) | head(roll=-4, yaw=1.5, pitch=1.5)),
        weight(0.8, -1.1),
        weight(2.0, -1.3),
        Key(2.4, arm((0.34, -0.92, 0.2), (0.16, 0.05, 1), palm=-35, flex=-6, shrug=2) | OPEN_HAND),
        Key(2.9, SETTLING),
        Key(3.2, {}),
    ]


def point() -> list[Key]:
    def aim(reach: float) -> Turns:
        # The elbow stays near the body, so that the finger is within a medium shot.
        upper, fore = (0.2 + 0.22 * reach, -1, 0.2), (1, 0.56 - 0.08 * reach, 0.8 - 0.3 * reach)
        return arm(upper, fore, palm=-6, flex=-14, tilt=-16, shrug=4 * reach) | POINTING_HAND

    return [
        Key(0.14, WIND_UP | chest(yaw=-1.5)),
        Key(0.46, arm((0.28, -1, 0.14), (0.3, 0.3, 1), palm=0, flex=14, shrug=1) | RELAXED_HAND),
        Key(0.8, aim(1.2)),
        Key(1.05, aim(0.95)),
        Key(2.0, aim(0.85)),
        # The head leads the hand, and is back with the viewer while the hand still points.
        Key(0.1, head()),
        Key(0.6, head(yaw=22)),
        Key(1.25, head(yaw=20)),
        Key(1.75, head(yaw=-8, roll=-1)),
        Key(2.1, head(yaw=-7)),
        Key(0.85, chest(yaw=10, roll=-2.4)),
        Key(2.0, chest(yaw=8, roll=-2.2)),
        weight(0.9, 1.3),
        weight(2.0, 1.4),
        Key(2.45, arm((0.29, -1, 0.08), (0.5, -0.25, 1), palm=-4, flex=-4) | RELAXED_HAND),
        Key(2.9, SETTLING),
        Key(3.2, {}),
    ]


def shrug() -> list[Key]:
    def raised(much: float) -> Turns:
        fore = (0.52 * much, 0.16 * much, 1)
        return arm((0.2, -1, 0.02), fore, palm=76, flex=-20 * much, tilt=-6, shrug=19 * much, reach=3) | SPREAD_HAND

    left = [
        Key(0.14, WIND_UP),
        Key(0.58, raised(1.05)),
        Key(0.8, raised(0.97)),
        Key(1.15, raised(0.94)),
        Key(1.5, arm((0.2, -1, 0), (0.4, -0.45, 1), palm=42, flex=-6, shrug=-1.5) | OPEN_HAND),
        Key(1.95, SETTLING),
    ]
    return [
        *left,
        # Arms that move as one look like a machine's.
        *(key._replace(time=key.time + 0.035) for key in flipped(left)),
        Key(0.14, chest(pitch=1) | head(pitch=1)),
        Key(0.6, chest(pitch=-2.5, roll=-1.5) | head(roll=9, pitch=1, yaw=-3)),
        Key(1.2, chest(pitch=-2, roll=-1.5) | head(roll=10, pitch=2, yaw=-4)),
        Key(1.65, chest(pitch=1.2) | head(roll=1.5)),
        Key(2.25, {}),
    ]


def nod() -> list[Key]:
    pitches = {0.14: -3.5, 0.38: 15, 0.62: -1, 0.84: 9, 1.12: -1}
    keys = [Key(time, head(pitch=pitch)) for time, pitch in pitches.items()]
    return [*keys, Key(0.44, chest(pitch=1.8)), Key(0.9, chest(pitch=1.2)), Key(1.35, {})]


def bow() -> list[Key]:
    def bent(time: float, much: float) -> Key:
        # The hips go back to keep the weight over the feet, and the arms hang beside the thighs.
        back = 4.5 * much
        turns = legs(pelvis=turn(pitch=17 * much), back=back) | {"spine": turn(pitch=9 * much)} | chest(pitch=9 * much)
        arms = arm((0.2, -1, 0.36 * much - 0.04), (0.15, -1, 0.25 + 0.5 * much), palm=-16, flex=3) | FLAT_HAND
        return Key(time, turns | both(arms), hips_offset(back=back))

    return [
        bent(0.25, -0.06),
        bent(1.0, 1),
        bent(1.45, 0.97),
        bent(2.3, -0.04),
        Key(0.28, head(pitch=-2)),
        Key(1.05, head(pitch=12)),
        Key(1.6, head(pitch=12)),
        Key(2.4, head(pitch=-1)),
        Key(2.7, {}),
    ]


# The names give the viewer's left and right.
KEYS = {
    "wave": flipped(wave()),
    "point-left": flipped(point()),
    "point-right": point(),
    "shrug": shrug(),
    "nod": nod(),
    "bow": bow(),
}
