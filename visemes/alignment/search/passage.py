"""Aligns one window of the recording with one passage of the script.

Before each word the graph has an optional pause and a way off the script. Off the script, any sound may be heard and
any words may be skipped.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ...phonetics.phones import SILENCE
from ...util.arrays import Floats
from ..script.tokens import Token, Variant
from .graph import GARBAGE, START, Arc, Graph

# Costs are in the units of the scores: log probability, summed over frames.
_PAUSE_COST = 4.0
_CROSSING_COST_AT_PHRASE, _CROSSING_COST = 15.0, 30.0
_SKIP_COST = 0.25
# The cost of saying an optional token that looks like a label or a direction, or of skipping one that looks like
# speech.
_UNEXPECTED_COST = 12.0


@dataclass(frozen=True, slots=True)
class Placed:
    """Token `index` as it was said. Phone `i` of `variant` lasts from frame `bounds[i]` to `bounds[i + 1]`.

    It `follows` if the speaker kept to the script since the word before.
    """

    index: int
    variant: Variant
    bounds: tuple[int, ...]
    follows: bool


def align_passage(
    scores: Floats,
    tokens: Sequence[Token],
    *,
    first_frame: int = 0,
    first_token: int = 0,
    departure_cost: float = 1.0,
    open_end: bool = False,
) -> list[Placed]:
    """`departure_cost` scales the cost of leaving the script. With `open_end`, the window or the passage goes on."""
    graph = Graph()
    openings: dict[int, tuple[int, Variant]] = {}
    reached, skipping, stops = START, list[Arc](), list[Arc]()
    before_optional: tuple[int, Token] | None = None
    for index, token in enumerate(tokens, first_token):
        if token.variants:
            if before_optional and (not token.optional or token.expected != before_optional[1].expected):
                reached, before_optional = _add_bypass(graph, reached, *before_optional), None
            if token.optional and not before_optional:
                before_optional = reached, token
            crossing = departure_cost * (_CROSSING_COST_AT_PHRASE if token.starts_phrase else _CROSSING_COST)
            ready, off = _add_gap(graph, reached, skipping, crossing, 0 if token.starts_phrase else _PAUSE_COST)
            skipping, ends = [(off, _SKIP_COST)], list[Arc]()
            for variant in token.variants:
                openings[len(graph)] = index, variant
                arc = ready, variant.cost
                for phone in variant.phones:
                    arc = graph.sound(phone, [arc]), 0.0
                ends.append(arc)
            reached = graph.junction(ends) if len(ends) > 1 else ends[0][0]
            if open_end:
                stops = [(graph.junction([*stops, (ready, 0.0), (reached, 0.0)]), 0.0)]
    if before_optional:
        reached = _add_bypass(graph, reached, *before_optional)
    ready, _ = _add_gap(graph, reached, skipping, departure_cost * _CROSSING_COST_AT_PHRASE, 0)
    graph.junction([*stops, (ready, 0.0)])

    nodes, sounds, bounds = (part.tolist() for part in graph.best_path(scores))
    placed, expected, left_script = [], _next_spoken(tokens, 0) + first_token, False
    for step, node in enumerate(nodes):
        left_script |= sounds[step] == GARBAGE
        if node in openings:
            index, variant = openings[node]
            own = tuple(first_frame + frame for frame in bounds[step : step + len(variant.phones) + 1])
            placed.append(Placed(index, variant, own, index <= expected and not left_script))
            expected, left_script = _next_spoken(tokens, index + 1 - first_token) + first_token, False
    return placed


def _add_gap(graph: Graph, reached: int, skipping: list[Arc], crossing: float, pause_cost: float) -> tuple[int, int]:
    """What may come between two words. Gives the nodes that end it on the script and off it."""
    pause = graph.sound(SILENCE, [(reached, pause_cost)])
    left = graph.junction([(reached, crossing), (pause, crossing), *skipping])
    off = graph.junction([(left, 0.0), (graph.sound(GARBAGE, [(left, 0.0)]), 0.0)])
    return graph.junction([(reached, 0.0), (pause, 0.0), (off, crossing)]), off


def _add_bypass(graph: Graph, after: int, before: int, first: Token) -> int:
    """A run of optional tokens is said whole or not at all."""
    said, unsaid = (0.0, _UNEXPECTED_COST) if first.expected else (_UNEXPECTED_COST, 0.0)
    return graph.junction([(after, said), (before, unsaid)])


def _next_spoken(tokens: Sequence[Token], start: int) -> int:
    """The next token that must be said."""
    required = (index for index in range(start, len(tokens)) if tokens[index].variants and not tokens[index].optional)
    return next(required, len(tokens))
