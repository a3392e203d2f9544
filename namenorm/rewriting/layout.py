"""How the copies of an index's files are laid out: as they lie below the folder that its paths share."""

from collections.abc import Callable, Sequence
from itertools import takewhile
from pathlib import Path

from indexer.engines.catalog import Catalog
from indexer.errors import InputError
from namenorm.files.paths import Where, lies_within
from namenorm.rewriting import destinations


def layout_of(catalog: Catalog) -> Callable[[Path], Path]:
    """Gives the relative place of any path in the index."""
    folders = {Path(file).parent for file in catalog.files}
    folders |= {Path(source) for source in catalog.sources if source not in catalog.files}
    levels = zip(*(folder.parts for folder in folders), strict=False)
    shared = len(list(takewhile(lambda names: len(set(names)) == 1, levels)))

    def place(path: Path) -> Path:
        drive = [] if shared else [path.drive.strip(":\\")]  # as in C:\ and D:\
        return Path(*drive, *(name for name in path.parts[shared or 1 :] if name != ".."))

    return place


def targets_in(
    folder: Path | None, catalog: Catalog, other_inputs: Sequence[Where]
) -> dict[Path, Path | None]:
    """Each transcript, with the place of its copy.

    Each of the index's paths is checked as if it were given alone. That would not show one path's copies
    replacing another's files, so with several the folder may hold none.
    """
    files = sorted(Path(file) for file, record in catalog.files.items() if record.is_transcript)
    if folder is None:
        return dict.fromkeys(files)
    place = layout_of(catalog)
    for source in filter(Path.exists, map(Path, catalog.sources)):
        home = source if source.is_dir() else source.parent
        destinations.plan([source], folder / place(home), may_nest=False, other_inputs=other_inputs)
    if len(catalog.sources) != 1 and any(lies_within(file, folder) for file in files):
        raise InputError(f"{folder}: holds some of the index's files; give another folder to -o")
    return {file: folder / place(file) for file in files}
