"""The directory, and correcting with no list, in whole real archives, by the public scorer."""

import runpy
import tempfile
from pathlib import Path
from statistics import fmean

import namenorm
from benchmarks.common import parser, print_header, print_row, seconds


def measured(archive, scorer, scratch):
    """The scorer's figures for the directory, for `--auto`, and for the unedited directory as the list."""
    index, directory = scratch / "index", scratch / "names.jsonl"
    namenorm.index(archive / "heard", index)
    seconds("names", "--index", index, "--format", "jsonl", "-o", directory)
    figures = [scorer["names"](archive, directory)[0]]
    for folder, settings in (("auto", {"auto": True}), ("unedited", {"names": directory})):
        namenorm.normalize(index=index, folder=scratch / folder, **settings)
        figures.append(scorer["copies"](archive, scratch / folder)[0])
    return figures


def pooled(results):
    """Precision is that of all the changes together. The rest are means."""
    names, auto, unedited = zip(*results, strict=True)
    won, wrong = (sum(one[count] for one in auto) for count in ("won", "wrong"))
    return [
        *(fmean(one[figure] for one in names) for figure in ("pure", "gathered", "headed")),
        fmean(one["net"] for one in auto),
        won / max(won + wrong, 1),
        fmean(one["net"] for one in unedited),
    ]


def main():
    arguments = parser(__doc__)
    arguments.add_argument(
        "--keep", type=Path, help="leave the directories and the copies in this new folder"
    )
    chosen = arguments.parse_args()
    scorer, results = runpy.run_path(chosen.data.parent / "tools" / "score_archive.py"), []
    print_header(
        "Recordings",
        "Pure",
        "Gathered",
        "Headed",
        "`--auto`: net",
        "Precision",
        "The directory as a list: net",
    )
    with tempfile.TemporaryDirectory() as temporary:
        for archive in sorted((chosen.data / "archives" / "dev").iterdir()):
            (scratch := (chosen.keep or Path(temporary)) / archive.name).mkdir(parents=True)
            results.append(measured(archive, scorer, scratch))
            print_row(archive.name, *pooled(results[-1:]))
    print_row("All", *pooled(results))


if __name__ == "__main__":
    main()
