"""Rebuild a shipped model: python -m recipes speech"""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import click

from indexer.progress import Progress
from namenorm.cli.console import progress
from namenorm.models.classifier import Classifier
from namenorm.models.model import SHIPPED, Model
from namenorm.opinion.weights import Weights
from namenorm.resolving.linker import Linker
from namenorm.resolving.notes.weigher import Weigher
from namenorm.resolving.resolver import Resolver
from recipes import (
    full_names,
    generative,
    linker,
    mishearing,
    notes,
    resolver,
    second_opinion,
    speech,
    spelling,
    suspicion,
    transliterators,
)

_RECIPES: dict[str, Callable[[Path, Progress], Model | Weights]] = {
    "speech": speech.build,
    "second-opinion": second_opinion.build,
    "spelling": spelling.build,
    "full-names": full_names.build,
    "misspellings": generative.misspellings,
    "combined": generative.combined,
    **{name: partial(transliterators.build, name) for name in transliterators.SETS},
}
_SEEDED: dict[str, Callable[[Path, Progress, int], Resolver | Linker | Weigher | Classifier]] = {
    "resolver": resolver.build,
    "linker": linker.build,
    "notes": notes.build,
    "suspicion": suspicion.build,
    "mishearing": mishearing.build,
}


@click.command()
@click.argument("name", type=click.Choice([*_RECIPES, *_SEEDED]))
@click.option(
    "--data", type=click.Path(exists=True, path_type=Path), default="../shared/data", show_default=True
)
@click.option("--seed", type=click.IntRange(0), default=0, help="For the .model files. Those shipped have 0.")
def rebuild(name: str, data: Path, seed: int) -> None:
    """Train the shipped model NAME again, in place."""
    if name in _SEEDED:
        _SEEDED[name](data, progress, seed).save(SHIPPED / f"{name}.model")
        return
    if seed:
        raise click.UsageError(f"only {', '.join(_SEEDED)} take a seed")
    made = _RECIPES[name](data, progress)
    made.save(SHIPPED / f"{name}.{'npz' if isinstance(made, Model) else 'json'}")


if __name__ == "__main__":
    rebuild()
