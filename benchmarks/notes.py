"""Correcting from a recording's notes: by the public scorer, and in time beside a list of the same names."""

import runpy
import shutil
import tempfile
from pathlib import Path
from statistics import median

import namenorm
from benchmarks.common import parser, print_header, print_row, seconds
from recipes.noted_archives import HELD_OUT

_RUNS = 3


def held_out_digests(data, folder):
    """The quarter that the model was not fitted on."""
    for part in ("heard", "said", "notes"):
        (folder / part).mkdir(parents=True)
        for path in sorted((data / "archives" / "train" / "digests" / part).iterdir())[HELD_OUT]:
            (shutil.copytree if path.is_dir() else shutil.copy)(path, folder / part / path.name)
    return folder


def measured(archive, scorer, scratch):
    """Net and precision with the notes, with `--auto`, and with both."""
    notes, auto = {"notes": archive / "notes"}, {"auto": True}
    for name, settings in {"notes": notes, "auto": auto, "both": notes | auto}.items():
        namenorm.normalize(archive / "heard", folder=scratch / name, **settings)
        figures, _ = scorer["copies"](archive, scratch / name)
        yield from (figures["net"], figures["precision"])


def timed_call(calls, call, scratch):
    """Whole commands, after a run that fills the caches. The list has what `names` shows as noted."""
    heard, notes = calls / "heard" / f"{call}.txt", calls / "notes" / call
    names = [name.name for name in namenorm.names(heard, notes=notes) if name.source]
    (listed := scratch / f"{call}.txt").write_text("\n".join(names), "utf-8")
    commands = [("normalize", heard, "--dry-run", *one) for one in (("--notes", notes), ("--names", listed))]
    runs = [[seconds(*command) for command in commands] for _ in range(_RUNS + 1)]
    by_notes, by_list = map(median, zip(*runs[1:], strict=True))
    return len(names), f"{by_notes:.1f}", f"{by_list:.1f}", f"{by_notes / by_list:.1f}"


def main():
    arguments = parser(__doc__)
    arguments.add_argument("--keep", type=Path, help="leave the copies in this new folder")
    chosen = arguments.parse_args()
    scorer = runpy.run_path(chosen.data.parent / "tools" / "score_archive.py")
    calls, interviews = (chosen.data / "archives" / "dev" / name for name in ("calls", "interviews"))
    with tempfile.TemporaryDirectory() as temporary:
        scratch = chosen.keep or Path(temporary)
        print_header(
            "Noted",
            "`--notes`: net",
            "Precision",
            "`--auto`: net",
            "Its precision",
            "Both: net",
            "Their precision",
        )
        for archive in (calls, interviews, held_out_digests(chosen.data, scratch / "held-out" / "digests")):
            print_row(archive.name, *measured(archive, scorer, scratch / archive.name))
        print()
        print_header("Call", "Names", "From its notes, s", "From a list, s", "Ratio")
        for call in sorted({path.parent.name for path in calls.glob("notes/*/*.pdf")}):
            print_row(call, *timed_call(calls, call, scratch))


if __name__ == "__main__":
    main()
