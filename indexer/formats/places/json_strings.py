"""Speech that stands in JSON. The strings at each path are one strand, whoever wrote the file."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from indexer.formats.json_cues import ALTERNATIVES_KEYS, SPEECH_KEYS
from indexer.formats.places.json_merging import merged
from indexer.formats.places.json_tree import Node, strings
from indexer.formats.places.lines import MARKUP, markup_meaning
from indexer.formats.places.mapped import Mapped, decoded
from indexer.formats.places.strands import Field, Strand, Syntax, are_single_words
from indexer.formats.source import Source

_CODE = re.compile(rf"\\u[dD][89abAB]..\\u....|\\u....|\\.|{MARKUP}")
_ESCAPED_LETTER = re.compile(r"\\u(?!00[0-7])")
_NO_REPEAT = re.compile("translat|metadata|config")
_SELF_SPACED_SHARE = 0.25


def in_json(source: Source) -> list[Strand]:
    text = source.text
    is_ascii = text.isascii() and bool(_ESCAPED_LETTER.search(text))
    syntax = Syntax(lambda new: json.dumps(new, ensure_ascii=is_ascii)[1:-1])
    paths: dict[tuple[object, ...], list[tuple[Node, Node | None]]] = defaultdict(list)
    for node in _strings(source):
        if node.key in SPEECH_KEYS and not _is_other_text(node):
            path, item = _path_and_item(node)
            paths[path].append((node, item))
    return [_strand(text, found, syntax) for path, found in paths.items() if not _NO_REPEAT.search(str(path))]


def _strings(source: Source) -> Iterator[Node]:
    if source.document is not None:
        yield from strings(source.text, *source.json_span)
        return
    position, stop = source.json_span
    decoder = json.JSONDecoder(strict=False)
    while (start := source.text.find("{", position, stop)) >= 0:
        try:
            position = decoder.raw_decode(source.text, start)[1]
        except (ValueError, RecursionError):  # a spoiled record, which the reader has reported
            position = source.text.find("\n", start) + 1 or stop
        else:
            yield from strings(source.text, start, position)


def _is_other_text(node: Node) -> bool:
    """Such as a reference beside the recogniser's text, or an object inside a record that has its own."""
    holder = record = node.parent
    while record and record.parent and record.parent.opening == "{":
        record = record.parent
    if not (holder and record and holder.opening == record.opening == "{"):
        return False
    if record is holder:
        return node.key == "text" and any(child.key == "predtext" for child in holder.children)
    is_outermost = not (record.parent and record.parent.parent)
    return is_outermost and any(
        child.key in SPEECH_KEYS and child.opening == '"' for child in record.children
    )


def _path_and_item(node: Node) -> tuple[tuple[object, ...], Node | None]:
    """The item is the member of a list that the string is part of, with its times."""
    path: list[object] = []
    item = None
    while parent := node.parent:
        is_tuple = parent.opening == "[" and node.opening == '"' and parent.children[-1].opening != '"'
        if parent.opening == "[" and not (is_tuple or parent.key in ALTERNATIVES_KEYS):
            item = item or node
        path.append(
            node.key if parent.opening == "{" else node.number if parent.key in ALTERNATIVES_KEYS else None
        )
        node = parent
    return (*path, None), item


def _strand(source: str, found: list[tuple[Node, Node | None]], syntax: Syntax) -> Strand:
    contents = [Mapped(decoded(source, node.start + 1, node.stop - 1, _CODE, _meaning)) for node, _ in found]
    items = [item for _, item in found if item]
    if len(items) < len(found) or not are_single_words(contents):
        return Strand([Field(content, syntax) for content in contents])
    have_spaces = sum(one.text != one.text.strip() for one in contents) >= _SELF_SPACED_SHARE * len(contents)
    fields = [
        Field(content, syntax, runs_on=have_spaces and number > 0 and item.parent is items[number - 1].parent)
        for number, (content, item) in enumerate(zip(contents, items, strict=True))
    ]
    return Strand(fields, partial(merged, source, items))


def _meaning(code: str) -> str:
    return str(json.loads(f'"{code}"')) if code[0] == "\\" else markup_meaning(code)
