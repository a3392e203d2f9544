"""What is known of a place, for finding and for correcting."""

from collections.abc import Iterable
from typing import NamedTuple

from namenorm.results import Mention


class Finding(NamedTuple):
    mention: Mention
    """Its score is the probability that the name was spoken there."""
    wrong: float
    """The probability that the text there is wrong, and that the name is what it should be."""
    is_certain: bool
    """It is an exact match, or the user's decision."""


def best_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda one: (-one.mention.score, one.mention.file, one.mention.offset))
