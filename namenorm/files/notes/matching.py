"""Tell which recordings each document holds for."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from indexer.engines.catalog import Catalog
from namenorm.files.notes.document import ENTRY, Document, Notes
from namenorm.files.notes.recordings import VIDEO_ID, Recording, Recordings, base_name, recordings_in

_UNNAMED_SPEAKER = re.compile(r"(?:speaker|spk|channel|unknown)\b.*|[^\W\d]*[\W_]*\d+|\w", re.IGNORECASE)


class Matched(NamedTuple):
    document: Document
    recordings: frozenset[Recording]
    """With none, it has only the weight that any recording's notes have in the others."""


class Matching(NamedTuple):
    matched: list[Matched]
    warnings: list[str]


def matching(notes: Notes, catalog: Catalog) -> Matching:
    """Of the notes, and of what the transcripts tell of themselves."""
    result, seen = Matching([], []), set()
    recordings = Recordings(catalog if notes else Catalog())
    for given, documents in notes.items():
        for path, own in groupby(documents, lambda document: document.path):
            if path not in seen:
                seen.add(path)
                _match(Path(path), list(own), Path(given), recordings, result)
    result.matched.extend(_at_hand(catalog))
    return result


def for_copies(matched: Sequence[Matched], catalog: Catalog, origin: Mapping[str, str]) -> list[Matched]:
    """The same notes, for a catalog of copies. `origin` gives the file that each stands for."""
    copies = defaultdict(list)
    for (file, name), _ in recordings_in(catalog):
        is_alone = len(catalog.files[file].labels.speakers) == 1
        copies[origin[file], None if is_alone else name].append((file, name))
    return [
        Matched(
            document,
            frozenset(one for file, name in own for key in (name, None) for one in copies[file, key]),
        )
        for document, own in matched
    ]


def _at_hand(catalog: Catalog) -> Iterator[Matched]:
    """The name and title of a file that holds several recordings are no one recording's."""
    for recording, speakers in recordings_in(catalog):
        path, (title, recordings) = Path(recording[0]), catalog.files[recording[0]].labels
        is_alone = len(recordings) == 1
        for part, texts in {
            "its name": [re.sub("[-_]", " ", VIDEO_ID.sub("", base_name(path.name)))] * is_alone,
            "its title": [title] * is_alone,
            "its speakers": [
                one.replace("_", " ") for one in speakers if not _UNNAMED_SPEAKER.fullmatch(one)
            ],
        }.items():
            if texts and (document := Document.of(path.name, part, ((0, text) for text in texts))).lines:
                yield Matched(document, frozenset([recording]))


def _match(
    path: Path, documents: list[Document], given: Path, recordings: Recordings, result: Matching
) -> None:
    """The documents of one file."""
    inside = [base_name(path.name.replace(".info.json", ".json"))]
    inside += [folder.name for folder in path.parents if given in folder.parents]
    named = recordings.named([*inside, given.name] if path != given else inside)
    _match_entries(path, [one for one in documents if one.unit == ENTRY], recordings, result)
    for document in (one for one in documents if one.unit != ENTRY):
        if document.aliases:  # a video's, whose id tells it from another of the same title
            sureness = dict(recordings.described(inside[:1])) or dict(recordings.described(document.aliases))
            named = frozenset(one for one, sure in sureness.items() if sure == max(sureness.values()))
        is_stray = not named and bool(document.aliases or any(map(recordings.resembles_one, inside)))
        result.matched.append(Matched(document, named if named or is_stray else recordings.all))
        if is_stray:
            result.warnings.append(
                f"{path}: seems meant for one recording, and matches none, so it counts for little;"
                " name it or its folder after the transcript"
            )


def _match_entries(path: Path, entries: list[Document], recordings: Recordings, result: Matching) -> None:
    """Each recording has the entry of a feed that describes it most surely."""
    claims = (
        (sureness, number, recording)
        for number, entry in enumerate(entries)
        for recording, sureness in recordings.described(entry.aliases)
    )
    own = defaultdict(set)
    for recording, number in {recording: number for _, number, recording in sorted(claims)}.items():
        own[number].add(recording)
    result.matched.extend(Matched(entries[number], frozenset(own[number])) for number in sorted(own))
    if titles := ["".join(one.aliases[:1]) for number, one in enumerate(entries) if number not in own]:
        result.warnings.append(
            f"{path}: no recording matches {len(titles):,} of its entries, such as {titles[0]!r:.80}, so they"
            " are left out; name each transcript after its episode's title or audio file"
        )
