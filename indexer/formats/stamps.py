"""The stamps that open lines of prose: a time, perhaps with a speaker."""

from collections import Counter
from functools import cache
from typing import NamedTuple

import regex

from indexer.formats.source import Source
from indexer.formats.speech import DISPLAY_NAME, EMPHASIS, SPEAKER_NAME
from indexer.formats.times import TIMECODE, clock_seconds, frame_rate, is_timecode, timecode_seconds

_TIME = rf"(?:{TIMECODE}|\d{{1,3}}(?::\d{{1,2}}){{1,2}}(?:[.,]\d{{1,3}})?)"
_TIMES = rf"(?P<start>{_TIME})(?: *(?:-->|->|-|–|—) *(?P<end>{_TIME}))?"
_BRACKETED = rf"`?[\[(]{_TIMES}[\])](?:\(\S{{1,300}}\))?`?"
_CLOSE = r"(?:[*_]{1,3}(?=[\s:]|$))?"
_DASH = r" [-–—|•·] "
_SPELLED = (
    r"(?=\d)(?:(?P<hours>\d{1,2}) (?:hours?|heures?|horas?|Stunden?),? ?)?"
    r"(?:(?P<minutes>\d{1,2}) [Mm]inut\p{L}{1,2},? ?)?(?:(?P<seconds>\d{1,2}) [Ss]e[ckg][ou]nd\p{L}{0,2})?"
    r"(?<=\p{L})"
)
_MARKDOWN = rf"(?:[-*>] |#{{1,6}} )?{EMPHASIS}"
_STAMP = (
    rf"{_MARKDOWN}(?:"
    rf"{_BRACKETED}{_CLOSE}(?::{_CLOSE}|{_DASH})?\s*"
    rf"|\[(?P<start>\d{{1,6}}\.\d{{1,3}})s -> \d{{1,6}}\.\d{{1,3}}s\]\s*"
    rf"|(?P<speaker>{SPEAKER_NAME})(?<!_){EMPHASIS}:?{EMPHASIS} *{EMPHASIS}{_BRACKETED}{_CLOSE}:?{_CLOSE}\s*"
    rf"|(?P<speaker>{SPEAKER_NAME})(?<!_){EMPHASIS}"
    rf"(?:(?:\s{{1,12}}|{_DASH}){EMPHASIS}{_TIMES}{EMPHASIS}$|(?:\t|  )\s{{0,12}}{_TIMES}\s+)"
    rf"|\[(?P<captioned>[^\[\]]{{1,80}})\] {_TIMES}(?:$|(?<=:\d\d:\d\d)\s+)"
    rf"|{_SPELLED} ?{_TIMES}$"
    rf"|{_TIMES}(?:{_CLOSE}$|(?:(?<=[:;]\d\d[:;]\d\d(?:[.,:;]\d+)?)|(?(end)|(?!)))(?:{_DASH}|\s)\s*"
    rf"|\t\s*|[*_]{{1,3}}(?:{_DASH}|:?\s)\s*)"
    r")"
)
_DOUBTFUL_STAMP = (
    rf"{_MARKDOWN}(?:"
    rf"(?:(?P<speaker>{DISPLAY_NAME}) )??{_SPELLED}$"
    rf"|{_TIMES}(?:{_DASH}|\s)\s*"
    rf"|(?P<speaker>{DISPLAY_NAME}){EMPHASIS}"
    rf"(?:(?:{_DASH}|:?\s{{1,12}}){_TIMES}$|:?{EMPHASIS} {_BRACKETED}{_CLOSE}:?{_CLOSE}\s*)"
    r")"
)
"""Speech may read the same: "Take 10 minutes", "we meet at 10:30", "10:30 suits me"."""
_HAS_A_TIME = regex.compile(r"\d(?:[:;.]\d| [hHmMsS])")
_HOUR, _DAY = 3600, 86400


class Stamp(NamedTuple):
    time: str
    speaker: str | None
    length: int
    """How many characters of its line it takes."""
    may_be_time_of_day: bool = False


def stamps_of(lines: list[str]) -> dict[int, Stamp]:
    """The stamps, by the number of their line. A time may open a line of speech, so one is not enough."""
    sure: dict[int, Stamp] = {}
    doubtful: dict[int, Stamp] = {}
    for number, line in enumerate(lines):
        if not _HAS_A_TIME.search(line, 0, 200):
            continue
        if found := _compiled(_STAMP).match(line):
            speaker = found["speaker"] or found["captioned"]
            sure[number] = Stamp(found["start"], speaker, found.end(), bool(found["captioned"]))
        elif found := _compiled(_DOUBTFUL_STAMP).match(line):
            spelled = ":".join(found[unit] or "0" for unit in ("hours", "minutes", "seconds"))
            doubtful[number] = Stamp(found["start"] or spelled, found["speaker"], found.end())
    stamps = sure | _borne_out(doubtful, sure, len(lines))
    is_timed = len(stamps) > max(1, len(lines) / 100) or (0 in sure and "[" in lines[0][: sure[0].length])
    return dict(sorted(stamps.items())) if is_timed else {}


@cache
def _compiled(pattern: str) -> regex.Pattern[str]:
    """On first use, as that takes longer than reading an episode in another format."""
    return regex.compile(pattern)


def _borne_out(doubtful: dict[int, Stamp], sure: dict[int, Stamp], lines: int) -> dict[int, Stamp]:
    """Those that keep to the order of the stamps around them, in a file that is laid out with such stamps."""
    every = sure | doubtful
    if not doubtful or len(every) < max(3, lines / 10):
        return {}
    numbers = sorted(every)
    times = [_seconds(every[number].time, 1000) for number in numbers]
    speakers = Counter(stamp.speaker for stamp in every.values())
    opens_lines = sum(not stamp.speaker for stamp in doubtful.values()) >= max(3, len(every) / 3)
    named = sum(count for speaker, count in speakers.items() if speaker and count > 1) >= len(every) / 3
    kept = {}
    for place, number in enumerate(numbers):
        around = times[max(place - 1, 0) : place + 2]
        if number not in doubtful:
            continue
        stamp, is_in_order = doubtful[number], around == sorted(around)
        echoes = any(
            n in sure and _seconds(sure[n].time, 1000) == times[place] for n in (number - 1, number + 1)
        )
        if stamp.speaker:
            holds = named and (speakers[stamp.speaker] > 1 or (is_in_order and number + 1 < lines))
        else:
            holds = opens_lines and (is_in_order or number == numbers[0])
        if holds or echoes:
            kept[number] = stamp
    return kept


def stamp_times(source: Source, stamps: list[Stamp | None]) -> list[float | None]:
    """The time of each stamp, in seconds from the start of the recording."""
    given = [stamp for stamp in stamps if stamp]
    rate = frame_rate(source) if any(is_timecode(stamp.time) for stamp in given) else 1
    times = [_seconds(stamp.time, rate) if stamp else None for stamp in stamps]
    if given and given[0].may_be_time_of_day and (first := _seconds(given[0].time, rate)) >= _HOUR:
        source.faults.append(
            f"its times seem to be times of day, so they are counted from the first, {given[0].time}; "
            "for times in the recording, export its captions as WebVTT"
        )
        return [time if time is None else _since(first, time) for time in times]
    return times


def _since(first: float, time: float) -> float:
    """A caption may be stamped a little before the one above it, or after midnight."""
    return round(max((time - first + _HOUR) % _DAY - _HOUR, 0.0), 3)


def _seconds(time: str, rate: int) -> float:
    return timecode_seconds(time, rate) if is_timecode(time) else clock_seconds(time)
