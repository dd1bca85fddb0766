"""The hierarchy of a model's nodes or a capture's joints."""

from collections.abc import Iterable, Sequence


class Tree:
    """A root's parent is None or negative. A node in a loop of parents is left out of `order`."""

    def __init__(self, parents: Sequence[int | None]) -> None:
        self.parents = [None if parent is None or parent < 0 else int(parent) for parent in parents]
        self.children: list[list[int]] = [[] for _ in self.parents]
        self.depths = [0] * len(self.parents)
        # Parents come before their children.
        self.order: list[int] = []
        for node, parent in enumerate(self.parents):
            (self.order if parent is None else self.children[parent]).append(node)
        for node in self.order:
            self.order += self.children[node]
            for child in self.children[node]:
                self.depths[child] = self.depths[node] + 1

    def path(self, node: int) -> list[int]:
        """From the root down to the node."""
        nodes = [node]
        while self.depths[nodes[-1]] and (parent := self.parents[nodes[-1]]) is not None:
            nodes.append(parent)
        return nodes[::-1]

    def shared_path(self, nodes: Iterable[int]) -> list[int]:
        """The path from the root to the nodes' nearest common ancestor."""
        return [level[0] for level in zip(*map(self.path, nodes), strict=False) if len(set(level)) == 1]

    def below(self, node: int) -> list[int]:
        """The node's descendants, nearest first."""
        nodes = list(self.children[node])
        for descendant in nodes:
            nodes += self.children[descendant]
        return nodes
