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
        self._cage = figure.cage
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
        corners = ramp(abs(self.points[:, 0]) / self.half_width, 0.35, 0.8) * ramp(abs(self.loops - CONTACT_LOOP), 6, 2)
        return np.outer(corners * np.where(self.is_lower, 0.5, -0.5), Y)

    def narrowing(self) -> Array:
        """Offsets that draw the corners in by 1, and forward round the teeth. The middle keeps its curve."""
        x = self.points[:, 0] / self.half_width
        inward = np.sign(x) * np.interp(abs(x), (0, 0.35, 0.7, 1, 1.15, 1.5, 2.6), (0, 0.24, 0.6, 1, 1.05, 0.8, 0))
        around = self.near * blob(self.height[:, None], 0, np.where(self.height > 0, 17, 24)[:, None])
        return np.column_stack([-inward * around, 0 * around, 0.45 * abs(inward) * around])

    def edges(self, offsets: Array) -> tuple[Array, Array]:
        """How far offsets raise the edge of the upper lip and that of the lower, at each vertex's place across."""
        x = self.points[:, 0]
        upper, lower = (np.interp(x, x[edge], offsets[edge, 1]) for edge in (self.upper_edge, self.lower_edge))
        return upper, lower

    def outline(self, middle: float, corner: float, fullness: float) -> Array:
        """An edge's rise at each vertex's place across. A `fullness` of 0.5 is an ellipse, and 1 a parabola."""
        across = np.clip(1 - (self.points[:, 0] / self.half_width) ** 2, 0, 1)
        return np.asarray(corner + (middle - corner) * across**fullness * ramp(across, -0.12, 0.3))

    def redrawn(self, offsets: Array, upper: Array, lower: Array) -> Array:
        """Offsets like these, whose edges rise as given. The flesh round the lips takes up the difference."""
        had_upper, had_lower = self.edges(offsets)
        past_corner = abs(self.points[:, 0]) - self.half_width
        reach = self.near * ramp(past_corner, 22, 0) * ramp(self.height, 27, 2) * ramp(self.height, -36, -5)
        change = np.where(self.is_lower, lower - had_lower, upper - had_upper)
        # Away from the edges, a sharp turn at the corner would show as a crease.
        change = self._cage.smoothed(change, 6, amount=0.5 * ramp(abs(self.loops - CONTACT_LOOP), 1, 5))
        return np.asarray(offsets + np.outer(change * reach, Y))

    def pursing(self) -> Array:
        """Offsets that thin the lips and press them together on either side of the middle, leaving a round hole."""
        flanks = ramp(abs(self.points[:, 0]) / self.half_width, 0.1, 0.6)
        thinning = np.clip(abs(self.height) / 7, 0, 1) * ramp(abs(self.height), 20, 8)
        return np.outer((self.lower - self.upper) * (flanks * (0.6 + thinning) + 0.5 * thinning), Y)


def sculpt_lips(figure: Figure) -> None:
    lips = Lips(figure)
    shapes = {name: offsets / MM for name, offsets in figure.cage.morphs.items()}
    # The source's shapes leave lumps in the cheeks when several are mixed.
    cheeks = 0.5 * ramp(lips.loops, VERMILION_LOOP + 1, VERMILION_LOOP + 5)
    shapes |= {
        name: figure.cage.smoothed(shapes[name], 8, amount=cheeks) for name in shapes if name.startswith("mouth")
    }
    # The source barely narrows the mouth, so from the front "oo" would look like rest.
    narrowing = lips.narrowing()
    # An opening jaw swings back, and in profile the lower lip would fall far behind the upper.
    pout = np.outer(lips.lower * ramp(lips.height, -22, -6), Z)
    pucker = shapes["mouthPucker"] * (0.7, 1, 0.65) + 0.17 * lips.half_width * narrowing + 1.5 * pout
    shapes["mouthPucker"] = (
        lips.redrawn(pucker, lips.outline(-0.3, -1.5, 2), lips.outline(0.6, -1.5, 1)) + lips.pursing()
    )
    funnel = shapes["mouthFunnel"] * (0.7, 0.6, 0.55) + 0.125 * lips.half_width * narrowing + 4 * pout
    shapes["mouthFunnel"] = lips.redrawn(funnel, lips.outline(6.5, -1.5, 0.8), lips.outline(-7, -1.5, 0.7))
    upper, lower = lips.outline(1.7, -11.5, 0.6), lips.outline(-32, -11.5, 0.65)
    shapes["jawOpen"] = lips.redrawn(shapes["jawOpen"] + 4 * pout + 1.5 * narrowing, upper, lower)
    seam = lips.outline(-10, -10.5, 1)
    shapes["mouthClose"] = lips.redrawn(shapes["mouthClose"] - 4 * pout - 1.5 * narrowing, seam - upper, seam - lower)
    _redraw_pair(lips, shapes, "mouthSmile", lips.outline(2.4, 10.5, 0.9), lips.outline(3.2, 10.5, 0.7))
    _redraw_pair(lips, shapes, "mouthUpperUp", lips.outline(5, 0.3, 0.65), lips.outline(0, 0.3, 1))
    _redraw_pair(lips, shapes, "mouthLowerDown", lips.outline(0, -1.2, 1), lips.outline(-4, -1.2, 0.7))
    # The lower lip has to get back under the upper teeth for f and v, and the upper one must stay in front of them.
    tucked = shapes["mouthRollLower"] + np.outer(lips.lower * ramp(lips.height, -20, -4), -3 * Z)
    shapes["mouthRollLower"] = lips.redrawn(tucked, lips.outline(0, -0.8, 1), lips.outline(0.6, -0.8, 0.5))
    shapes["mouthRollUpper"] *= 0.6
    for name in ("mouthRollLower", "mouthRollUpper"):
        shapes[name] += 1.2 * lips.corner_pinch()
    # A funnel turns the lips out, and their insides then hide some of the gap. So does a lip that rolls in.
    hidden = {"mouthFunnel": 1.8, "mouthRollLower": 1.0, "mouthSmileLeft": 0.6, "mouthSmileRight": 0.6}
    for name, true_gap in LIP_GAPS.items():
        gap = true_gap / figure.presenter.size
        if name in ("jawOpen", "mouthClose"):
            shapes[name] *= gap / lips.gap(shapes[name])
        else:
            shapes[name] += (gap + hidden.get(name, 0) - lips.gap(shapes[name])) * lips.parting()
    figure.cage.morphs = {name: offsets * MM for name, offsets in shapes.items()}
    figure.cage.positions += lips.seal() * MM


def _redraw_pair(lips: Lips, shapes: dict[str, Array], name: str, upper: Array, lower: Array) -> None:
    both = shapes[f"{name}Left"] + shapes[f"{name}Right"]
    change, on_left = lips.redrawn(both, upper, lower) - both, ramp(lips.points[:, :1], -14, 14)
    shapes[f"{name}Left"] += on_left * change
    shapes[f"{name}Right"] += (1 - on_left) * change
