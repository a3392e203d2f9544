"""`cluster` and `decide`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

import namenorm
from namenorm.cli import options
from namenorm.cli.console import counted, note, progress, write_lines, write_verbatim
from namenorm.cli.overwriting import model_file, spare_index
from namenorm.files.escaping import printable, tsv_line
from namenorm.files.paths import check_output
from namenorm.results import Comparison


@click.command()
@click.argument("names_file", required=False, type=options.PATH)
@options.where
@click.option("--column", metavar="NAME", help="NAMES_FILE is a table, and this heads its column of names.")
@options.encoding
@click.option("--method", metavar="METHOD", help="See above.")
@options.clustering
@options.decisions
@click.option("--why", nargs=2, metavar="A B", help="Only say why these two names are joined, or kept apart.")
@click.option(
    "--format",
    "form",
    type=click.Choice(["tsv", "json", "table", "synonyms", "hotwords", "rows"]),
    default="tsv",
    show_default=True,
)
@options.output
def cluster(
    names_file: Path | None,
    where: str | None,
    column: str | None,
    encoding: str | None,
    method: str | None,
    examples: Path | None,
    decisions: Path | None,
    why: tuple[str, str] | None,
    form: str,
    output: Path | None,
    **settings: Any,
) -> None:
    """Group the spellings of each name into a class.

    NAMES_FILE has a name on each line, perhaps with a count; or it is a CSV, TSV or .xlsx table. Prints one
    class a line, with its root first, or with --format rows the table with each name's root in a new column.
    Of an index, it prints the classes of two spellings or more, which are gathered if need be.

    \b
    Methods: default, and those of Raghavan and Allan:
      simple-aligned, supervised, generative-aligned, generative-supervised,
      generative-misspellings, generative-combined, edit-1 (or edit-2 and so on), soundex

    \b
    Examples:
      namenorm cluster names.txt --format table
      namenorm cluster guests.xlsx --column Guest --format rows -o tidy.xlsx
      namenorm cluster names.txt --why "J. Doe" "John Doe"
      namenorm cluster --index archive.index --format synonyms -o synonyms.txt
    """
    from namenorm.archive.index import gatherer_of
    from namenorm.classes.of_list import roots_of, warn_of_ambiguous
    from namenorm.files.glossaries import read_classes
    from namenorm.files.lists import read_names
    from namenorm.files.tables import read_table

    if (names_file and where) or not (names_file or where or why):
        raise click.UsageError("give either a file of names or --index")
    if where and (column or why or form == "rows"):
        raise click.UsageError("--column, --why and --format rows are for a file of names, not --index")
    inputs, settings["examples"] = (
        [names_file, examples, decisions, model_file(settings["model"])],
        read_classes(examples) if examples else (),
    )
    if where:
        with namenorm.Index(where, decisions=decisions) as index:
            spare_index(index, where, output)
            if not method and all(value in (None, ()) for value in settings.values()):
                gatherer_of(index).classification(progress)
            classes = index.classes(method=method, **settings)
        write_lines(namenorm.export(classes, form).splitlines(), output, inputs)
        return
    settings |= {"method": method or "default", "decisions": decisions}
    table = read_table(names_file, column, encoding) if names_file and (column or form == "rows") else None
    names = table.names if table else read_names(names_file, encoding) if names_file else {}
    if why:
        write_lines(_comparison_lines(*why, namenorm.compare(*why, names, **settings)), output, inputs)
    elif table and form == "rows" and output and str(output) != "-":
        check_output(output, inputs)
        table.save(roots_of(namenorm.cluster(names, **settings)), output)
    elif table and form == "rows":
        write_verbatim(table.text_with(roots_of(namenorm.cluster(names, **settings))))
    else:
        warn_of_ambiguous(classes := namenorm.cluster(names, **settings))
        write_lines(namenorm.export(classes, form).splitlines(), output, inputs)


def _comparison_lines(first: str, second: str, comparison: Comparison) -> Iterator[str]:
    yield printable(f"“{first}” and “{second}” are {'joined' if comparison.together else 'kept apart'}.")
    yield from (printable(f"  {reason}") for reason in comparison.reasons)


@click.command()
@click.argument(
    "action", type=click.Choice(["join", "apart", "drop", "root", "keep", "ignore", "undo", "list"])
)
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
      keep A         A is right, and is never changed
      ignore A       A is no name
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
