"""A batch of texts as a tree, so that a beginning which several share is read once, and none is padded."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Tokens = Sequence[int]
Step = tuple[int, int]
"""A node, and the token that follows it."""

_NO_PARENT = -1


class TokenTree:
    """The nodes are numbered as they come, so a parent precedes its children."""

    def __init__(self) -> None:
        self.tokens: list[int] = []
        self._parents: list[int] = []
        self.depths: list[int] = []
        self._nodes: dict[Step, int] = {}

    def add(self, tokens: Tokens) -> set[Step]:
        """The steps through a text. Nothing follows its last token, so that needs no node."""
        path = [_NO_PARENT]
        for depth, token in enumerate(tokens[:-1]):
            if (path[-1], token) not in self._nodes:
                self._nodes[path[-1], token] = len(self.tokens)
                self.tokens.append(token)
                self._parents.append(path[-1])
                self.depths.append(depth)
            path.append(self._nodes[path[-1], token])
        return set(zip(path[1:], tokens[1:], strict=True))

    def ancestry(self) -> NDArray[np.bool_]:
        """A row for each node, true at itself and at the nodes on the way to it."""
        rows = np.eye(len(self.tokens), dtype=np.bool_)
        for node, parent in enumerate(self._parents):
            if parent != _NO_PARENT:
                rows[node] |= rows[parent]
        return rows
