"""Index some files for a while, to search them as an archive is searched."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from indexer.progress import Progress
from namenorm.archive.indexing import index
from namenorm.archive.live import Archive


@contextmanager
def archive_like(
    archive: Archive,
    encodings: Mapping[Path, str | None],
    progress: Progress,
    *,
    keep_duplicates: bool,
) -> Iterator[Archive]:
    """With the same decisions, reviewed classes, model and language. No classes are gathered."""
    snapshot, by_encoding = archive.snapshot(), defaultdict(list)
    for path, encoding in encodings.items():
        by_encoding[encoding].append(path)
    with TemporaryDirectory(prefix="namenorm-") as folder:
        for encoding, paths in by_encoding.items():
            index(
                paths,
                folder,
                classes=snapshot.classification.reviewed,
                encoding=encoding,
                language=snapshot.settings.language,
                keep_duplicates=keep_duplicates,
                progress=progress,
            )
        with closing(Archive(folder, archive.note, archive.model)) as alike:
            yield alike
