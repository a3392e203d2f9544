"""Ranked retrieval on the normalised index."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache

import snowballstemmer

from indexer.engines import Snapshot
from indexer.engines.ranking import Weighting
from indexer.errors import InputError
from indexer.text.language import zipf
from indexer.text.words import WORD, is_cased, phrase_of
from namenorm.files.queries import LONGEST_TOPIC, query_words
from namenorm.results import Excerpt

_STOP_WORD_ZIPF = 6.0
_RARE_ZIPF = 4.0
_LONGEST_MEMBER = 4
_SNOWBALL = (
    "ar:arabic ca:catalan da:danish de:german el:greek en:english es:spanish fi:finnish fr:french"
    " hu:hungarian it:italian nb:norwegian nl:dutch pt:portuguese ro:romanian ru:russian sv:swedish"
)
_STEMMERS = dict(entry.split(":") for entry in _SNOWBALL.split())


def rank_passages(
    text: str, snapshot: Snapshot, variants: Callable[[str], Iterable[str]], weighting: Weighting, limit: int
) -> list[Excerpt]:
    if weighting not in ("bm25", "tfidf"):
        raise InputError(f"no weighting {weighting!r}; choose bm25 or tfidf")
    words = query_words(text, LONGEST_TOPIC)
    groups = list(_term_groups(text, words, snapshot, variants)) or [[word] for word in words]
    return [
        Excerpt(
            text,
            passage.file,
            passage.recording,
            passage.id,
            passage.text,
            *passage.mark_at(0)[1:],
            round(score, 4),
        )
        for passage, score in snapshot.ranked(groups, weighting, limit)
    ]


def _term_groups(
    text: str, words: list[str], snapshot: Snapshot, variants: Callable[[str], Iterable[str]]
) -> Iterator[list[str]]:
    """Each name as its root or its variants, and each other word but stop words with its inflections."""
    root_of = snapshot.classification.root_of
    capitalised = {phrase_of(word) for word in WORD.findall(text) if word[0].isupper() and is_cased(text)}
    start = 0
    while start < len(words):
        word = words[start]
        phrases = (
            " ".join(words[start:stop]) for stop in range(min(start + _LONGEST_MEMBER, len(words)), start, -1)
        )
        member = next((phrase for phrase in phrases if phrase in root_of), None)
        commonness = zipf(word, snapshot.language)
        is_name = word in capitalised and (start > 0 or commonness < _STOP_WORD_ZIPF)
        start += len(member.split()) if member else 1
        if member:
            yield from ([part] for part in root_of[member].split())
        elif is_name and snapshot.lexicon.count([word]):
            yield [word]
        elif is_name or commonness < _STOP_WORD_ZIPF:
            forms = [] if is_name else _inflections(word, snapshot)
            if not forms and (is_name or commonness < _RARE_ZIPF):
                forms = sorted({root_of.get(phrase, phrase) for phrase in map(phrase_of, variants(word))})
            yield forms or _inflections(word, snapshot)


def _inflections(word: str, snapshot: Snapshot) -> list[str]:
    """The indexed words with this word's stem. The index is not stemmed, so they are found for each query."""
    words = snapshot.lexicon.words
    stem = _stemmer(snapshot.language)
    opening = stem(word)[: max(len(stem(word)) - 1, 2)]
    near = [words[number] for number in snapshot.lexicon.starting_with(opening)]
    return [
        other
        for other in near
        if other == word or (stem(other) == stem(word) and other not in snapshot.classification.root_of)
    ]


def _stemmer(language: str) -> Callable[[str], str]:
    return cache(snowballstemmer.stemmer(_STEMMERS[language]).stemWord) if language in _STEMMERS else str
