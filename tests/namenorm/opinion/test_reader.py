"""The real language model, against the library that its publisher runs it with."""

import random

import pytest

from indexer.progress import silently
from namenorm.opinion.reader import reader_in

BY_TRANSFORMERS = {
    ("The volcano on Montserrat erupted again.", "The volcano on monster ride erupted again."): 18.129,
    (
        "The children queued for the Montserrat at the fair.",
        "The children queued for the monster ride at the fair.",
    ): -3.375,
    ("and Gdańsk 😀", "and"): -35.724,
    ("He typed <|endoftext|> twice", "She typed it twice"): -30.389,
}
"""As transformers 5.17 gives them in float32, after a newline and with `split_special_tokens`."""


@pytest.fixture
def reader(language_model):
    return reader_in(None)


def test_its_log_ratios_are_those_of_transformers(reader):
    ratios = reader.log_ratios(list(BY_TRANSFORMERS), silently)
    assert ratios == pytest.approx(list(BY_TRANSFORMERS.values()), abs=0.002)


def test_an_answer_does_not_depend_on_the_rest_of_its_batch(reader, monkeypatch, tmp_path):
    chance, words = random.Random(0), ["we", "met", "Nehru", "there"]
    texts = [" ".join(chance.choices(words, k=chance.randint(1, 5))) for _ in range(80)]
    pairs = list(zip(texts[::2], texts[1::2], strict=True))
    together = reader.log_ratios(pairs, silently)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    alone = [reader.log_ratios([pair], silently)[0] for pair in pairs[::10]]
    assert alone == pytest.approx(together[::10], abs=0.001)
    assert len(set(alone)) == 4


def test_equal_texts_are_equally_likely_even_if_they_are_not_unicode(reader):
    assert reader.log_ratios([("a stray \udcff byte",) * 2], silently) == [0]
