"""Compare the files on disk with those that an index holds."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from indexer.engines import MARKER
from indexer.engines.catalog import Catalog
from indexer.errors import InputError, describe
from indexer.formats.media import MEDIA_SUFFIXES
from indexer.progress import log

OWN_TABLES = ("namenorm-changes.csv", "namenorm-summary.csv", "namenorm-doubtful.csv")
"""They stand beside corrected copies, and quote the old spellings."""
_CLUTTER = re.compile(rf"\..*|~\$.*|__MACOSX|desktop\.ini|.*\.info\.json|{'|'.join(OWN_TABLES)}", re.DOTALL)
_MOST_TO_VANISH_AT_ONCE = 5


class Survey(NamedTuple):
    """The files found on disk, and the indexed files that are gone."""

    present: dict[Path, Path]
    """Each file, with the named path under which it was found."""
    deleted: list[str]
    media: list[Path]
    """The audio and video that was passed over."""


def survey(sources: Sequence[Path], catalog: Catalog, *, wary: bool, host: str | None = None) -> Survey:
    """List the files under the sources, and the catalog's files that are gone from there.

    With `wary`, a folder that looks unmounted is an error, and its files do not count as deleted.
    """
    present: dict[Path, Path] = {}
    unreadable: list[Path] = []
    media: list[Path] = []
    seen: set[tuple[int, int]] = set()
    for source in sorted(sources, key=Path.is_dir):  # a file that is named counts as named
        for file in _files_under(source, seen, unreadable):
            if file.suffix.lower() in MEDIA_SUFFIXES and file != source:
                media.append(file)
            else:
                present.setdefault(file, source)
    known = set(map(str, present))
    deleted = [
        file
        for file, record in catalog.files.items()
        if file not in known
        and record.host == host
        and lies_under(file, sources)
        and not lies_under(file, unreadable)
    ]
    if wary:
        _check_mounted(deleted, catalog)
    return Survey(present, deleted, media)


def check_present(source: Path, *, is_indexed: bool = False) -> None:
    """Raise InputError if a source is missing, or is an index itself."""
    try:
        source.stat()
    except OSError as error:
        remedy = "mount it, or drop its files with --forget" if is_indexed else "check the path"
        raise InputError(f"{source}: {describe(error)}; {remedy}") from error
    if os.access(source / MARKER, os.F_OK):
        raise InputError(f"{source}: this is an index, not transcripts; put --index before it")


def under_known_names(sources: Sequence[Path], known: Mapping[str, int]) -> list[Path]:
    """A link, or other capitals on Windows and macOS, may name a known source. `known` has their inodes."""
    by_inode = {inode: Path(name) for name, inode in known.items() if inode}

    def renamed(source: Path) -> Path:
        for folder in (
            () if lies_under(str(source), folders) or str(source) in known else (source, *source.parents)
        ):
            with suppress(KeyError, OSError):
                if (earlier := by_inode[folder.stat().st_ino]).samefile(folder):
                    return earlier / source.relative_to(folder)
        return source

    folders = [path for path in by_inode.values() if path.is_dir()]
    return list(map(renamed, sources))


def lies_under(file: str, folders: Sequence[Path]) -> bool:
    """Whether a path is one of these folders, or inside one."""
    return any(f"{file}{os.sep}".startswith(f"{folder}".rstrip(os.sep) + os.sep) for folder in folders)


def _files_under(path: Path, seen: set[tuple[int, int]], unreadable: list[Path]) -> Iterator[Path]:
    """The files under a path, but for clutter. Links are followed; nothing is visited twice."""
    try:
        status = path.stat()
        if (identity := (status.st_dev, status.st_ino)) in seen and status.st_ino:
            return
        seen.add(identity)
        if not path.is_dir():
            yield path
            return
        entries = sorted(os.scandir(path), key=lambda entry: (entry.is_symlink(), entry.name))
    except OSError as error:
        log.warning(
            "%s: cannot read it (%s), so it is left as it was; check that you can open it",
            path,
            describe(error),
        )
        unreadable.append(path)
        return
    if any(entry.name == MARKER for entry in entries):
        return
    for entry in entries:
        if _CLUTTER.fullmatch(entry.name):
            continue
        if Path(entry.name).suffix.lower() in MEDIA_SUFFIXES and not entry.is_dir():
            yield path / entry.name
        elif entry.is_dir() or entry.is_file() or not os.access(entry, os.F_OK):
            yield from _files_under(path / entry.name, seen, unreadable)


def _check_mounted(deleted: list[str], catalog: Catalog) -> None:
    gone: dict[Path, list[str]] = {}
    for file in deleted:
        gone.setdefault(next(folder for folder in Path(file).parents if folder.is_dir()), []).append(file)
    for folder, files in gone.items():
        status, inode = folder.stat(), catalog.sources.get(str(folder))
        elsewhere = status.st_dev != catalog.files[files[0]].device
        replaced = inode is not None and (inode != status.st_ino or len(files) > _MOST_TO_VANISH_AT_ONCE)
        if (elsewhere or replaced) and not any(folder.iterdir()):
            raise InputError(
                f"{folder}: is empty, but {len(files)} indexed files were in it;"
                " mount it, or drop them with --forget"
            )
