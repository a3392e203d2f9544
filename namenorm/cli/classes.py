"""`cluster` and `decide`."""

from pathlib import Path
from typing import Any

import click

import namenorm
from namenorm.cli import options
from namenorm.cli.console import counted, note, write_lines
from namenorm.files.escaping import tsv_line


@click.command()
@click.argument("names_file", required=False, type=options.PATH)
@options.where
@click.option("--method", metavar="METHOD", help="See above.")
@options.clustering
@options.decisions
@click.option(
    "--format",
    "form",
    type=click.Choice(["tsv", "json", "table", "synonyms", "hotwords"]),
    default="tsv",
    show_default=True,
)
@options.output
def cluster(
    names_file: Path | None,
    where: str | None,
    method: str | None,
    examples: Path | None,
    decisions: Path | None,
    form: str,
    output: Path | None,
    **settings: Any,
) -> None:
    """Group the spellings of each name into a class.

    NAMES_FILE has a name on each line, perhaps with a count. Prints one class a line, with its root first. Of
    an index, it prints the classes of two spellings or more, and leaves the index as it is.

    \b
    Methods: default, and those of Raghavan and Allan:
      simple-aligned, supervised, generative-aligned, generative-supervised,
      generative-misspellings, generative-combined, edit-1 (or edit-2 and so on), soundex

    \b
    Examples:
      namenorm cluster names.txt --format table
      namenorm cluster --index archive.index --format synonyms -o synonyms.txt
    """
    from namenorm.files.glossaries import read_classes
    from namenorm.files.lists import read_names

    if bool(names_file) == bool(where):
        raise click.UsageError("give either a file of names or --index")
    settings["examples"] = read_classes(examples) if examples else ()
    if names_file:
        classes = namenorm.cluster(
            read_names(names_file), method=method or "default", decisions=decisions, **settings
        )
    else:
        with namenorm.Index(where or "", decisions=decisions) as index:
            classes = index.classes(method=method, **settings)
    write_lines(namenorm.export(classes, form).splitlines(), output, [names_file, examples, decisions])


@click.command()
@click.argument("action", type=click.Choice(["join", "apart", "drop", "root", "undo", "list"]))
@click.argument("spellings", nargs=-1)
@options.where
@click.option(
    "--decisions", type=options.PATH, metavar="FILE", help="The file to keep them in, if not the usual one."
)
def decide(action: str, spellings: tuple[str, ...], where: str | None, decisions: Path | None) -> None:
    """Correct search and classes, for good.

    Decisions are kept in a text file that you may also edit. With neither option, it is the one for searches
    of files and folders.

    \b
      join A B...    these are spellings of one name
      apart A B...   A is no spelling of any of the others
      drop A         A leaves its class in the index
      root A         A stands for its class
      undo           take back the last decision
      list           show them all

    \b
    Example:
      namenorm decide join Montserrat "monster ride" --index archive.index
    """
    from indexer.engines.notes import FileNote
    from namenorm.archive.locations import own_decisions
    from namenorm.classes.decisions import Decisions, record

    if where:
        with namenorm.Index(where, decisions=decisions) as index:
            before = index.decisions()
            if action != "list":
                index.decide(action, *spellings)
            made = index.decisions()
    else:
        file = FileNote(decisions) if decisions else own_decisions()
        before = list(Decisions.read(file).made)
        if action != "list":
            record(file, action, spellings)
        made = list(Decisions.read(file).made)
    if action == "list":
        write_lines(tsv_line([kind, *named]) for kind, named in made)
    else:
        kind, named = (before if action == "undo" else made)[-1]
        quoted = ", ".join(f"“{text}”" for text in named)
        note(f"{'Undid' if action == 'undo' else 'Recorded'}: {kind} {quoted}")
    note(f"{counted(len(made), 'decision')} in force for {where or file}.")
