"""An n-best beam decoder over rewriting options, scored by n-gram models of letters and of units."""

from typing import NamedTuple

import numpy as np

from indexer.arrays import Floats, Integers, from_code_points
from namenorm.channel.kernels import (
    COST_STEP,
    HASH_MASK,
    HASH_STEP,
    cheapest_first,
    child,
    claim_slot,
    inlined,
    kernel,
    part,
)
from namenorm.channel.language_model import CLOSING, IMPOSSIBLE, OPENING, LanguageModel, advance
from namenorm.channel.rules import Options

FIRST_SYMBOL = 16
"""In an n-gram model of units, unit `n` is the code point `FIRST_SYMBOL + n`."""


class Search(NamedTuple):
    """The decoder's beam, and the weights of its log-linear score."""

    width: int
    margin: float
    """The beam threshold: how much more a hypothesis may cost than the best in its stack."""
    options_weight: float = 1.0
    units_weight: float = 0.0
    letters_weight: float = 0.0
    letter_bonus: float = 0.0
    sums_paths: bool = True
    """Whether a string has the probability of all its derivations, or of its best."""


class Decoded(NamedTuple):
    """Distinct strings, best first."""

    strings: list[str]
    scores: Floats
    paths: Integers
    """For each string's best derivation, the option taken at each source letter, or -1."""


def decode(
    options: Options,
    search: Search,
    count: int,
    letters: LanguageModel,
    units: tuple[LanguageModel, Integers] | None = None,
) -> Decoded:
    """The `count` best strings. `units` is a joint n-gram model, with the unit of each option."""
    joint, unit = units or (letters, options.consumed)
    costs, rows, paths = _decode(options, unit, letters, joint, search, count)
    order = np.argsort(costs, kind="stable")[:count]
    text, width = from_code_points(rows), rows.shape[1]
    return Decoded(
        [text[n * width : (n + 1) * width].lstrip("\0") for n in order.tolist()], -costs[order], paths[order]
    )


class _Hypothesis(NamedTuple):
    """A partial string, with the state in which it leaves each language model."""

    cost: float
    letter_state: int
    unit_state: int
    digest: int
    """A hash of the letters written."""


class _Stacks(NamedTuple):
    """The hypotheses that have consumed `i` letters are the first `sizes[i]` rows of stack `i`."""

    sizes: Integers
    limits: Floats
    """The highest cost that each stack still admits."""
    costs: Floats
    best_costs: Floats
    """The cost of a row's best derivation, which the next five fields describe."""
    letter_states: Integers
    unit_states: Integers
    digests: Integers
    taken: Integers
    """The last option."""
    parents: Integers
    """The row that it extended."""
    keys: Integers
    """With `row_of_slot`, a hash table for each stack, by which equal strings are recombined."""
    row_of_slot: Integers


@kernel
def _decode(
    options: Options, unit: Integers, letters: LanguageModel, joint: LanguageModel, search: Search, count: int
) -> tuple[Floats, Integers, Integers]:
    """Stack decoding: for each letter in turn, extend the hypotheses that have consumed those before it."""
    length = len(options.first) - 1
    stacks = _initial_stacks(length, search.width, letters, joint)
    for i in range(length):
        rows = _best(stacks.costs[i, : stacks.sizes[i]], search.margin)[: search.width]
        _extend(stacks, i, rows, options, unit, letters, joint, search)
    finals = _best(stacks.costs[length, : stacks.sizes[length]], search.margin)[: 2 * count]
    return _trace_back(stacks, options, finals)


@inlined
def _extend(
    stacks: _Stacks,
    i: int,
    rows: Integers,
    options: Options,
    unit: Integers,
    letters: LanguageModel,
    joint: LanguageModel,
    search: Search,
) -> None:
    """Apply each option at letter `i` to these rows of its stack, and push what stays within the margin."""
    length, limits = len(options.first) - 1, stacks.limits
    for row in rows:
        old = _Hypothesis(
            stacks.costs[i, row],
            stacks.letter_states[i, row],
            stacks.unit_states[i, row],
            stacks.digests[i, row],
        )
        for option in range(options.first[i], options.first[i + 1]):
            end, cost = i + options.consumed[option], old.cost + search.options_weight * options.cost[option]
            if cost > limits[end]:
                continue
            new = _Hypothesis(cost, old.letter_state, old.unit_state, old.digest)
            new = _score_letters(new, options.written, option, end == length, letters, search)
            if search.units_weight and new.cost <= limits[end]:
                new = _score_unit(new, unit[option], end == length, joint, search)
            if new.cost <= limits[end] and stacks.sizes[end] < stacks.costs.shape[1]:
                limits[end] = min(limits[end], new.cost + search.margin)
                _push(stacks, end, new, row, option, search.sums_paths)


@part
def _initial_stacks(length: int, width: int, letters: LanguageModel, joint: LanguageModel) -> _Stacks:
    """Stacks that hold only the empty hypothesis."""
    room = 16
    while room < 8 * width:
        room *= 2
    shape = (length + 1, room)
    letter_states, unit_states, digests, taken, parents = np.empty((5, length + 1, room), np.int64)
    stacks = _Stacks(
        sizes=np.zeros(length + 1, np.int64),
        limits=np.zeros(length + 1) + IMPOSSIBLE,
        costs=np.empty(shape),
        best_costs=np.empty(shape),
        letter_states=letter_states,
        unit_states=unit_states,
        digests=digests,
        taken=taken,
        parents=parents,
        keys=np.full((length + 1, 2 * room), -1, np.int64),
        row_of_slot=np.full((length + 1, 2 * room), -1, np.int64),
    )
    stacks.sizes[0], stacks.costs[0, 0], stacks.best_costs[0, 0], digests[0, 0] = 1, 0.0, 0.0, 0
    letter_states[0, 0] = child(letters.first_child, letters.label, 0, OPENING)
    unit_states[0, 0] = child(joint.first_child, joint.label, 0, OPENING)
    return stacks


@part
def _best(costs: Floats, margin: float) -> Integers:
    """The rows within `margin` of the cheapest, in order of cost to the nearest step."""
    floor = np.inf
    for cost in costs:
        floor = min(floor, cost)
    return cheapest_first(costs, floor, int(margin / COST_STEP))


@inlined
def _score_letters(
    start: _Hypothesis, written: Integers, option: int, is_last: bool, letters: LanguageModel, search: Search
) -> _Hypothesis:
    """Append an option's target, at the letter model's cost. The last option also pays for `CLOSING`."""
    cost, state, unit_state, digest = start
    for step in range(written.shape[1] + 1):
        code = written[option, step] if step < written.shape[1] else 0
        if search.letters_weight and (code or is_last):
            state, paid = advance(letters, state, code or CLOSING)
            cost += search.letters_weight * paid
        if code == 0:
            break
        cost, digest = cost - search.letter_bonus, (digest * HASH_STEP + code) & HASH_MASK
    return _Hypothesis(cost, state, unit_state, digest)


@inlined
def _score_unit(
    start: _Hypothesis, unit: int, is_last: bool, joint: LanguageModel, search: Search
) -> _Hypothesis:
    """Add the joint model's cost of a unit. The last unit also pays for `CLOSING`."""
    cost, letter_state, state, digest = start
    for step in range(1 + is_last):
        state, paid = advance(joint, state, CLOSING if step else FIRST_SYMBOL + unit)
        cost += search.units_weight * paid
    return _Hypothesis(cost, letter_state, state, digest)


@inlined
def _push(
    stacks: _Stacks, end: int, hypothesis: _Hypothesis, parent: int, option: int, sums_paths: bool
) -> None:
    """Add a hypothesis to a stack, or recombine it with the one that has written the same letters."""
    cost, letter_state, unit_state, digest = hypothesis
    slot = claim_slot(stacks.keys[end], digest)
    row = stacks.row_of_slot[end, slot]
    if row < 0:
        row = stacks.row_of_slot[end, slot] = stacks.sizes[end]
        stacks.costs[end, row] = stacks.best_costs[end, row] = np.inf
        stacks.sizes[end] += 1
    if cost < stacks.best_costs[end, row]:
        stacks.best_costs[end, row], stacks.digests[end, row] = cost, digest
        stacks.letter_states[end, row], stacks.unit_states[end, row] = letter_state, unit_state
        stacks.taken[end, row], stacks.parents[end, row] = option, parent
    low, gap = min(cost, stacks.costs[end, row]), abs(cost - stacks.costs[end, row])
    stacks.costs[end, row] = low - np.log1p(np.exp(-gap)) if sums_paths and gap < 10 else low


@part
def _trace_back(stacks: _Stacks, options: Options, finals: Integers) -> tuple[Floats, Integers, Integers]:
    """For rows of the last stack: their costs, their code points (right-aligned) and their best paths."""
    length, widest = len(options.first) - 1, options.written.shape[1]
    costs = np.empty(len(finals))
    codes = np.zeros((len(finals), max(length, 1) * widest), np.int32)
    paths = np.full((len(finals), length), -1, np.int64)
    for n in range(len(finals)):
        i, row, place = length, finals[n], codes.shape[1]
        costs[n] = stacks.costs[length, row]
        while i > 0:
            option = stacks.taken[i, row]
            for step in range(widest - 1, -1, -1):
                if options.written[option, step]:
                    place -= 1
                    codes[n, place] = options.written[option, step]
            i, row = i - options.consumed[option], stacks.parents[i, row]
            paths[n, i] = option
    return costs, codes, paths
