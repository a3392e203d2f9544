"""Paths as users give them."""

import os
from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path

from indexer.errors import InputError

Where = str | PathLike[str]


def absolute(paths: Where | Iterable[Where]) -> list[Path]:
    """Make one or more paths absolute. Links are not resolved, so hits name files as the user does."""
    return [Path(os.path.abspath(path)) for path in ([paths] if isinstance(paths, str | PathLike) else paths)]  # noqa: PTH100


def check_output(output: Path, inputs: Sequence[Path | None]) -> None:
    if output.exists() and any(path and path.exists() and output.samefile(path) for path in inputs):
        raise InputError(f"{output}: this is also an input; give another file to -o")
    if output.is_dir() or not output.absolute().parent.is_dir():
        raise InputError(f"{output}: cannot write there; give -o a file in a folder that exists")


def refuse_workbook(output: Path) -> None:
    """Text under a workbook's name would not open."""
    if output.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise InputError(
            f"{output}: this output is text, and only an .xlsx table's --format rows is a workbook;"
            " end the name in .csv, .tsv or .txt"
        )
