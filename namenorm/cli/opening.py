"""Open the index that a command's arguments name."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import namenorm
from namenorm.cli.console import progress

if TYPE_CHECKING:
    from namenorm import Index


def open_index(
    paths: Sequence[str | Path],
    where: str | None,
    decisions: Path | None,
    model: str = "speech",
    notes: Sequence[Path] = (),
    answers: Sequence[Path] = (),
    **reading: Any,
) -> "Index":
    check_paths_or_index(paths, where, **reading)
    if where:
        return namenorm.Index(where, notes=notes, answers=answers, decisions=decisions, model=model)
    return namenorm.Index.of(
        paths, notes=notes, answers=answers, decisions=decisions, model=model, progress=progress, **reading
    )


def check_paths_or_index(paths: Sequence[str | Path], where: str | None, **reading: Any) -> None:
    if bool(paths) == bool(where):
        raise click.UsageError(
            "give transcript files or folders, or --index" + ", but not both" * bool(where)
        )
    if where and (given := [name for name, value in reading.items() if value]):
        raise click.UsageError(
            f"--{given[0].replace('_', '-')} applies when indexing; give it to `namenorm index`"
        )
