"""JSON values with their places, which the standard parser does not keep."""

import json
import re
from dataclasses import dataclass, field

from indexer.formats.tables import heading

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_TOKEN = re.compile(rf'({_STRING})\s*:|{_STRING}|[\[\]{{}}]|[^\s,:"\[\]{{}}]+', re.DOTALL)


@dataclass(slots=True, eq=False)
class Node:
    start: int
    stop: int
    opening: str
    """Its first character, which tells its type."""
    key: str
    """Normalised as a heading. An item has that of its list."""
    parent: "Node | None"
    number: int
    """Its place among its parent's children."""
    children: list["Node"] = field(default_factory=list)


def strings(source: str, start: int, stop: int) -> list[Node]:
    """The string values in a stretch of JSON. The other values are reached through their parents."""
    found, key, keys = [], "", dict[str, str]()
    parent: Node | None = None
    for token in _TOKEN.finditer(source, start, stop):
        if written := token[1]:
            key = keys.get(written) or keys.setdefault(written, heading(json.loads(written, strict=False)))
        elif (opening := source[token.start()]) in "]}":
            if parent:
                parent.stop, parent = token.end(), parent.parent
        else:
            siblings = parent.children if parent else []
            own_key = parent.key if parent and parent.opening == "[" else key if parent else ""
            siblings.append(node := Node(*token.span(), opening, own_key, parent, len(siblings)))
            if opening in "[{":
                parent = node
            elif opening == '"':
                found.append(node)
    return found
