import math
from functools import cache
from random import Random

import numpy as np
import pytest

from indexer.arrays import Strings
from indexer.lexicon import WORD_BITS, WordGraph
from namenorm.channel.kernels import COST_STEP
from namenorm.channel.rules import ANYWHERE
from namenorm.channel.walk import Beam, nearest_phrases, walk
from tests.namenorm.channel.references import channel_of, random_rules, random_text, rewritings

WIDE = Beam(width=2000, margin=200.0, most_words=3, word_cost=1.5)
ANY = "?"


def graph_of(words, pairs=()):
    numbers = sorted(words.index(first) << WORD_BITS | words.index(second) for first, second in pairs)
    return WordGraph.of(words, np.array(numbers, np.int64))


def walked(name, rule_sets, words, pairs=(), beam=WIDE):
    costs, rows = walk(name, list(map(channel_of, rule_sets)), graph_of(words, pairs), beam)
    phrases = [tuple(words[number] for number in row if number >= 0) for row in rows]
    assert len(set(phrases)) == len(phrases)
    return dict(zip(phrases, costs.tolist(), strict=True))


def cheapest_rewriting(moves, length, text):
    @cache
    def rest(i, j):
        costs = [0.0 if (i, j) == (length, len(text)) else math.inf]
        for start, stop, piece, cost in moves:
            ahead = text[j : j + len(piece)]
            if start == i and (piece == ahead or (ahead[:1].strip() and piece == ANY + ahead[1:])):
                costs.append(cost + rest(stop, j + len(piece)))
        return min(costs)

    return rest(0, 0)


def exhaustive(name, rule_sets, words, pairs, beam):
    """The cost of every phrase of the lexicon that the name can become."""
    moves = [
        (start, stop, piece, -math.log(probability))
        for rules in rule_sets
        for start, stop, piece, probability in rewritings(rules, name)
        if probability > 2e-4
    ]
    for i, letter in enumerate(name):
        moves += [(i, i + 1, letter, 0.5), *((i, i + 1, piece, 7.0) for piece in (ANY + letter, ANY, ""))]
    moves = [(i, j, piece, max(cost + j - i - len(piece), 0.0)) for i, j, piece, cost in moves]
    moves = [(i, j, piece, cost) for i, j, piece, cost in moves if j - i == 1 or cost < 6.0]
    phrases = [(word,) for word in words]
    for phrase in phrases:
        if len(phrase) < beam.most_words:
            phrases.extend((*phrase, second) for first, second in pairs if first == phrase[-1])
    costs = {
        phrase: cheapest_rewriting(moves, len(name), " ".join(phrase))
        + sum(beam.word_cost * (2 if len(word) == 1 else 1) for word in phrase[:-1])
        for phrase in phrases
    }
    return {phrase: cost for phrase, cost in costs.items() if cost < math.inf}


def random_case(seed):
    chance = Random(seed)
    words = sorted({random_text(chance, 1, 4) for _ in range(14)})
    pairs = sorted({(chance.choice(words), chance.choice(words)) for _ in range(14)})
    name = random_text(chance, 3, 8, "aaabbbccc é")
    return name, [random_rules(chance, "aabbcc ") for _ in range(2)], words, pairs


@pytest.mark.parametrize("seed", range(20))
def test_a_wide_beam_finds_every_phrase_at_its_least_cost(seed):
    beam = WIDE._replace(most_words=1 + seed % 3)
    found = walked(*random_case(seed), beam)
    assert found == pytest.approx(exhaustive(*random_case(seed), beam))
    assert np.diff(list(found.values())).min() > -COST_STEP


@pytest.mark.parametrize("beam", [WIDE._replace(width=4), WIDE._replace(margin=10.0)])
def test_a_narrow_beam_finds_fewer_phrases_and_none_too_cheaply(beam):
    kept = total = 0
    for seed in range(10):
        found, expected = walked(*random_case(seed), beam), exhaustive(*random_case(seed), beam)
        assert all(cost >= expected[phrase] - 1e-9 for phrase, cost in found.items())
        kept, total = kept + len(found), total + len(expected)
    assert 10 <= kept < total / 2


def test_ties_outlast_the_width_until_the_stack_is_full():
    words = [chr(0x4E00 + n) for n in range(100)]
    beam = WIDE._replace(width=2)
    assert walked("x", [], words[:10], beam=beam) == {(word,): 7.0 for word in words[:10]}
    assert walked("x", [], words, beam=beam) == {(word,): 7.0 for word in words[:16]}


def test_an_empty_name_is_the_empty_phrase():
    assert walked("", [random_rules(Random(0))], ["a"]) == {(): 0.0}


def test_an_empty_lexicon_has_no_phrases():
    assert walked("ab", [random_rules(Random(0))], []) == {}


def test_a_very_long_name_is_found_only_if_the_lexicon_has_it():
    name, beam = "abc" * 300, Beam(20, 10.0, 2, 1.0)
    assert walked(name, [], ["abc", name], beam=beam) == {(name,): 450.0}
    assert walked(name, [], ["abc"], beam=beam) == {}


def test_nearest_phrases_are_the_cheapest_rewritings():
    # Probabilities so far apart that no two words fall in one cost step.
    rules = {
        (ANYWHERE, "a"): (1.0, {"a": 0.5, "e": 0.25, "oo": 0.125, "": 0.0625, "u": 0.03125}),
        (ANYWHERE, "e"): (1.0, {"e": 0.5, "u": 0.25, "a": 0.125}),
    }
    words = ["bat", "bet", "boot", "bt", "but", "zzz"]

    def nearest(seekers, count):
        found = nearest_phrases(
            Strings.pack(words), np.array(seekers, np.int64), channel_of(rules), graph_of(words), count
        )
        return [f"{words[seeker]} {words[word]}" for seeker, word in found]

    assert nearest([1, 5, 0], 1) == ["bet bet", "bet but", "zzz zzz", "bat bat", "bat bet"]
    assert nearest([0], 9) == ["bat bat", "bat bet", "bat boot", "bat bt", "bat but"]
    assert nearest([0], 0) == ["bat bat"]
    assert nearest([], 3) == []
