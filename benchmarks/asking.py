"""Correcting by a model's answers, with whatever notes there are, by the public scorer.

The first run writes FOLDER/ARCHIVE/questions.txt. Have a model that sees nothing else answer each, as
answers.txt beside it, and run again. With --url and --llm, that server answers.
"""

import runpy
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import fmean

import namenorm
from benchmarks.common import parser, print_header, print_row

_OF_ASK = ("url", "llm", "budget", "part_size")


def ask(archive, notes, folder, chosen):
    """The size of the questions file, as a share of the archive's."""
    folder.mkdir(parents=True, exist_ok=True)
    options = {f"--{name.replace('_', '-')}": getattr(chosen, name) for name in _OF_ASK} | {"--notes": notes}
    ways = [options | {"--url": None, "--llm": None, "--questions": folder / "questions.txt"}]
    for way in ways + [options | {"-o": folder / "answers.txt"}] * bool(chosen.url):
        arguments = [str(part) for option in way.items() if option[1] for part in option]
        subprocess.run([sys.executable, "-m", "namenorm", "ask", archive / "heard", *arguments], check=True)
    return (folder / "questions.txt").stat().st_size / sum(
        path.stat().st_size for path in archive.glob("heard/*")
    )


def main():
    arguments = parser(__doc__)
    arguments.add_argument("folder", type=Path)
    arguments.add_argument("--no-notes", action="store_true")
    for name in _OF_ASK:
        arguments.add_argument(f"--{name.replace('_', '-')}", help="as for `namenorm ask`")
    chosen, rows = arguments.parse_args(), {}
    scorer = runpy.run_path(chosen.data.parent / "tools" / "score_archive.py")
    for archive in sorted((chosen.data / "archives" / "dev").iterdir()):
        notes = archive / "notes" if (archive / "notes").exists() and not chosen.no_notes else None
        share = ask(archive, notes, own := chosen.folder / archive.name, chosen)
        if (own / "answers.txt").exists():
            with tempfile.TemporaryDirectory() as copies:
                namenorm.normalize(archive / "heard", notes=notes, answers=own / "answers.txt", folder=copies)
                rows[archive.name] = scorer["copies"](archive, Path(copies))[0] | {"share": share}
    print_header("Answered", "Size", "Net", "Precision", "Mended", "Wrong")
    for name, row in rows.items():
        print_row(name, f"{row['share']:.1%}", row["net"], row["precision"], row["won"], row["wrong"])
    if rows:
        won, wrong = (sum(row[key] for row in rows.values()) for key in ("won", "wrong"))
        print_row(
            "All", "", fmean(row["net"] for row in rows.values()), won / max(won + wrong, 1), won, wrong
        )


if __name__ == "__main__":
    main()
