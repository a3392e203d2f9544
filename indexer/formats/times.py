"""Parse the times in transcripts."""

import math
import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from indexer.formats.source import Source

CLOCK = r"(?:\d{1,4}:){0,2}\d{1,7}(?:[.,]\d{1,9})?"
TIMECODE = r"\d{1,2}[:;]\d\d[:;]\d\d[:;]\d{2,3}"
"""Hours, minutes, seconds and frames, as video editors count."""
_TIMECODE = re.compile(rf"(?<![\d:]){TIMECODE}(?![\d:])")
_FRAME_RATES = (24, 25, 30, 50, 60, 100)
_LONGEST = 1e10


def is_timecode(value: object) -> bool:
    return isinstance(value, str) and bool(_TIMECODE.fullmatch(value.strip()))


def frame_rate(source: Source) -> int:
    """The lowest usual rate that fits a file's timecodes. Semicolons mark drop-frame, which is 30 or 60."""
    timecodes = _TIMECODE.findall(source.text)
    highest = max((int(re.split("[:;]", timecode)[-1]) for timecode in timecodes), default=0)
    if any(timecode[-3:].isdigit() for timecode in timecodes):
        return 1000
    if highest < 60 and all(";" in timecode for timecode in timecodes):
        return 30 if highest < 30 else 60
    rate = next(rate for rate in _FRAME_RATES if rate > highest)
    if highest:
        source.faults.append(
            f"its times count frames at a rate that it does not give; {rate} a second is assumed, "
            "so a time may be late by part of a second"
        )
    return rate


def timecode_seconds(timecode: str, rate: int) -> float:
    clock, _, frames = timecode.replace(";", ":").rpartition(":")
    return round(clock_seconds(clock) + int(frames) / rate, 3)


def clock_seconds(clock: str) -> float:
    """Seconds from `H:MM:SS.fff`, with as few fields and digits as the writer cared to give."""
    total = 0.0
    for part in clock.replace(",", ".").split(":"):
        total = total * 60 + float(part)
    return round(total, 3)


def seconds(value: object, per_second: float = 1) -> float | None:
    """A number or string counted in the given unit, or a clock time. None if no time is given."""
    if value is None or value == "":
        return None
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError(f"{value!r:.40} is no time")
    if isinstance(value, str):
        value = "".join(unicodedata.normalize("NFKC", value).split())
    if isinstance(value, str) and ":" in value:
        time = clock_seconds(value)
    else:
        time = float(str(value).removesuffix("s").replace(",", ".")) / per_second
    if math.isnan(time):
        return None
    if abs(time) > _LONGEST:
        raise ValueError(f"{value!r:.40} is no time")
    return round(max(time, 0.0), 3)


def thousands_mark(columns: Sequence[Sequence[str]]) -> str | None:
    """The mark that groups the digits of a table's times, if any does.

    1,275 alone may have a decimal comma. 1,275.25 settles it for all, as do times that would run backwards.
    """

    def steps_back(numbers: list[str], mark: str, replacement: str) -> int:
        times = [float(number.replace(mark, replacement)) for number in numbers]
        return sum(later < earlier for earlier, later in pairwise(times))

    for mark in filter("".join(map("".join, columns)).__contains__, ",.'’"):
        grouped = re.compile(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+(?:(?![{mark}])[.,]\d+)?")
        marked = [cell for column in columns for cell in column if mark in cell]
        if not all(map(grouped.fullmatch, marked)):
            continue
        if mark not in ",." or any(not cell.replace(mark, "", 1).isdecimal() for cell in marked):
            return mark
        numbers = [cell for cell in columns[0] if cell.replace(mark, "", 1).isdecimal()]
        has_other_decimals = any(
            re.fullmatch(r"\d+[.,]\d+", cell) and mark not in cell for cell in columns[0]
        )
        if has_other_decimals or steps_back(numbers, mark, "") < steps_back(numbers, mark, "."):
            return mark
    return None
