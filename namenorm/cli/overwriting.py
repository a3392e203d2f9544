"""Keep `-o` off the files that a command reads without their being named, such as a folder's transcripts."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from namenorm.files.paths import Where, check_output, is_among

if TYPE_CHECKING:
    from namenorm import Index


def spare_index(index: "Index", where: str | None, output: Path | None) -> None:
    """Its transcripts, its decisions and the files in its folder."""
    if not (output and output.is_file()):
        return
    from indexer.engines.notes import FileNote
    from namenorm.archive.index import archive_of

    archive = archive_of(index)
    _spare_transcripts(archive.snapshot().catalog.files, output)
    decisions = archive.note.path if isinstance(archive.note, FileNote) else None
    check_output(output, [decisions, *(Path(where).glob("*") if where else ())])


def spare_folders(sources: Iterable[Path], output: Path | None) -> None:
    if not (output and output.is_file()):
        return
    from indexer.engines.catalog import Catalog
    from indexer.update.survey import survey

    _spare_transcripts(survey(list(filter(Path.is_dir, sources)), Catalog(), wary=False).present, output)


def model_file(model: str | None) -> str | None:
    """None for a shipped model's name, whatever file has that name too."""
    from namenorm.models.model import shipped_names

    return None if model in shipped_names() else model


def _spare_transcripts(files: Iterable[Where], output: Path) -> None:
    if is_among(output, files) and _may_hold_speech(output):
        raise click.UsageError(f"{output} is one of the transcripts; give another file to -o")


def _may_hold_speech(file: Path) -> bool:
    """An earlier output that is empty, or a model, may be written again."""
    from indexer.errors import InputError
    from indexer.formats.transcript import NotATranscriptError, read_transcript

    try:
        return bool(read_transcript(file).cues)
    except InputError as error:
        return not isinstance(error, NotATranscriptError)
