"""A question's code is a checksum of the words that it asks about, and of where.

So an answer shows by itself what was asked, in any order and on any machine, and an invented one does not.
Users keep answers that they have paid for: the checksum must never change.
"""

import hashlib
import re

_DIGITS, _LETTERS = "23456789", "bcdfghjkmnpqrstvwxyz"
_ALPHABETS = (_DIGITS, _LETTERS, *[_DIGITS + _LETTERS] * 3)
"""With a digit and then a consonant, and no vowel, a code is neither a word nor a number."""
CODE = re.compile(rf"(?<![^\W_]){''.join(f'[{one}]' for one in _ALPHABETS)}(?![^\W_])", re.IGNORECASE)


def code_of(phrase: str, scope: str) -> str:
    content = f"{phrase}\n{scope}".encode(errors="backslashreplace")
    number, code = int.from_bytes(hashlib.sha256(content).digest()[:8]), ""
    for alphabet in _ALPHABETS:
        number, place = divmod(number, len(alphabet))
        code += alphabet[place]
    return code
