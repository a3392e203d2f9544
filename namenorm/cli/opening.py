"""Open the index that a command's arguments name."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import namenorm
from namenorm.cli.console import progress
from namenorm.files.paths import absolute

if TYPE_CHECKING:
    from namenorm import Index


def open_index(
    paths: Sequence[str | Path],
    where: str | None,
    decisions: Path | None,
    model: str = "speech",
    **reading: Any,
) -> "Index":
    if bool(paths) == bool(where):
        raise click.UsageError(
            "give transcript files or folders, or --index" + ", but not both" * bool(where)
        )
    if where is None or paths:
        return namenorm.Index.of(paths, decisions=decisions, model=model, progress=progress, **reading)
    if given := [name for name, value in reading.items() if value]:
        raise click.UsageError(
            f"--{given[0].replace('_', '-')} applies when indexing; give it to `namenorm index`"
        )
    return namenorm.Index(where, decisions=decisions, model=model)


def refuse_transcript_as_output(index: "Index", output: Path | None) -> None:
    if output and index.transcript(absolute(output)[0]):
        raise click.UsageError(f"{output} is one of the transcripts; give another file to -o")
