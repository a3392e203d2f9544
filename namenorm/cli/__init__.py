"""The command line. Commands parse, call and print, and import what they call only when they run."""

import click

from namenorm.cli import (
    asking,
    classes,
    correcting,
    evaluate,
    gathering,
    indexing,
    models,
    searching,
    serving,
)
from namenorm.cli.console import Program


@click.group(cls=Program, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="namenorm")
def main() -> None:
    """Find every mention of a name in speech transcripts, however the recogniser spelled it.

    \b
    Start with:
      namenorm search Gaddafi FOLDER
    """


for command in (
    searching.search,
    gathering.list_names,
    correcting.normalize,
    asking.ask,
    serving.serve,
    indexing.index,
    searching.expand,
    classes.cluster,
    classes.decide,
    models.adapt,
    models.pairs,
    models.train,
    models.transliterate,
    evaluate.evaluate,
):
    main.add_command(command)
