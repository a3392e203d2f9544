"""The notes that an index remembers. It keeps their text, so it answers the same wherever it is opened."""

import json
import zlib
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from indexer.engines import Engine
from indexer.engines.whoosh.engine import WhooshEngine
from indexer.engines.whoosh.relocation import places_near
from indexer.errors import InputError
from indexer.progress import Progress, log
from indexer.update.survey import lies_under
from namenorm.archive.locations import engine_at
from namenorm.files.notes.document import Document, Notes
from namenorm.files.notes.matching import Matched, matching
from namenorm.files.notes.reading import read_notes
from namenorm.files.paths import Where, absolute

_TEXTS, _CHECKSUM = "notes.json", "notes-checksum.txt"
"""The second is short, and is read before each search to see whether the first has changed."""
_LABELS = "labels.json"
_FORMAT, _VERSION = "namenorm notes", 1


def checksum_of_notes(engine: Engine) -> str:
    return engine.note(_CHECKSUM).read()


def remembers_notes(where: Where) -> bool:
    return bool(checksum_of_notes(engine_at(where)))


def remembered_notes(engine: Engine) -> Notes:
    if not (text := (note := engine.note(_TEXTS)).read()):
        return {}
    try:
        if (version := (stored := json.loads(text))["version"]) > _VERSION:
            raise InputError(f"{note}: these notes are of a newer format ({version}); upgrade namenorm")
        return {
            given: [
                Document(one["path"], one["unit"], list(map(tuple, one["lines"])), tuple(one["aliases"]))
                for one in documents
            ]
            for given, documents in stored["notes"].items()
        }
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise InputError(f"{note}: is damaged; delete it, and give `namenorm index` --notes again") from error


def update_notes(
    engine: Engine, earlier: Notes, given: Sequence[Path], forgotten: Sequence[Path], progress: Progress
) -> None:
    """Read the earlier ones again, add those that are given, and drop the forgotten."""
    kept = {_now_at(Path(path), engine): own for path, own in earlier.items()}
    notes = {path: own for path, own in kept.items() if not lies_under(path, forgotten)}
    for path in (gone := [path for path in notes if not Path(path).exists()]):
        log.warning("%s: these notes are not here, so they stay as they were; drop them with --forget", path)
    with closing(engine.snapshot()) as snapshot:
        paths = [*(Path(path) for path in notes if path not in gone), *given]
        notes |= read_notes(paths, snapshot, progress)
        for warning in matching(notes, snapshot.catalog).warnings:
            log.warning("%s", warning)
    text = json.dumps({"format": _FORMAT, "version": _VERSION, "notes": _stored(notes)})
    engine.note(_TEXTS).edit(lambda _: text)
    engine.note(_CHECKSUM).edit(lambda _: f"{zlib.crc32(text.encode()):x}\n" if notes else "")


def update_labels(engine: Engine) -> None:
    """For a cluster, whose searches must not list its files: those labels that have any word."""

    def stored(earlier: str) -> str:
        with closing(engine.snapshot()) as snapshot:
            matched = matching({}, snapshot.catalog).matched
        labels = [[one.path, one.unit, one.lines, *recordings] for one, recordings in matched]
        return json.dumps({"format": _FORMAT, "version": _VERSION, "labels": labels}) if labels else ""

    engine.note(_LABELS).edit(stored)


def remembered_labels(engine: Engine) -> list[Matched]:
    """Any update makes them again, so those of another version are only passed over."""
    stored = json.loads(engine.note(_LABELS).read() or "{}")
    return [
        Matched(Document(path, unit, list(map(tuple, lines))), frozenset([tuple(recording)]))
        for path, unit, lines, recording in (stored["labels"] if stored.get("version") == _VERSION else ())
    ]


def without_notes(forgotten: Sequence[Path], notes: Notes, sources: Sequence[Path]) -> list[Path]:
    """Of the paths to forget, those that are of transcripts."""

    def is_of_transcripts(path: Path) -> bool:
        if any(lies_under(str(source), [path]) for source in sources):
            return True
        if any(lies_under(given, [path]) for given in notes):
            return False
        holders = [given for given, own in notes.items() if any(lies_under(one.path, [path]) for one in own)]
        if holders:
            raise InputError(f"{path}: is among the notes in {holders[0]}; forget those, or move it away")
        return True

    return list(filter(is_of_transcripts, forgotten))


def _now_at(path: Path, engine: Engine) -> str:
    """They may have been moved along with the index."""
    if path.parent.exists() or not isinstance(engine, WhooshEngine):
        return str(path)
    places = places_near(path, absolute(engine.folder)[0])
    return str(next((place for place in places if place.name == path.name and place.exists()), path))


def _stored(notes: Notes) -> dict[str, list[dict[str, object]]]:
    return {
        given: [
            {"path": one.path, "unit": one.unit, "lines": one.lines, "aliases": one.aliases} for one in own
        ]
        for given, own in notes.items()
    }
