"""Mine variant pairs from what was said (a reference or captions) and what a recogniser wrote."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from rapidfuzz.distance import LCSseq, Levenshtein

from indexer.engines.catalog import Catalog
from indexer.errors import InputError
from indexer.formats.transcript import NotATranscriptError, read_transcript
from indexer.lexicon.tally import lexicon_of
from indexer.progress import Progress, log, silently
from indexer.text.detection import guess_language
from indexer.text.passages import Passage
from indexer.text.words import words_of
from indexer.update.duplicates import family
from indexer.update.survey import check_present, survey
from namenorm.files.paths import Where
from namenorm.resolving.detection import likely_names
from namenorm.training.direction import look_swapped
from namenorm.training.word_alignment import align_words, misrecognitions

_LEAST_AGREEMENT = 0.25
_SHORTEST_JUDGED = 200


class Parallel(NamedTuple):
    """The same speech, as people wrote it and as the recogniser did."""

    said: list[Passage]
    heard: list[Passage]

    def words(self) -> tuple[list[str], list[str]]:
        said, heard = ([word for passage in side for word in words_of(passage.text)] for side in self)
        return said, heard


def mine_pairs(
    reference: Where, recognised: Where, *, progress: Progress = silently
) -> Counter[tuple[str, str]]:
    """Count how often each word or short phrase was recognised as another.

    Args:
        reference: What was said, such as captions: a file, or a folder of files.
        recognised: The recogniser's output for the same speech: a file, or a folder with matching
            names.
        progress: A function of `(items, task, total)` that yields the items, to show progress.
    """
    errors = errors_in(texts := list(parallel_texts(Path(reference), Path(recognised))), progress)
    warn_if_swapped(texts, errors, reference, recognised)
    return errors


def warn_if_swapped(
    texts: Sequence[Parallel], errors: Collection[tuple[str, str]], reference: Where, recognised: Where
) -> None:
    said: Counter[str] = Counter()
    heard: Counter[str] = Counter()
    for said_words, heard_words in map(Parallel.words, texts):
        said.update(said_words)
        heard.update(heard_words)
    if errors and look_swapped(errors, said, heard):
        log.warning(
            "%s looks like the recogniser's output and %s like the captions, so the arguments seem swapped;"
            " give the captions first",
            reference,
            recognised,
        )


def errors_in(texts: Sequence[Parallel], progress: Progress) -> Counter[tuple[str, str]]:
    """Count each `(said, recognised)` pair in aligned texts."""
    pairs: Counter[tuple[str, str]] = Counter()
    for text in progress(texts, "Aligning words", len(texts)):
        pairs.update(misrecognitions(*text.words()))
    return pairs


def mine_dictionary(
    reference: Where, recognised: Where, *, progress: Progress = silently
) -> Counter[tuple[str, str]]:
    """The pairs of Raghavan and Allan's Simple Aligned method.

    A recognised word is paired with the word that was said in over half of its places, if the two are within
    three edits and one is a name.
    """
    texts = list(parallel_texts(Path(reference), Path(recognised)))
    aligned: Counter[tuple[str, str]] = Counter()
    heard_counts: Counter[str] = Counter()
    for text in progress(texts, "Aligning words", len(texts)):
        said, heard = text.words()
        heard_counts.update(heard)
        stretches = (
            stretch for stretch in align_words(said, heard) if len(stretch.said) == len(stretch.heard) == 1
        )
        aligned.update((said[source], heard[target]) for (source,), (target,) in stretches)
    lexicon = lexicon_of(passage for text in texts for passage in text.said)
    names = likely_names(lexicon, guess_language(heard_counts))
    return Counter(
        {
            pair: count
            for pair, count in aligned.items()
            if count > heard_counts[pair[1]] / 2
            and 0 < Levenshtein.distance(*pair) <= 3
            and not names.keys().isdisjoint(pair)
        }
    )


def parallel_texts(reference: Path, recognised: Path) -> Iterator[Parallel]:
    """Read matching files, and cut them into the smallest parts that are known to correspond."""
    for said_path, heard_path in _matching_files(reference, recognised):
        said, heard = (read_transcript(path).passages(label="") for path in (said_path, heard_path))
        texts = list(_corresponding(Parallel(said, heard)))
        if (
            min(sum(len(p.text) for p in side) for side in (said, heard)) > _SHORTEST_JUDGED
            and agreement(texts) < _LEAST_AGREEMENT
        ):
            log.warning(
                "%s and %s do not seem to be of the same speech, so they are left out", said_path, heard_path
            )
        else:
            yield from texts


def agreement(texts: Sequence[Parallel]) -> float:
    """The share of the shorter side's words that the other has too, in the same order."""
    sides = [text.words() for text in texts]
    return sum(LCSseq.similarity(*pair) for pair in sides) / max(
        sum(min(map(len, pair)) for pair in sides), 1
    )


def _corresponding(whole: Parallel) -> Iterator[Parallel]:
    """Pair records by id if they have the same ids, else recordings by name, else the whole files."""
    said, heard = whole
    if [p.id for p in said] == [p.id for p in heard] and not any(
        p.id.startswith("#") or p.marks for p in said
    ):
        yield from (Parallel([one], [other]) for one, other in zip(said, heard, strict=True))
    elif (recordings := {p.recording for p in said}) == {p.recording for p in heard}:
        for name in sorted(recordings):
            yield Parallel(*([p for p in side if p.recording == name] for side in whole))
    else:
        yield whole


def _matching_files(reference: Path, recognised: Path) -> list[tuple[Path, Path]]:
    for path in (reference, recognised):
        check_present(path)
    if reference.is_dir() != recognised.is_dir():
        raise InputError(f"{reference} and {recognised}: one is a folder; give two files or two folders")
    if not reference.is_dir():
        return [(reference, recognised)]
    said, heard = _by_name(reference), _by_name(recognised)
    for name in sorted(said.keys() ^ heard.keys()):
        log.warning("%s: the other folder has no file of that name, so it is left out", (said | heard)[name])
    if not said.keys() & heard.keys():
        raise InputError(f"{reference} and {recognised}: no file names match; name each pair of files alike")
    return [(said[name], heard[name]) for name in sorted(said.keys() & heard.keys())]


def _by_name(folder: Path) -> dict[tuple[Path, str], Path]:
    files = survey([folder], Catalog(), wary=False).present
    return {family(path.relative_to(folder)): path for path in files if _is_transcript(path)}


def _is_transcript(path: Path) -> bool:
    try:
        return bool(read_transcript(path).cues)
    except NotATranscriptError:
        return False
