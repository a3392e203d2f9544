"""Cluster a list of names, or a column of a table."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Any

from indexer.errors import InputError
from indexer.progress import log
from indexer.text.words import phrase_of
from namenorm.classes.clustering import Clusterer
from namenorm.classes.decisions import Decisions
from namenorm.classes.groups import Linkage
from namenorm.classes.list_links import ListLinks
from namenorm.classes.methods import method_named
from namenorm.classes.name_list import NameList
from namenorm.classes.reasons import comparison
from namenorm.files.exports import some_of
from namenorm.files.paths import check_output
from namenorm.files.queries import query_text
from namenorm.files.tables import read_table
from namenorm.models.model import Model, load_model
from namenorm.results import Comparison, NameClass

_AMBIGUOUS_SHOWN = 10


def cluster(
    names: Iterable[str] | Mapping[str, int],
    *,
    method: str = "default",
    model: Model | str | PathLike[str] | None = None,
    linkage: Linkage | None = None,
    threshold: float | None = None,
    examples: Iterable[Iterable[str]] = (),
    decisions: str | PathLike[str] | None = None,
) -> list[NameClass]:
    """Group names into classes: the most frequent first, each led by its root.

    Full names are compared part by part. An ambiguous short form is left in a class of its own, with
    `could_be` set.

    Args:
        names: The names, or a mapping from each to its count.
        method: `default`, one of Raghavan and Allan's methods, `edit-N` or `soundex`.
        model: The model that proposes links, and scores them if it can. By default it is the method's
            own.
        linkage: `average` or `single`. By default it is the method's own.
        threshold: The least link score. By default it is the model's own.
        examples: Pairs or classes of spellings, for the `simple-aligned` and `supervised` methods.
        decisions: A file of the user's decisions, which overrule the method.
    """
    made = Decisions.of_file(decisions)
    clusterer = clusterer_for(method, model, linkage, threshold, examples)
    return ListLinks(NameList(names), clusterer).classes(made, threshold)


def cluster_table(
    table: str | PathLike[str],
    column: str | None = None,
    *,
    output: str | PathLike[str] | None = None,
    encoding: str | None = None,
    **settings: Any,
) -> list[list[str]]:
    """Cluster a column of a table, and return all its rows with each name's root in a new last column.

    Args:
        table: A CSV, TSV or `.xlsx` file. It is never changed.
        column: The heading of the column of names. It may be left out if there is only one.
        output: A file to write the rows to, in the table's own format and encoding.
        encoding: The table's encoding. By default it is detected.
        settings: As for `cluster`.
    """
    read = read_table(Path(table), column, encoding)
    roots = roots_of(cluster(read.names, **settings))
    if output is not None:
        check_output(Path(output), [table, settings.get("decisions")])
        read.save(roots, Path(output))
    return read.rows_with(roots)


def compare(
    first: str, second: str, names: Iterable[str] | Mapping[str, int] = (), **settings: Any
) -> Comparison:
    """Say why `cluster` puts two names in one class, or keeps them apart.

    Args:
        first: A name.
        second: Another.
        names: The list that they are in, which may make a short form ambiguous. They are added if need be.
        settings: As for `cluster`.
    """
    decisions, counts = Decisions.of_file(settings.pop("decisions", None)), Counter(names)
    listed = NameList({first: 1, second: 1, **counts})
    for name in (first, second):
        query_text(name)
    return comparison(first, second, ListLinks(listed, clusterer_for(**settings)), decisions)


def roots_of(classes: Iterable[NameClass]) -> dict[str, str]:
    """By spelling. A column of roots cannot show that a short form is ambiguous, so this warns of it."""
    classes = list(classes)
    warn_of_ambiguous(classes)
    return {spelling: found.root for found in classes for spelling in found}


def warn_of_ambiguous(classes: Iterable[NameClass]) -> None:
    ambiguous = [found for found in classes if found.could_be]
    for found in ambiguous[:_AMBIGUOUS_SHOWN]:
        log.warning(
            "“%s” is ambiguous, and is left alone: it could be %s", found.root, some_of(found.could_be)
        )
    if len(ambiguous) > _AMBIGUOUS_SHOWN:
        log.warning(
            "%d more names are ambiguous; --format table marks them all", len(ambiguous) - _AMBIGUOUS_SHOWN
        )


def clusterer_for(
    method: str = "default",
    model: Model | str | PathLike[str] | None = None,
    linkage: Linkage | None = None,
    threshold: float | None = None,
    examples: Iterable[Iterable[str]] = (),
) -> Clusterer:
    """Check the user's settings, and make a clusterer of them."""
    chosen = method_named(method)
    pairs = [pair for members in examples for pair in pairwise(map(phrase_of, members))]
    if chosen.examples and not pairs:
        raise InputError(f"the method {method} needs examples; give {chosen.examples} with --examples")
    if pairs and not chosen.examples:
        raise InputError(
            f"the method {method} takes no examples; train a model on them and give it with --model"
        )
    if linkage not in (None, "average", "single"):
        raise InputError(f"no linkage {linkage!r}; choose average or single")
    return Clusterer(chosen, load_model(model) if model else None, linkage, threshold, pairs)
