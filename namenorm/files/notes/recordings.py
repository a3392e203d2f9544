"""An archive's recordings, by the names under which notes may refer to them."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from rapidfuzz import fuzz, process

from indexer.engines.catalog import Catalog
from indexer.formats.transcript import recording_name
from indexer.text.words import phrase_of
from indexer.update.duplicates import family

Recording = tuple[str, str]
"""Its file, and its name."""

VIDEO_ID = re.compile(r"\[([\w-]{6,})\]")
_TOKEN = re.compile(r"\d+|[^\d ]+")
_EPISODE = re.compile(r"\b(?:(s \d+ )e|ep) (\d+)\b")
_OPENING_NUMBER = re.compile(r"(\d+)(?: \D.*)?")
_FEWEST_DIGITS = 5
"""A date or a serial number tells a recording. A year, or a shorter number, may be anything."""
_FEWEST_OF_A_TITLE = 3
"""A title of fewer words may stand among others by chance."""
_NEARLY = 85


def recordings_in(catalog: Catalog) -> Iterator[tuple[Recording, Sequence[str]]]:
    """Each with its speakers."""
    for file, record in sorted(catalog.files.items()):
        for name, speakers in record.labels.speakers.items() if record.words else ():
            yield (file, name or recording_name(Path(file))), speakers


def base_name(file: str) -> str:
    return family(Path(file))[1]


class Recordings:
    def __init__(self, catalog: Catalog) -> None:
        self.all = frozenset(recording for recording, _ in recordings_in(catalog))
        self._by_name, self._by_episode = self._by(_names_of), self._by(lambda one: [_episode(one[1])])
        self._by_title = self._by(lambda one: [catalog.files[one[0]].labels.title])
        self._by_serial = self._by(lambda one: [_serial(one[1])])
        by_folder = self._by(lambda one: Path(one[0]).parent.parts)
        self._by_folder = {key: own for key, own in by_folder.items() if own != self.all}

    def named(self, names: Sequence[str]) -> frozenset[Recording]:
        """By a document's name and its folders', each of which narrows down the last."""
        found: frozenset[Recording] = frozenset()
        for name in names:
            own = self._called(name) or self._by_folder.get(_key(name), frozenset())
            found = found & own or found or own
        return found or next(filter(None, map(self._numbered_like, names)), frozenset())

    def described(self, aliases: Sequence[str]) -> Iterator[tuple[Recording, float]]:
        """The recordings of an episode with these titles, file names and numbers, each with how surely."""
        texts = [alias for alias in aliases if not alias.isdigit()]
        keys = [key for text in texts for key in (_key(text), _key(base_name(text))) if not key.isdigit()]
        exact = [one for key in keys for one in self._by_name.get(key) or self._by_title.get(key) or ()]
        if exact := exact or [
            one for text in texts if text != base_name(text) for one in self._called(base_name(text))
        ]:
            yield from ((one, 2.0) for one in exact)
            return
        for key, own in self._by_name.items():
            if shares := [len(title) / len(key) for title in keys if _holds(key, title)]:
                yield from ((one, 1 + max(shares)) for one in own)
        for alias in aliases:
            if alias.isdigit() or _EPISODE.fullmatch(_key(alias)):
                yield from ((one, 0.5) for one in self._by_episode.get(_key(_episode(alias)), ()))

    def resembles_one(self, name: str) -> bool:
        """But for a number, or for a slip of the pen."""
        shape = _shape(key := _key(name))
        if shape == key:
            unnumbered = [one for one in self._by_name if _shape(one) == one]
            return bool(process.extractOne(key, unnumbered, scorer=fuzz.ratio, score_cutoff=_NEARLY))
        return bool(_EPISODE.search(key)) or any(
            shape == own or (own != "0" and "0" in own and shape.startswith(f"{own} "))
            for own in set(map(_shape, self._by_name))
        )

    def _called(self, name: str) -> frozenset[Recording]:
        """As `ep12`, `EP 012` and `ep12-slides` are for ep12.srt, and `ep12-2` and `ep12b` are not."""
        words = _key(name).split()
        for size in range(len(words), 0, -1):
            is_a_part = any(word.isdigit() or len(word) == 1 for word in words[size : size + 1])
            if not is_a_part and (found := self._by_name.get(" ".join(words[:size]))):
                return found
        return frozenset()

    def _numbered_like(self, name: str) -> frozenset[Recording] | None:
        episode = _episode(name) if _EPISODE.search(_key(name)) else ""
        return self._by_episode.get(_key(episode)) or self._by_serial.get(_key(_serial(name)))

    def _by(self, names_of: Callable[[Recording], Iterable[str]]) -> dict[str, frozenset[Recording]]:
        recordings = defaultdict(set)
        for recording in self.all:
            for key in filter(None, map(_key, names_of(recording))):
                recordings[key].add(recording)
        return {key: frozenset(own) for key, own in recordings.items()}


def _names_of(recording: Recording) -> list[str]:
    file, name = recording
    return [name, base_name(file), VIDEO_ID.sub("", base_name(file)), *VIDEO_ID.findall(name)]


def _key(name: str) -> str:
    """Its folded words and its numbers, each by itself."""
    tokens = (one.lstrip("0") or "0" if one.isdigit() else one for one in _TOKEN.findall(phrase_of(name)))
    return " ".join("ep" if one == "episode" else one for one in tokens)


def _shape(key: str) -> str:
    return re.sub(r"\d+", "0", key)


def _episode(name: str) -> str:
    """Its number, with its season if it has one."""
    if found := _EPISODE.search(key := _key(name)):
        return (found[1] or "") + found[2]
    return found[1] if (found := _OPENING_NUMBER.fullmatch(key)) else ""


def _serial(name: str) -> str:
    numbers = re.findall(r"\d+", VIDEO_ID.sub("", name))
    return " ".join(numbers) if len("".join(numbers)) >= _FEWEST_DIGITS else ""


def _holds(name: str, title: str) -> bool:
    """Both are keys. A short title must be all the name's words."""
    if not title or f" {title} " not in f" {name} ":
        return False
    return title.count(" ") + 1 >= _FEWEST_OF_A_TITLE or not re.search(r"[^\d ]", name.replace(title, ""))
