"""The punctuation that may stand inside a name."""

import re
from itertools import pairwise

from indexer.text.words import WORD

_WITHIN_A_NAME = re.compile(r"[-‐–'’]? ?| ?[&+] ?")
_ABBREVIATED = re.compile(r"[^\W\d]|[A-Z][A-Za-z]|Mrs")


def is_one_name(written: str, spelling: str) -> bool:
    """No punctuation parts its words, but for what names hold, or what this spelling has."""
    words = list(WORD.finditer(written))
    return all(
        _WITHIN_A_NAME.fullmatch(gap := written[before.end() : after.start()])
        or (gap.strip(" ") and gap.strip(" ") in spelling)
        or (gap in (".", ". ") and _ABBREVIATED.fullmatch(before[0]))
        for before, after in pairwise(words)
    )
