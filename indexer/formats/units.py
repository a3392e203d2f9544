"""Read a record's times, in whatever unit its file counts them."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import islice, pairwise
from statistics import median
from typing import Any, NamedTuple

from indexer.formats.fields import Layout, TimeKey, layout_of, text_in
from indexer.formats.source import Source
from indexer.formats.speech import is_one_word
from indexer.formats.times import frame_rate, is_timecode, seconds, timecode_seconds

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_ISO_DURATION = re.compile(r"PT(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?")
_PLAIN_NUMBER = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?")
_SAMPLED = 100
_LONGEST_RECORDING = 1e8
"""In seconds. A later time is a date, counted from 1970."""
_UNKNOWN = 0.0
_REMEDY = "give them in seconds under `start_s`, or in milliseconds under `start_ms`"

Times = tuple[float | None, float | None]


class Clock:
    """Reads the times of one file. The pace of its `records` tells the unit of bare numbers."""

    def __init__(self, source: Source, records: Callable[[], Iterable[dict[str, Any]]]) -> None:
        self._source, self._records = source, records

    def times(self, record: dict[str, Any], layout: Layout, *, reports: bool = True) -> Times:
        """A record's start and end. One that cannot be read is reported, and is None."""
        start = end = None
        for key, unit in layout.starts:
            value = record[key]
            if type(value) is list:
                return self._range(value, unit, reports)
            if type(value) is dict and (inner := layout_of(tuple(value))).starts:
                return self.times(value, inner, reports=reports)
            if key == "offset" and not layout.durations and _number(value) is not None:
                continue  # by itself, it may count characters
            if (start := self._time(value, unit, reports)) is not None:
                break
        for key, unit in layout.ends:
            if (end := self._time(record[key], unit, reports)) is not None:
                return start, end
        if start is not None:
            for key, unit in layout.durations:
                if (length := self._time(record[key], unit, reports)) is not None:
                    return start, round(start + length, 3)
        return start, end

    def plain_times(self, record: dict[str, Any], layout: Layout) -> tuple[float, float] | None:
        """As `times`, if the layout's first start and end are numbers in one unit, and nothing is amiss."""
        if not layout.has_plain_times:
            return None
        (start_key, unit), (end_key, _) = layout.starts[0], layout.ends[0]
        start, end = record[start_key], record[end_key]
        if are_whole := type(start) is type(end) is str and start.isdecimal() and end.isdecimal():
            start, end = float(start), float(end)
        if type(start) not in (float, int) or type(end) not in (float, int):
            return None
        per_second = self._bare_unit if unit is None else unit
        if not 0 <= start <= end < _LONGEST_RECORDING * per_second:
            return None
        if are_whole and 1000 % per_second == 0:  # `round` is slow, and changes nothing
            return start / per_second, end / per_second
        return round(start / per_second, 3), round(end / per_second, 3)

    def _range(self, value: list[Any], unit: float | None, reports: bool) -> Times:
        if len(value) != 2 or isinstance(value[0], list | dict):
            return None, None
        return self._time(value[0], unit, reports), self._time(value[1], unit, reports)

    def _time(self, value: Any, unit: float | None, reports: bool) -> float | None:
        try:
            if (number := value if type(value) is float else _number(value)) is None:
                return self._written(value)
            if not (per_second := self._bare_unit if unit is None else unit or self._frames_unit):
                return None
            time = number / per_second
            return (round(time, 3) if time > 0 else 0.0) if time < _LONGEST_RECORDING else None
        except (ValueError, TypeError, ArithmeticError):
            if reports:
                self._source.faults.append(f"the time {value!r:.30} cannot be read; its words are kept")
            return None

    def _written(self, value: Any) -> float | None:
        """A time whose form shows its unit."""
        if isinstance(value, dict) and value.keys() <= {"seconds", "nanos"}:
            return seconds(int(value.get("seconds", 0)) + value.get("nanos", 0) / 1e9)
        if not isinstance(value, str) or value.endswith("s"):
            is_milliseconds = isinstance(value, str) and value.endswith("ms")
            return seconds(value[:-2], 1000) if is_milliseconds else seconds(value)
        if _DATE.match(value):
            return None
        if is_timecode(value):
            return timecode_seconds(value, self._frame_rate)
        if iso := _ISO_DURATION.fullmatch(value):
            return seconds(":".join(part or "0" for part in iso.groups()))
        return seconds(re.split(r"-->|(?<=\d) ?[-–] ?(?=\d)", value.strip("[]() "))[0])

    @cached_property
    def _frame_rate(self) -> int:
        return frame_rate(self._source)

    @cached_property
    def _frames_unit(self) -> float:
        self._source.faults.append(
            f"its times count frames of an unknown length, and are left out; {_REMEDY}"
        )
        return _UNKNOWN

    @cached_property
    def _bare_unit(self) -> float:
        samples = list(islice(filter(None, map(_sample, self._records())), _SAMPLED))
        unit, is_sure = _unit_by_pace(samples)
        if unit == _UNKNOWN:
            self._source.faults.append(
                f"its times are neither seconds nor milliseconds, and are left out; {_REMEDY}"
            )
        elif not is_sure:
            self._source.faults.append(
                "its times could be seconds or milliseconds, and are read as "
                f"{'seconds' if unit == 1 else 'milliseconds'}; if that is wrong, {_REMEDY}"
            )
        return unit


def _number(value: Any) -> float | None:
    if type(value) in (float, int):
        return float(value)
    if type(value) is not str or ":" in value or value[-1:] == "s":
        return None
    try:
        return float(value)
    except ValueError:
        digits = "".join(value.split()).replace(",", ".")
        return float(digits) if _PLAIN_NUMBER.fullmatch(digits) else None


class _Sample(NamedTuple):
    start: float
    length: float | None
    words: float
    is_word: bool


def _sample(record: dict[str, Any]) -> _Sample | None:
    """A record's bare times, if it has any beside its text."""
    layout = layout_of(tuple(record))
    if not layout.starts or not (text := (text_in(record, layout) or "").strip()):
        return None
    times = record
    if isinstance(inner := record[layout.starts[0].name], list) and len(inner) == 2:
        inner = dict(zip(("start", "end"), inner, strict=True))
    if isinstance(inner, dict):
        times, layout = inner, layout_of(tuple(inner))

    def bare(keys: tuple[TimeKey, ...]) -> float | None:
        return _number(times[keys[0].name]) if keys and keys[0].per_second is None else None

    if (start := bare(layout.starts)) is None:
        return None
    end = bare(layout.ends)
    return _Sample(
        start,
        end - start if end else bare(layout.durations),
        max(len(text.split()), len(text) / 8),
        is_one_word(text),
    )


def _unit_by_pace(samples: list[_Sample]) -> tuple[float, bool]:
    """How many units make a second, and whether that is sure. A word takes about a third of a second."""
    lengths = [one.length / max(one.words, 1) for one in samples if one.length and one.length > 0]
    gaps = [(b.start - a.start) / max(a.words, 1) for a, b in pairwise(samples) if b.start > a.start]
    are_whole = all(one.start.is_integer() for one in samples)
    latest = max((one.start for one in samples), default=0)
    if not lengths and not gaps:
        return 1, not are_whole or latest < 1000
    pace, are_words = median(lengths or gaps), sum(one.is_word for one in samples) > 0.7 * len(samples)
    if are_whole and are_words and len(samples) > 10 and 2 <= median(gaps or lengths) < 60:
        return _UNKNOWN, False
    if pace <= 30:
        return 1, True
    if lengths and pace > 50_000:
        return (1e7, True) if 1e6 <= pace < 1e8 else (_UNKNOWN, False)
    if max(pace, median(gaps or lengths)) < (60 if are_words else 100):  # nobody speaks so fast
        return 1, not are_whole
    if not lengths and not are_words and latest < 20_000:  # a few seconds of speech, or sparse notes on hours
        return 1000 if are_whole else 1, False
    return 1000, True
