"""Rebuild a shipped model: python -m recipes speech"""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import click

from indexer.progress import Progress
from namenorm.cli.console import progress
from namenorm.models.model import SHIPPED, Model
from recipes import full_names, generative, speech, spelling, transliterators

_RECIPES: dict[str, Callable[[Path, Progress], Model]] = {
    "speech": speech.build,
    "spelling": spelling.build,
    "full-names": full_names.build,
    "misspellings": generative.misspellings,
    "combined": generative.combined,
    **{name: partial(transliterators.build, name) for name in transliterators.SETS},
}


@click.command()
@click.argument("name", type=click.Choice(list(_RECIPES)))
@click.option(
    "--data", type=click.Path(exists=True, path_type=Path), default="../shared/data", show_default=True
)
def rebuild(name: str, data: Path) -> None:
    """Train the shipped model NAME again, in place."""
    _RECIPES[name](data, progress).save(SHIPPED / f"{name}.npz")


if __name__ == "__main__":
    rebuild()
