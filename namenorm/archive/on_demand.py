"""Put a request to index on demand in one form, so that all ways to name the transcripts share an index."""

import codecs
from contextlib import suppress
from pathlib import Path

from indexer.engines.catalog import Catalog
from indexer.errors import InputError
from indexer.formats.decoding import check_encoding, is_binary, read_bytes
from indexer.update.survey import survey


def by_real_path(sources: list[Path]) -> dict[Path, Path]:
    """A file keeps its own name even if it is a link, as that names its recording and its format."""
    named: dict[Path, Path] = {}
    for source in sources:
        real = source.resolve() if source.is_dir() else source.parent.resolve() / source.name
        named.setdefault(real, source)
    if any(folder in named for real in named for folder in real.parents):  # a file would have two names
        return {source: source for source in sources}
    return named


def needed_encoding(encoding: str, sources: list[Path]) -> str | None:
    """Its standard name, or None if the files are read just the same without it."""
    check_encoding(encoding)
    name = codecs.lookup(encoding).name
    if name == "utf-8" and all(map(_is_plainly_utf8, survey(sources, Catalog(), wary=False).present)):
        return None
    return name


def _is_plainly_utf8(path: Path) -> bool:
    with suppress(InputError):  # then no encoding helps
        if not is_binary(content := read_bytes(path)):
            return b"\0" not in content and content.decode(errors="replace").encode() == content
    return True
