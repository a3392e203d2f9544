"""Tell which recordings each document holds for."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from rapidfuzz import fuzz, process

from indexer.engines.catalog import Catalog
from indexer.formats.transcript import recording_name
from indexer.text.words import phrase_of
from indexer.update.duplicates import family
from namenorm.files.notes.document import ENTRY, Document, Notes

Recording = tuple[str, str]
"""Its file, and its name."""

_NUMBER, _LEADING_ZEROS = re.compile(r"\d+"), re.compile(r"(?<!\d)0+(?=\d)")
_NUMBERED = re.compile(r"(?:(?:episode|ep|e) ?)?(\d+)(?: \D.*)?")
_VIDEO_ID = re.compile(r"\[([\w-]{6,})\]")
_UNNAMED_SPEAKER = re.compile(r"(?:speaker|spk|channel|unknown)\b.*|[^\W\d]*[\W_]*\d+|\w", re.IGNORECASE)
_FEWEST_OF_A_TITLE = 3
"""A title of fewer words may stand in a file's name by chance."""
_NEARLY = 85


class Matched(NamedTuple):
    document: Document
    recordings: frozenset[Recording]
    """With none, it has only the weight that any recording's notes have in the others."""


class Matching(NamedTuple):
    matched: list[Matched]
    warnings: list[str]


def matching(notes: Notes, catalog: Catalog, whole: Catalog | None = None) -> Matching:
    """Of the notes, and of what the transcripts tell of themselves.

    If these are some of a `whole` archive's, the notes of its other recordings stay those recordings'.
    """
    own, result = _titles(catalog), Matching([], [])
    recordings = _Recordings(own | (_titles(whole) if whole else {}))
    for given, documents in notes.items():
        _match(Path(given), documents, recordings, result)
    matched = [Matched(document, holders.intersection(own)) for document, holders in result.matched]
    return Matching([*matched, *_at_hand(catalog)], result.warnings)


def _speakers(catalog: Catalog) -> Iterator[tuple[Recording, Sequence[str]]]:
    for file, record in sorted(catalog.files.items()):
        for name, speakers in record.labels.speakers.items() if record.words else ():
            yield (file, name or recording_name(Path(file))), speakers


def _titles(catalog: Catalog) -> dict[Recording, str]:
    return {recording: catalog.files[recording[0]].labels.title for recording, _ in _speakers(catalog)}


def _at_hand(catalog: Catalog) -> Iterator[Matched]:
    """The name and title of a file that holds several recordings are no one recording's."""
    for recording, speakers in _speakers(catalog):
        path, (title, recordings) = Path(recording[0]), catalog.files[recording[0]].labels
        is_alone = len(recordings) == 1
        for part, texts in {
            "its name": [re.sub("[-_]", " ", _VIDEO_ID.sub("", _base(path.name)))] * is_alone,
            "its title": [title] * is_alone,
            "its speakers": [
                one.replace("_", " ") for one in speakers if not _UNNAMED_SPEAKER.fullmatch(one)
            ],
        }.items():
            if texts and (document := Document.of(path.name, part, ((0, text) for text in texts))).lines:
                yield Matched(document, frozenset([recording]))


class _Recordings:
    """An archive's recordings, by the names under which notes may refer to them."""

    def __init__(self, titles: Mapping[Recording, str]) -> None:
        self._titles, self.all = titles, frozenset(titles)

    def named(self, name: str) -> frozenset[Recording]:
        """As `ep12`, `EP 012` and `ep12-slides` are for ep12.srt."""
        words = _key(name).split()
        for size in range(len(words), 0, -1):
            if found := self._by_name.get(" ".join(words[:size])):
                return frozenset(found)
            if not words[size - 1].isalpha():
                break
        return frozenset()

    def described(self, aliases: Sequence[str]) -> frozenset[Recording]:
        """By a title or a file's name; or by a title that a file's name holds; or else by a number."""
        keys = [_key(one) for alias in aliases if not alias.isdigit() for one in (alias, _base(alias))]
        title = keys[0] if keys and keys[0].count(" ") >= _FEWEST_OF_A_TITLE - 1 else None
        for found in (
            *(self._by_name.get(key) or self._by_title.get(key) for key in keys),
            [
                one
                for key, own in self._by_name.items()
                if title and f" {title} " in f" {key} "
                for one in own
            ],
            *(self._by_number.get(_key(alias)) for alias in aliases if alias.isdigit()),
        ):
            if found:
                return frozenset(found)
        return frozenset()

    def resembles_one(self, name: str) -> bool:
        """But for a number, or for a slip of the pen."""
        key = _key(name)
        is_near = process.extractOne(key, self._by_name.keys(), scorer=fuzz.ratio, score_cutoff=_NEARLY)
        return bool(is_near) or any(_shape(key).startswith(shape) for shape in self._numbered_shapes)

    @cached_property
    def _by_name(self) -> dict[str, set[Recording]]:
        return _inverted(
            (one, [one[1], _base(one[0]), _VIDEO_ID.sub("", _base(one[0])), *_VIDEO_ID.findall(one[1])])
            for one in self.all
        )

    @cached_property
    def _by_title(self) -> dict[str, set[Recording]]:
        return _inverted((one, [title]) for one, title in self._titles.items())

    @cached_property
    def _by_number(self) -> dict[str, set[Recording]]:
        numbered = ((one, _NUMBERED.fullmatch(_key(_base(one[0])))) for one in self.all)
        return _inverted((one, [found[1]]) for one, found in numbered if found)

    @cached_property
    def _numbered_shapes(self) -> set[str]:
        return {_shape(key) for key in self._by_name if _NUMBER.search(key)}


def _match(given: Path, documents: Sequence[Document], recordings: _Recordings, result: Matching) -> None:
    """The innermost name that is a recording's decides."""
    names = {one.path: _names(Path(one.path), given) for one in documents}
    owners = {path: next(filter(None, map(recordings.named, own)), None) for path, own in names.items()}
    left_out: dict[str, list[str]] = defaultdict(list)
    for document in documents:
        path, is_an_entry = document.path, document.unit == ENTRY
        own = recordings.described(document.aliases) if is_an_entry else owners[path]
        if own := own or recordings.described(document.aliases):
            result.matched.append(Matched(document, own))
        elif is_an_entry:
            left_out[path].append("".join(document.aliases[:1]))
        elif document.aliases or _is_meant_for_one(names[path][: -1 if given.is_dir() else None], recordings):
            result.matched.append(Matched(document, frozenset()))
            result.warnings.append(
                f"{path}: seems meant for one recording, and matches none, so it counts for little;"
                " name it or its folder after the transcript"
            )
        else:
            result.matched.append(Matched(document, recordings.all))
    result.warnings.extend(
        f"{path}: no recording matches {len(titles):,} of its entries, such as {titles[0]!r:.80}, so they"
        " are left out; name each transcript after its episode's title or audio file"
        for path, titles in left_out.items()
    )


def _names(path: Path, given: Path) -> list[str]:
    """Of a file and its folders, from the inside out to the one that was given."""
    folders = [folder.name for folder in path.parents if folder.is_relative_to(given)]
    return [_base(path.name.replace(".info.json", ".json")), *folders]


def _is_meant_for_one(names: Sequence[str], recordings: _Recordings) -> bool:
    return any(map(recordings.resembles_one, names))


def _base(file: str) -> str:
    return family(Path(file))[1]


def _key(name: str) -> str:
    return _LEADING_ZEROS.sub("", phrase_of(name))


def _shape(key: str) -> str:
    return _NUMBER.sub("0", key).replace(" ", "")


def _inverted(names: Iterable[tuple[Recording, Iterable[str]]]) -> dict[str, set[Recording]]:
    recordings = defaultdict(set)
    for recording, own in names:
        for key in filter(None, map(_key, own)):
            recordings[key].add(recording)
    return dict(recordings)
