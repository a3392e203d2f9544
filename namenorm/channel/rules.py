"""The channel: P(target | source), by substring rules conditioned on position in the word.

A source is segmented into substrings, and each is rewritten by one rule. A segmentation's probability is
proportional to the product of its substrings' trust, a weight that grows with their evidence in training.
So a long rule such as final "ough" -> "o" applies where it is known, and single letters cover the rest.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from indexer.arrays import Floats, Integers, Strings, code_points
from namenorm.channel.kernels import COST_STEP, SPACE, child, kernel, part

ARROW = 0
MIDDLE, START, END, WHOLE, ANYWHERE = range(1, 6)
DEAREST_OPTION = 12.0
LONGEST_SOURCE = 4
LONGEST_TARGET = 8
UNSEEN_EDIT = 1e-4
"""The probability of a change of one letter that training never saw."""


class Options(NamedTuple):
    """The rules for one source. Those at letter `i` are `first[i] : first[i + 1]`, cheapest first."""

    first: Integers
    consumed: Integers
    cost: Floats
    written: Integers
    """A row of code points for each rule, padded with zeros."""


class Channel(NamedTuple):
    """A trie of rules, each spelled as its place, its source, ARROW and its target."""

    first_child: Integers
    label: Integers
    weight: Floats
    """Where a source ends, its trust; where a target ends, the rule's probability."""

    def log_likelihoods(self, sources: Sequence[str], targets: Sequence[str]) -> Floats:
        """log P(target | source) for each pair."""
        strings = Strings.pack([*sources, *targets])
        numbers = np.arange(len(sources))
        return self.log_likelihoods_among(strings, numbers, numbers + len(sources))

    def log_likelihoods_among(self, strings: Strings, sources: Integers, targets: Integers) -> Floats:
        return _log_likelihoods(*self, *strings, sources.astype(np.int64), targets.astype(np.int64))

    def options(self, source: str, least_probability: float) -> Options:
        return Options(
            *order_options(len(source), *applicable_rules(*self, code_points(source), least_probability))
        )

    def steps(self, source: str, target: str) -> list[tuple[str, str]]:
        """The Viterbi alignment of two strings, as pairs of substrings."""
        written = code_points(target)
        rules = self.options(source, 0.0)
        edit = -float(np.log(UNSEEN_EDIT))
        best: dict[tuple[int, int], tuple[float, list[tuple[str, str]]]] = {(0, 0): (0.0, [])}
        widths = np.count_nonzero(rules.written, axis=1)
        for i in range(len(source) + 1):
            here = np.arange(rules.first[i], rules.first[min(i + 1, len(source))])
            for j in range(len(target) + 1):
                ahead = np.append(written[j:], [-1] * rules.written.shape[1])[: rules.written.shape[1]]
                fitting = here[((rules.written[here] == ahead) | (rules.written[here] == 0)).all(axis=1)]
                moves = [(rules.consumed[n], widths[n], rules.cost[n]) for n in fitting]
                cost, steps = best[i, j]
                for consumed, width, price in [*moves, (1, 0, edit), (0, 1, edit), (1, 1, edit)]:
                    end = (i + int(consumed), j + int(width))
                    if end not in best or cost + price < best[end][0]:
                        best[end] = (cost + price, [*steps, (source[i : end[0]], target[j : end[1]])])
        return best[len(source), len(target)][1]


@kernel
def order_options(
    length: int, start: Integers, consumed: Integers, cost: Floats, written: Integers
) -> tuple[Integers, Integers, Floats, Integers]:
    """The fields of `Options`. A counting sort, by letter and then by cost to the nearest step."""
    steps = int(DEAREST_OPTION / COST_STEP) + 1
    ends = np.zeros(length * steps + 1, np.int64)
    bins = np.empty(len(start), np.int64)
    for n in range(len(start)):
        bins[n] = start[n] * steps + min(max(int(cost[n] / COST_STEP), 0), steps - 1)
        ends[bins[n] + 1] += 1
    for n in range(1, len(ends)):
        ends[n] += ends[n - 1]
    first = ends[::steps].copy()
    in_order = np.empty_like(consumed), np.empty_like(cost), np.empty_like(written)
    for n in range(len(start)):
        place = ends[bins[n]]
        ends[bins[n]] += 1
        in_order[0][place], in_order[1][place] = consumed[n], cost[n]
        for step in range(written.shape[1]):
            in_order[2][place, step] = written[n, step]
    return first, in_order[0], in_order[1], in_order[2]


@part
def _substrings(
    first_child: Integers, label: Integers, weight: Floats, source: Integers
) -> tuple[Integers, Floats]:
    """For each start and length of a substring: the trie node of its rules (or -1), and its probability.

    That is the probability that a segment which starts there has that length.
    """
    arrows = np.full((len(source), LONGEST_SOURCE), -1, np.int64)
    chance = np.zeros((len(source), LONGEST_SOURCE))
    rest = np.ones(len(source) + 1)
    for start in range(len(source) - 1, -1, -1):
        chance[start, 0] = 1.0
        rest[start] = 0.0
        for extra in range(min(LONGEST_SOURCE, len(source) - start)):
            stop = start + extra + 1
            opens = start == 0 or source[start - 1] == SPACE
            closes = stop == len(source) or source[stop] == SPACE
            for place in (MIDDLE + opens + 2 * closes, ANYWHERE):
                node = child(first_child, label, 0, place)
                for i in range(start, stop):
                    if node >= 0:
                        node = child(first_child, label, node, source[i])
                if node >= 0 and weight[node] > 0:
                    arrows[start, extra], chance[start, extra] = first_child[node], weight[node]
                    break
            chance[start, extra] *= rest[stop]
            rest[start] += chance[start, extra]
        for extra in range(LONGEST_SOURCE):
            chance[start, extra] /= rest[start]
    return arrows, chance


@kernel
def _log_likelihoods(
    first_child: Integers,
    label: Integers,
    weight: Floats,
    codes: Integers,
    offsets: Integers,
    sources: Integers,
    targets: Integers,
) -> Floats:
    """The forward algorithm, over the rules and over unseen edits of one letter."""
    results = np.empty(len(sources))
    arrows, chance = _substrings(first_child, label, weight, codes[:0])
    for pair in range(len(sources)):
        source = codes[offsets[sources[pair]] : offsets[sources[pair] + 1]]
        target = codes[offsets[targets[pair]] : offsets[targets[pair] + 1]]
        if pair == 0 or sources[pair] != sources[pair - 1]:
            arrows, chance = _substrings(first_child, label, weight, source)
        forward = np.zeros((len(source) + 1, len(target) + 1))
        forward[0, 0] = 1.0
        for i in range(len(source) + 1):
            negligible = 0.0
            for j in range(len(target) + 1):
                if j:
                    forward[i, j] += forward[i, j - 1] * UNSEEN_EDIT
                negligible = max(negligible, forward[i, j] * 1e-9)
            if i == len(source):
                break
            for j in range(len(target) + 1):
                so_far = forward[i, j]
                forward[i + 1, j] += so_far * UNSEEN_EDIT
                if j < len(target):
                    copies_unknown_letter = arrows[i, 0] < 0 and source[i] == target[j]
                    forward[i + 1, j + 1] += so_far * (1.0 if copies_unknown_letter else UNSEEN_EDIT)
                if so_far <= negligible:
                    continue
                for extra in range(LONGEST_SOURCE):
                    node, end = arrows[i, extra], j
                    while node >= 0:
                        forward[i + extra + 1, end] += so_far * chance[i, extra] * weight[node]
                        node = child(first_child, label, node, target[end]) if end < len(target) else -1
                        end += 1
        results[pair] = np.log(max(forward[-1, -1], 1e-300))
    return results


@kernel
def applicable_rules(
    first_child: Integers, label: Integers, weight: Floats, source: Integers, least_probability: float
) -> tuple[Integers, Integers, Floats, Integers]:
    """The start, length, cost and target of each rule that fits the source. An unknown letter is copied."""
    arrows, chance = _substrings(first_child, label, weight, source)
    room = len(source)
    for arrow in arrows.ravel():
        low, high = arrow, arrow + 1
        while 0 <= low < high:
            room += high - low
            low, high = np.int64(first_child[low]), np.int64(first_child[high])
    starts, consumed, costs = np.empty(room, np.int64), np.empty(room, np.int64), np.empty(room)
    written = np.empty((room, LONGEST_TARGET), np.int32)
    path = np.empty(LONGEST_TARGET + 1, np.int64)
    count = 0
    for start in range(len(source)):
        if arrows[start, 0] < 0:
            starts[count], consumed[count], costs[count] = start, 1, 0.0
            for step in range(LONGEST_TARGET):
                written[count, step] = 0 if step else source[start]
            count += 1
        for extra in range(LONGEST_SOURCE):
            depth = 0 if arrows[start, extra] >= 0 and chance[start, extra] > least_probability else -1
            path[0] = arrows[start, extra]
            while depth >= 0:  # depth first through the rules' targets
                node = path[depth]
                probability = chance[start, extra] * weight[node]
                if probability > least_probability:
                    starts[count], consumed[count], costs[count] = start, extra + 1, -np.log(probability)
                    for step in range(LONGEST_TARGET):
                        written[count, step] = label[path[step + 1]] if step < depth else 0
                    count += 1
                if first_child[node] < first_child[node + 1] and depth < LONGEST_TARGET:
                    depth += 1
                    path[depth] = first_child[node]
                    continue
                while depth > 0 and path[depth] + 1 == first_child[path[depth - 1] + 1]:
                    depth -= 1
                if depth == 0:
                    break
                path[depth] += 1
    return starts[:count], consumed[:count], costs[:count], written[:count]
