"""A name as the user typed it, made ready for search. It is never parsed as query syntax."""

import html

from indexer.errors import InputError
from indexer.text.words import words_of

LONGEST_NAME = 200
LONGEST_TOPIC = 5000


def query_text(name: str, longest: int = LONGEST_NAME) -> str:
    """With its character references read, as they are in transcripts. It has a word at least."""
    if len(name) > longest:
        raise InputError(f"the query has {len(name)} characters; give one of at most {longest}")
    if not words_of(text := html.unescape(name) if ";" in name else name):
        cause = f"the name {name!r} has no letters or digits" if name.strip() else "the name is empty"
        raise InputError(f"{cause}; give a name such as Gaddafi")
    return text


def query_words(name: str, longest: int = LONGEST_NAME) -> list[str]:
    return words_of(query_text(name, longest))
