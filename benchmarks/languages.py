"""Name search in each language, with matching fitted without it. It takes as long as the recipe.

The span score, which only picks the phrases to fetch, is fitted once, on all languages. So is the resolver.
"""

import tempfile

from benchmarks.common import LANGUAGES, parser, print_header, print_row, tasks
from benchmarks.retrieval import at_default, cell, namenorm_run
from namenorm.cli.console import progress
from namenorm.evaluation.name_queries import column
from recipes import speech

MEASURES = ("f1", "false_alarm")


def main():
    data = parser(__doc__).parse_args().data
    channels, span_score, searches = speech.searched(data, progress)
    print_header("Left out", "F1", "False alarms")
    for code, language in LANGUAGES.items():
        model = speech.with_scores(channels, span_score, [one for one in searches if one.language != code])
        (task,) = tasks(data)[language]
        with tempfile.TemporaryDirectory() as folder:
            table = task.judgements.per_query(at_default(namenorm_run(task, folder, model=model)))
        print_row(language, *(cell(name, column(table, name)) for name in MEASURES))


if __name__ == "__main__":
    main()
