"""Classes in the forms that people and other tools read."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from indexer.errors import InputError
from indexer.text.words import phrase_of
from namenorm.files.escaping import json_line, printable, tsv_line
from namenorm.results import NameClass

_ROOTS_SHOWN = 3


def export(classes: Iterable[NameClass], form: str = "tsv") -> str:
    """Write classes as text.

    Args:
        classes: As `cluster` and `Index.classes` return them.
        form: `tsv`, `json`, `table`, `synonyms` (for Solr, Elasticsearch and OpenSearch) or `hotwords`.
    """
    if form not in _WRITERS:
        raise InputError(f"no export format {form!r}; choose from {', '.join(_WRITERS)}")
    return "".join(f"{line}\n" for line in _WRITERS[form](list(classes)))


def some_of(roots: Sequence[str]) -> str:
    """The names that a short form could stand for, as a phrase."""
    others = len(roots) - _ROOTS_SHOWN
    shown = [f"“{root}”" for root in roots[:_ROOTS_SHOWN]]
    return " or ".join([*shown, f"{others:,} more"] if others > 0 else shown)


def _tsv(classes: Sequence[NameClass]) -> Iterator[str]:
    return map(tsv_line, classes)


def _json(classes: Sequence[NameClass]) -> Iterator[str]:
    yield '{"format": "namenorm classes", "version": 1, "classes": ['
    for number, found in enumerate(classes, 1):
        entry = {"root": found.root, "count": found.count, "members": list(map(vars, found.members))}
        entry |= {"could_be": found.could_be} if found.could_be else {}
        yield json_line(entry) + "," * (number < len(classes))
    yield "]}"


def _table(classes: Sequence[NameClass]) -> Iterator[str]:
    width = max((len(found.root) for found in classes), default=0) + 4
    yield f"{'Root':<{width}}{'Total':>7}  Variants (count, link score)"
    for found in classes:
        variants = [
            f"{one.text} ({one.count}{'' if one.score is None else f', {one.score:.2f}'})"
            for one in found.members[1:]
        ]
        variants += [f"ambiguous: {some_of(found.could_be)}"] if found.could_be else []
        yield printable(f"{found.root:<{width}}{found.count:>7}  {'; '.join(variants)}".rstrip())


def _synonyms(classes: Sequence[NameClass]) -> Iterator[str]:
    """An entry of mere punctuation would analyse to nothing, and the whole file would be refused."""
    for found in classes:
        entries = [re.sub(r"[\\,=#]", r"\\\g<0>", printable(text)) for text in found if phrase_of(text)]
        if len(entries) > 1:
            yield ", ".join(entries)


def _hotwords(classes: Sequence[NameClass]) -> Iterator[str]:
    return (printable(found.root) for found in classes if phrase_of(found.root))


_WRITERS: dict[str, Callable[[Sequence[NameClass]], Iterator[str]]] = {
    "tsv": _tsv,
    "json": _json,
    "table": _table,
    "synonyms": _synonyms,
    "hotwords": _hotwords,
}
