"""ASCII text is split by a table, and other text by a pattern. The two must agree."""

from hypothesis import given, settings
from hypothesis import strategies as st

from indexer.text.words import WORD, fold, spans_of, spellings_of, words_of

PIECES = st.sampled_from(["n", "N", "'", "t", "T", "n't", " ", "do", "7", "_", "\n"]) | st.characters(
    codec="ascii"
)


@settings(max_examples=300)
@given(st.lists(PIECES).map("".join), st.integers(1, 30))
def test_ascii_text_has_the_words_of_the_pattern(piece, times):
    words = list(WORD.finditer(text := piece * times))
    assert spellings_of(text) == [word[0] for word in words]
    assert words_of(text) == [fold(word[0]) for word in words]
    assert spans_of(text) == [word.span() for word in words]
