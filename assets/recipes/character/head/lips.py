"""Reworks MakeHuman's lips and mouth shapes for speech. Lengths are millimetres in face space."""

import numpy as np

from ..body.figure import Figure
from ..body.topology import loops_around
from ..geometry.maths import MM, Array, Y, Z, blob, ramp

CONTACT_LOOP = 1
VERMILION_LOOP = 7
# At rest the lips press into each other, so that a slightly open jaw still looks shut.
REST_OVERLAP = 1.45

# What each shape adds between the middles of the lips. The engine counts on these figures.
LIP_GAPS = {
    "jawOpen": 33.7, "mouthClose": -34.0, "mouthFunnel": 11.8, "mouthPucker": -3.1,
    "mouthShrugLower": -5.2, "mouthShrugUpper": 3.5, "mouthRollLower": -1.9, "mouthRollUpper": -1.2,
    "mouthLowerDownLeft": 2.0, "mouthLowerDownRight": 2.0, "mouthUpperUpLeft": 2.5, "mouthUpperUpRight": 2.5,
    "mouthPressLeft": -1.1, "mouthPressRight": -1.1, "mouthSmileLeft": -1.4, "mouthSmileRight": -1.4,
}  # fmt: skip


class Lips:
    """Where the lips are, and soft selections of them for sculpting."""

    def __init__(self, figure: Figure) -> None:
        self.points = figure.to_face(figure.cage.positions)
        self.loops = loops_around(figure.source, "mouth")
        x, y, z = self.points.T
        drop = -figure.cage.morphs["jawOpen"][:, 1]
        contact = np.flatnonzero(self.loops == CONTACT_LOOP)
        contact = contact[np.argsort(x[contact])]
        self.half_width = x[contact[-1]]
        on_lower = drop[contact] > drop[contact[-1]]
        self.upper_edge, self.lower_edge = contact[~on_lower], contact[on_lower]
        self.middles = [edge[np.argmin(abs(x[edge]))] for edge in (self.upper_edge, self.lower_edge)]
        self.centre = self.points[self.middles].mean(axis=0)
        self.height = y - np.interp(x, x[self.upper_edge], y[self.upper_edge])
        touching = (self.loops >= -1) & (self.loops <= 4)
        self.is_lower = np.where(touching, drop > drop[contact[-1]], self.height < 0)
        self.near = (self.loops < 99) * ramp(z, -15, 10)
        across = np.clip(1 - (x / (self.half_width + 1)) ** 2, 0, 1)
        self.upper = self.near * across * ~self.is_lower * ramp(self.height, 24, 3)
        self.lower = self.near * across * self.is_lower * ramp(self.height, -30, -6)

    def gap(self, points: Array) -> float:
        return float(points[self.middles[0], 1] - points[self.middles[1], 1])

    def parting(self) -> Array:
        """Offsets that open the middle by 1, and the corners not at all."""
        offsets = np.outer(0.35 * self.upper - 0.65 * self.lower, Y)
        return np.asarray(offsets / self.gap(offsets))

    def seal(self) -> Array:
        x, y, _ = self.points.T
        upper, lower = (np.interp(x, x[edge], y[edge]) for edge in (self.upper_edge, self.lower_edge))
        closing = (upper - lower + REST_OVERLAP) * ramp(abs(x), self.half_width + 4, self.half_width - 2)
        reach = self.near * ramp(abs(self.loops - CONTACT_LOOP), 7, 0)
        return np.outer(closing * reach * np.where(self.is_lower, 0.6, -0.4), Y)

    def corner_pinch(self) -> Array:
        """Offsets that press the lips together by 1 at the corners, which gape when the lips roll in."""
        corners = ramp(abs(self.points[:, 0]) / self.half_width, 0.5, 0.85) * ramp(abs(self.loops - CONTACT_LOOP), 6, 2)
        return np.outer(corners * np.where(self.is_lower, 0.5, -0.5), Y)

    def narrowing(self) -> Array:
        """Offsets that draw the corners in by 1, and forward round the teeth. The middle keeps its curve."""
        x = self.points[:, 0] / self.half_width
        inward = np.sign(x) * np.interp(abs(x), (0, 0.35, 0.7, 1, 1.15, 1.5, 2.6), (0, 0.24, 0.6, 1, 1.05, 0.8, 0))
        around = self.near * blob(self.height[:, None], 0, np.where(self.height > 0, 17, 24)[:, None])
        return np.column_stack([-inward * around, 0 * around, 0.45 * abs(inward) * around])

    def rounding(self) -> Array:
        """Offsets that lower the lower lip half way to the corners, which turns a pointed opening into an oval."""
        return np.outer(-2 * ramp(abs(self.points[:, 0]) / self.half_width, 0, 0.7) * self.lower, Y)

    def pursing(self) -> Array:
        """Offsets that thin the lips and press them together on either side of the middle, leaving a round hole."""
        flanks = ramp(abs(self.points[:, 0]) / self.half_width, 0.1, 0.6)
        thinning = np.clip(abs(self.height) / 7, 0, 1) * ramp(abs(self.height), 20, 8)
        return np.outer((self.lower - self.upper) * (flanks * (0.6 + thinning) + 0.5 * thinning), Y)

    def arching(self) -> Array:
        """Offsets that take the resting smile out, by raising the middle of both lips and lowering the corners."""
        x = abs(self.points[:, 0]) / self.half_width
        around = self.near * blob(self.height[:, None], 0, 14)
        return np.outer(np.interp(x, (0, 0.3, 0.6, 1, 1.3, 2.2), (0.45, 0.4, 0, -1, -0.8, 0)) * around, Y)


def sculpt_lips(figure: Figure) -> None:
    lips = Lips(figure)
    shapes = {name: offsets / MM for name, offsets in figure.cage.morphs.items()}
    # The source barely narrows the mouth, so from the front "oo" would look like rest.
    # The source's shapes leave lumps in the cheeks when several are mixed.
    cheeks = 0.5 * ramp(lips.loops, VERMILION_LOOP + 1, VERMILION_LOOP + 5)
    shapes |= {
        name: figure.cage.smoothed(shapes[name], 8, amount=cheeks) for name in shapes if name.startswith("mouth")
    }
    narrowing, rounding, arching = lips.narrowing(), lips.rounding(), lips.arching()
    shapes["mouthPucker"] = (
        shapes["mouthPucker"] * (0.7, 1, 0.65) + 7 * narrowing + 1.8 * arching + 1.0 * lips.pursing()
    )
    shapes["mouthFunnel"] = shapes["mouthFunnel"] * (0.7, 0.8, 0.55) + 4.5 * narrowing + 2.2 * rounding + 2 * arching
    # An opening jaw swings back, and in profile the lower lip would fall far behind the upper.
    pout = np.outer(lips.lower * ramp(lips.height, -22, -6), Z)
    shapes["mouthPucker"] += 1.5 * pout
    shapes["mouthFunnel"] += 4 * pout
    opening = 2.5 * rounding + 3.5 * arching + 4 * pout
    shapes["jawOpen"] += opening
    shapes["mouthClose"] -= opening
    # The lower lip has to get back under the upper teeth for f and v, and the upper one must stay in front of them.
    shapes["mouthRollLower"] += np.outer(lips.lower * ramp(lips.height, -20, -4), -2.5 * Z)
    shapes["mouthRollUpper"] *= 0.6
    for name in ("mouthRollLower", "mouthRollUpper"):
        shapes[name] += 0.7 * lips.corner_pinch()
    # A funnel turns the lips out, and their insides then hide some of the gap.
    hidden = {"mouthFunnel": 1.8}
    for name, true_gap in LIP_GAPS.items():
        gap = true_gap / figure.presenter.size
        if name in ("jawOpen", "mouthClose"):
            shapes[name] *= gap / lips.gap(shapes[name])
        else:
            shapes[name] += (gap + hidden.get(name, 0) - lips.gap(shapes[name])) * lips.parting()
    figure.cage.morphs = {name: offsets * MM for name, offsets in shapes.items()}
    figure.cage.positions += lips.seal() * MM
