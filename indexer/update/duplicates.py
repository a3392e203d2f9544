"""Find transcripts of one recording in several formats, so that only the most detailed is indexed."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from indexer.formats.media import MEDIA_SUFFIXES
from indexer.formats.transcript import Transcript, recording_name
from indexer.text.words import words_of

_LANGUAGE_TAG = re.compile(r"\.[a-z]{2}(?:-[A-Za-z]{2,4})?|\.words")
_LEAST_SHARED = 0.9


def family(path: Path) -> tuple[Path, str]:
    """The folder and base name that a recording's files share: `talk` for `talk.srt` and `talk.en.vtt`."""
    name = Path(recording_name(path) or path.name)
    is_tagged = name.suffix.lower() in MEDIA_SUFFIXES or _LANGUAGE_TAG.fullmatch(name.suffix)
    return path.parent, name.stem if is_tagged else name.name


def find_duplicates(transcripts: Sequence[Transcript]) -> dict[Path, Path]:
    """Map each transcript that has nearly the same words as a more detailed one to that one."""
    if len(transcripts) < 2:
        return {}
    kept: list[tuple[Transcript, Counter[str]]] = []
    found = {}
    for transcript in sorted(transcripts, key=_richness, reverse=True):
        words = Counter(words_of(" ".join(cue.text for cue in transcript.cues)))
        for richer, its_words in kept:
            if are_alike(words, its_words):
                found[transcript.path] = richer.path
                break
        else:
            kept.append((transcript, words))
    return found


def are_alike(first: Counter[str], second: Counter[str]) -> bool:
    """Whether two texts have nearly the same words."""
    return (first & second).total() >= _LEAST_SHARED * max(first.total(), second.total(), 1)


def _richness(transcript: Transcript) -> tuple[bool, bool, int, bool]:
    times = {cue.start for cue in transcript.cues} - {None}
    return (
        bool(times),
        any(cue.speaker for cue in transcript.cues),
        len(times),
        transcript.path.suffix == ".json",
    )
