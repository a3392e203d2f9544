"""How many bytes the questions may have."""

import re
from typing import NamedTuple, Self

from indexer.errors import InputError

_SIZE = re.compile(r"(\d+(?:\.\d+)?) ?(%|[km]?b?)", re.IGNORECASE)
_UNITS = {"": 1, "k": 1000, "m": 1_000_000}
_LARGE_FROM_WORDS, _OF_A_LARGE, _OF_A_SMALL = 100_000, 0.1, 0.3
_LEAST_USUAL = 3000
"""The instructions alone take over 1,000 bytes, however short the transcript is."""


class Size(NamedTuple):
    amount: float
    is_a_share: bool
    """Of the archive's speech. If not, the amount is in bytes."""

    @classmethod
    def parse(cls, text: str) -> Self:
        if not (found := _SIZE.fullmatch(text.strip())) or not float(found[1]):
            raise InputError(f"{text!r} is no size; give bytes, such as 50000 or 50k, or a share, such as 5%")
        amount, unit = float(found[1]), found[2].lower().removesuffix("b")
        return cls(amount / 100, True) if unit == "%" else cls(amount * _UNITS[unit], False)

    def in_bytes(self, speech: int) -> int:
        return int(self.amount * (speech if self.is_a_share else 1))


def usual_budget(words: int, speech: int) -> int:
    """A small archive has more distinct names for its size."""
    return max(int(speech * (_OF_A_LARGE if words > _LARGE_FROM_WORDS else _OF_A_SMALL)), _LEAST_USUAL)
