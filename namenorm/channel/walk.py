"""Find the phrases of a lexicon that are likely rewritings of a name, without scanning the lexicon.

A beam search applies the rules from left to right while it descends the trie of the lexicon's words. A space
in a rule's target ends a word, and the next word must be one that has been seen to follow it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from indexer.arrays import Floats, Integers, Strings, code_points
from indexer.lexicon import WordGraph
from namenorm.channel.kernels import (
    COST_STEP,
    HASH_MASK,
    HASH_STEP,
    SPACE,
    cheapest_first,
    child,
    claim_slot,
    inlined,
    kernel,
    lower_bound,
    part,
)
from namenorm.channel.rules import (
    LONGEST_SOURCE,
    LONGEST_TARGET,
    Channel,
    Options,
    applicable_rules,
    order_options,
)

_ANY_LETTER = -1
_EDIT_COST = 7.0
_LEAST_RULE_PROBABILITY = 2e-4
_DEAREST_LONG_RULE = 6.0
"""Multi-letter rules that cost more than this add little to what single-letter rules propose."""
_LOST_LETTER_COST = 1.0
"""A penalty for each letter dropped, since short strings are in any lexicon by chance."""
_NEAR_LEAST_PROBABILITY, _NEAR_WIDTH, _NEAR_MARGIN = 1e-3, 3, 16.0
_LEEWAY = 6
"""In cost steps: how far the limits of later stacks are taken to exceed that of the next."""
_RING = LONGEST_SOURCE + 1
"""No rule reaches further ahead, so this many stacks are in use at a time."""


class Beam(NamedTuple):
    """The limits of a walk."""

    width: int
    margin: float
    """The beam threshold: how much more a hypothesis may cost than the best rewriting of its letters."""
    most_words: int
    word_cost: float
    """Charged for each word after the first, or strings of short, common words would crowd the beam."""


def walk(name: str, channels: Sequence[Channel], graph: WordGraph, beam: Beam) -> tuple[Floats, Integers]:
    """The phrases that the channels' rules and plain edits can make of a name.

    Returns their costs, ascending to within `COST_STEP`, and rows of word numbers padded with -1.
    """
    letters = code_points(name)
    parts = [
        _plain_edits(letters),
        *(applicable_rules(*channel, letters, _LEAST_RULE_PROBABILITY) for channel in channels),
    ]
    start, consumed, cost, written = map(np.concatenate, zip(*parts, strict=True))
    cost = np.maximum(cost + _LOST_LETTER_COST * (consumed - np.count_nonzero(written, axis=1)), 0.0)
    kept = (consumed == 1) | (cost < _DEAREST_LONG_RULE)
    options = order_options(len(letters), start[kept], consumed[kept], cost[kept], written[kept])
    return _walk(Options(*options), graph, beam)


def _plain_edits(letters: Integers) -> tuple[Integers, Integers, Floats, Integers]:
    """Rules that copy, insert before, substitute and delete each letter, in `applicable_rules`' form."""
    edits = np.zeros((4, len(letters), LONGEST_TARGET), np.int32)
    copy, insertion, substitution, _deletion = edits
    copy[:, 0] = insertion[:, 1] = letters
    insertion[:, 0] = substitution[:, 0] = _ANY_LETTER
    costs = np.repeat([0.5, _EDIT_COST, _EDIT_COST, _EDIT_COST], len(letters))
    return np.tile(np.arange(len(letters)), 4), np.ones(len(costs), np.int64), costs, np.vstack(list(edits))


def nearest_phrases(
    names: Strings,
    seekers: Integers,
    channel: Channel,
    graph: WordGraph,
    count: int,
    most_words: int = 1,
    margin: float = _NEAR_MARGIN,
) -> Integers:
    """The likeliest rewritings in the graph of each `names[seeker]`, as rows of a seeker and padded words.

    Each seeker gets up to `count + 1`, since one of them is usually the name itself.
    """
    beam = Beam(_NEAR_WIDTH * max(count, 1), margin, most_words, word_cost=1.0)
    return _nearest_phrases(names, seekers, channel, graph, beam, count)


@kernel
def _nearest_phrases(
    names: Strings, seekers: Integers, channel: Channel, graph: WordGraph, beam: Beam, count: int
) -> Integers:
    found = np.empty(((count + 1) * len(seekers), 1 + beam.most_words), np.int64)
    size = 0
    for seeker in seekers:
        name = names.codes[names.offsets[seeker] : names.offsets[seeker + 1]]
        start, consumed, cost, written = applicable_rules(
            channel.first_child, channel.label, channel.weight, name, _NEAR_LEAST_PROBABILITY
        )
        _, words = _walk(Options(*order_options(len(name), start, consumed, cost, written)), graph, beam)
        for row in range(min(len(words), count + 1)):
            found[size, 0] = seeker
            for column in range(beam.most_words):
                found[size, 1 + column] = words[row, column]
            size += 1
    return found[:size]


class _Hypothesis(NamedTuple):
    """A partial phrase. The numbers of its finished words are held apart, in an array called `phrase`."""

    cost: float
    node: int
    """The trie node of the unfinished word, or -1 if the hypothesis has left the lexicon."""
    words: int
    """How many words are finished."""
    digest: int
    """A hash of the finished words."""


class _Stacks(NamedTuple):
    """The hypotheses that have consumed `i` letters are the first `sizes[i]` rows of stack `i % _RING`."""

    sizes: Integers
    costs: Floats
    nodes: Integers
    digests: Integers
    phrases: Integers
    """Word numbers, padded with -1."""
    keys: Integers
    """With `row_of_slot`, a hash table for each stack, by which equal hypotheses are recombined."""
    row_of_slot: Integers


class _Pruning(NamedTuple):
    """Histogram pruning, by number of letters consumed. A level is a cost in steps above the floor."""

    floors: Floats
    """The cost of the cheapest rewriting of those letters, whether or not it is in the lexicon."""
    limits: Integers
    """The highest level that is still admitted."""
    histograms: Integers
    """How many hypotheses were admitted at each level."""
    within: Integers
    """How many of them are within the limit."""


@kernel
def _walk(options: Options, graph: WordGraph, beam: Beam) -> tuple[Floats, Integers]:
    """Stack decoding: for each letter in turn, extend the hypotheses that have consumed those before it."""
    length = len(options.first) - 1
    stacks, pruning = _initial_stacks(length, beam), _initial_pruning(options, beam)
    phrase = np.empty(beam.most_words, np.int32)
    for i in range(length):
        here = i % _RING
        rows = cheapest_first(stacks.costs[here, : stacks.sizes[i]], pruning.floors[i], pruning.limits[i])
        _extend(stacks, pruning, i, rows, phrase, options, graph, beam)
        stacks.keys[here].fill(-1)
        stacks.row_of_slot[here].fill(-1)
    return _results(stacks, pruning, length)


@inlined
def _extend(
    stacks: _Stacks,
    pruning: _Pruning,
    i: int,
    rows: Integers,
    phrase: Integers,
    options: Options,
    graph: WordGraph,
    beam: Beam,
) -> None:
    """Apply each option at letter `i` to these rows of its stack, and push what stays in the lexicon."""
    floors, limits = pruning.floors, pruning.limits
    length, highest_floor = len(options.first) - 1, 0.0
    for end in range(i + 1, min(i + LONGEST_SOURCE, length) + 1):
        highest_floor = max(highest_floor, floors[end])
    for row in rows:
        old = _read(stacks, i % _RING, row, phrase)
        openings = _openings(graph, old.node)
        for option in range(options.first[i], options.first[i + 1]):
            cost = old.cost + options.cost[option]
            if cost > highest_floor + (limits[i + 1] + _LEEWAY) * COST_STEP:
                break  # the remaining options are dearer still
            if not openings >> (options.written[option, 0] & 63) & 1:
                continue
            end = i + options.consumed[option]
            if cost > floors[end] + limits[end] * COST_STEP:
                continue
            first_node, stop_node = old.node, old.node + 1
            if options.written[option, 0] == _ANY_LETTER:
                first_node, stop_node = graph.first_child[old.node], graph.first_child[old.node + 1]
            for node in range(first_node, stop_node):
                new = _Hypothesis(cost, node, old.words, old.digest)
                new = _write(new, phrase, options.written, option, end == length, graph, beam)
                level = int((new.cost - floors[end]) / COST_STEP)
                if new.node < 0 or level > limits[end] or stacks.sizes[end] == stacks.costs.shape[1]:
                    continue
                if end < length and new.words > 0 and not _can_go_on(new, phrase, graph, beam):
                    continue
                if _push(stacks, end, new, phrase):
                    _tighten(pruning, end, level, beam.width)


@part
def _initial_stacks(length: int, beam: Beam) -> _Stacks:
    """Stacks that hold only the empty hypothesis."""
    room = 16
    while room < 4 * beam.width:
        room *= 2
    sizes = np.zeros(length + 1, np.int64)
    sizes[0] = 1
    return _Stacks(
        sizes=sizes,
        costs=np.zeros((_RING, room)),
        nodes=np.zeros((_RING, room), np.int64),
        digests=np.zeros((_RING, room), np.int64),
        phrases=np.full((_RING, room, beam.most_words), -1, np.int32),
        keys=np.full((_RING, 2 * room), -1, np.int64),
        row_of_slot=np.full((_RING, 2 * room), -1, np.int64),
    )


@part
def _initial_pruning(options: Options, beam: Beam) -> _Pruning:
    length, limit = len(options.first) - 1, int(beam.margin / COST_STEP)
    floors = np.zeros(length + 1) + np.inf
    floors[0] = 0.0
    for i in range(length):
        for option in range(options.first[i], options.first[i + 1]):
            end = i + options.consumed[option]
            floors[end] = min(floors[end], floors[i] + options.cost[option])
    return _Pruning(
        floors=floors,
        limits=np.zeros(length + 1, np.int64) + limit,
        histograms=np.zeros((length + 1, limit + 1), np.int64),
        within=np.zeros(length + 1, np.int64),
    )


@inlined
def _read(stacks: _Stacks, stack: int, row: int, phrase: Integers) -> _Hypothesis:
    """The hypothesis in a row. Its finished words are copied to `phrase`."""
    words = 0
    while words < len(phrase) and stacks.phrases[stack, row, words] >= 0:
        phrase[words] = stacks.phrases[stack, row, words]
        words += 1
    return _Hypothesis(stacks.costs[stack, row], stacks.nodes[stack, row], words, stacks.digests[stack, row])


@inlined
def _openings(graph: WordGraph, node: int) -> int:
    """A bit for each code, modulo 64, with which a target may open at a node. Most options fail on that."""
    bits = 1 | 1 << (_ANY_LETTER & 63) | int(graph.word_at[node] >= 0) << SPACE
    for place in range(graph.first_child[node], graph.first_child[node + 1]):
        bits |= 1 << (graph.label[place] & 63)
    return bits


@inlined
def _write(
    start: _Hypothesis,
    phrase: Integers,
    written: Integers,
    option: int,
    ends_name: bool,
    graph: WordGraph,
    beam: Beam,
) -> _Hypothesis:
    """Follow an option's target down the trie. A space or the end of the name adds a word to `phrase`.

    If the target opens with `_ANY_LETTER`, the caller has already taken that step.
    """
    cost, node, words, digest = start
    for step in range(int(written[option, 0] == _ANY_LETTER), LONGEST_TARGET + 1):
        code = written[option, step] if step < LONGEST_TARGET else 0
        if code == 0 and ends_name:
            code, ends_name = SPACE, False
        elif code == SPACE:
            is_one_letter = node < graph.first_child[1]
            cost += beam.word_cost * (1 + is_one_letter)
        if code == 0 or node < 0:
            break
        if code != SPACE:
            node = child(graph.first_child, graph.label, node, code)
            continue
        word, node = graph.word_at[node], -1
        if word >= 0 and words < beam.most_words and _may_follow(graph, phrase, words, word, word):
            phrase[words], digest = word, (digest * HASH_STEP + word + 1) & HASH_MASK
            node, words = 0, words + 1
    return _Hypothesis(cost, node, words, digest)


@inlined
def _can_go_on(hypothesis: _Hypothesis, phrase: Integers, graph: WordGraph, beam: Beam) -> bool:
    """Whether the unfinished word can still become one that the phrase may take next."""
    low, high = graph.first_word[hypothesis.node], graph.last_word[hypothesis.node]
    return hypothesis.words < beam.most_words and _may_follow(graph, phrase, hypothesis.words, low, high)


@inlined
def _may_follow(graph: WordGraph, phrase: Integers, words: int, low: int, high: int) -> bool:
    """Whether any word numbered from `low` to `high` may come after `phrase[:words]`."""
    allowed = True
    if words > 0:
        start, stop = graph.first_pair[phrase[words - 1]], graph.first_pair[phrase[words - 1] + 1]
        place = lower_bound(graph.second_word, start, stop, low)
        allowed = place < stop and graph.second_word[place] <= high
    return allowed


@inlined
def _push(stacks: _Stacks, end: int, hypothesis: _Hypothesis, phrase: Integers) -> bool:
    """Add a hypothesis to a stack, or recombine it with its equal at the lower cost. True if it was added."""
    cost, node, words, digest = hypothesis
    stack = end % _RING
    slot = claim_slot(stacks.keys[stack], (digest * HASH_STEP + node) & HASH_MASK)
    row = stacks.row_of_slot[stack, slot]
    is_new = bool(row < 0)
    if is_new:
        row = stacks.row_of_slot[stack, slot] = stacks.sizes[end]
        stacks.nodes[stack, row], stacks.digests[stack, row] = node, digest
        for place in range(len(phrase)):
            stacks.phrases[stack, row, place] = phrase[place] if place < words else -1
        stacks.sizes[end] += 1
    stacks.costs[stack, row] = cost if is_new else min(stacks.costs[stack, row], cost)
    return is_new


@inlined
def _tighten(pruning: _Pruning, end: int, level: int, width: int) -> None:
    """Count a new hypothesis, and lower its stack's limit as far as leaves `width` hypotheses within it."""
    _, limits, histograms, within = pruning
    within[end] += 1
    histograms[end, level] += 1
    while within[end] - histograms[end, limits[end]] >= width:
        within[end] -= histograms[end, limits[end]]
        limits[end] -= 1


@part
def _results(stacks: _Stacks, pruning: _Pruning, length: int) -> tuple[Floats, Integers]:
    """The costs and phrases that survive in the last stack."""
    last, most_words = length % _RING, stacks.phrases.shape[2]
    rows = cheapest_first(
        stacks.costs[last, : stacks.sizes[length]], pruning.floors[length], pruning.limits[length]
    )
    costs, phrases = np.empty(len(rows)), np.empty((len(rows), most_words), np.int32)
    for n in range(len(rows)):
        costs[n] = stacks.costs[last, rows[n]]
        for place in range(most_words):
            phrases[n, place] = stacks.phrases[last, rows[n], place]
    return costs, phrases
