"""An index's classes against the spellings that Whisper wrote; and the time to list the podcast's names."""

import tempfile
from pathlib import Path

import namenorm
from benchmarks.common import Task, parser, print_header, print_row, seconds
from namenorm.evaluation.paice import paice
from namenorm.files.glossaries import read_classes

SETTINGS = {
    "Edit distance 1": {"method": "edit-1"},
    "Soundex": {"method": "soundex"},
    "The linker's score, single link": {"linkage": "single"},
    "Default": {},
}


def main():
    data = parser(__doc__).parse_args().data
    print_header("Whisper", "Classes", "UI", "OI × 10⁴", "Precision", "Recall", "F1")
    with tempfile.TemporaryDirectory() as scratch:
        for size in ("large", "tiny"):
            task = Task(data / "newshour" / "dev", f"whisper-{size}")
            truth = read_classes(task.folder / f"{task.recogniser}.classes.tsv")
            namenorm.index(task.files, Path(scratch, size))
            with namenorm.Index(Path(scratch, size)) as index:
                for label, settings in SETTINGS.items():
                    found = paice(truth, index.classes(**settings))
                    print_row(
                        size,
                        label,
                        found["ui"],
                        found["oi"] * 1e4,
                        found["precision"],
                        found["recall"],
                        found["f1"],
                    )
        indexing = seconds("index", data / "podcast" / "episodes", "--index", Path(scratch, "podcast"))
        listing = seconds("names", "--index", Path(scratch, "podcast"))
    print(f"\nThe podcast: {indexing:.1f} s to index, and {listing:.1f} s to list its names.")


if __name__ == "__main__":
    main()
