"""A batch of texts as a tree, so that a beginning which several share is read once, and none is padded."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Tokens = Sequence[int]

_NO_PARENT = -1


class TokenTree:
    """The nodes are numbered as they come, so a parent precedes its children."""

    def __init__(self) -> None:
        self.tokens: list[int] = []
        self.parents: list[int] = []
        self.depths: list[int] = []
        self._nodes: dict[tuple[int, int], int] = {}

    def add(self, tokens: Tokens) -> list[int]:
        """The node of each token."""
        path = [_NO_PARENT]
        for depth, token in enumerate(tokens):
            if (path[-1], token) not in self._nodes:
                self._nodes[path[-1], token] = len(self.tokens)
                self.tokens.append(token)
                self.parents.append(path[-1])
                self.depths.append(depth)
            path.append(self._nodes[path[-1], token])
        return path[1:]

    def ancestry(self) -> NDArray[np.bool_]:
        """A row for each node, true at itself and at the nodes on the way to it."""
        rows = np.eye(len(self.tokens), dtype=np.bool_)
        for node, parent in enumerate(self.parents):
            if parent != _NO_PARENT:
                rows[node] |= rows[parent]
        return rows
