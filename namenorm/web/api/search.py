"""A name's mentions, summed up and narrowed, and the names that are spoken near them."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from flask import Blueprint, Response, request

from indexer.text.words import phrase_of
from namenorm.archive.filters import Filters, Sieve
from namenorm.archive.nearness import names_near
from namenorm.archive.summary import MOST_OFFERED, spellings_found, worth_offering
from namenorm.defaults import MIN_SCORE, WITHIN
from namenorm.files import hit_formats
from namenorm.files.escaping import csv_file
from namenorm.results import Mention
from namenorm.web.api.exchange import Answer, desk, download, is_set, number, page_of, patience, values
from namenorm.web.desk import Found

routes = Blueprint("search", __name__)

_CHARTED, _MOST_TICKS = 8, 300
_NEARBY = 12


@routes.get("/search")
def search() -> Answer:
    name, (found, below, warnings), filters = request.args.get("q", ""), _found(), _filters()
    sieve = Sieve(desk(), filters)
    mentions, near = sieve.kept(found), worth_offering(sieve.kept(below))
    groups = sorted(_by_recording(mentions), key=lambda group: (-len(group), group[0].file, group[0].offset))
    shown, paging = page_of([mention for group in groups for mention in group])
    speakers = Counter(one.speaker for one in Sieve(desk(), replace(filters, speakers=())).kept(found))
    return {
        "query": name,
        **paging,
        "unfiltered": len(found),
        "notice": sieve.why_none(found),
        "warnings": warnings,
        "right_spelling": _right_spelling(name),
        "missed_by_exact": sum(not mention.exact for mention in mentions),
        "spellings": [spelling._asdict() for spelling in spellings_found(mentions)],
        "rejected": _rejected(name, {phrase_of(mention.text) for mention in found}),
        "nearest": [spelling._asdict() for spelling in near[:MOST_OFFERED]],
        "more_nearest": len(near[MOST_OFFERED:]),
        "recordings": len(groups),
        "chart": list(map(_chart_row, groups[:_CHARTED])),
        "spread": list(map(_totals, _by_recording(Sieve(desk(), replace(filters, globs=())).kept(found)))),
        "speakers": [{"speaker": who, "mentions": count} for who, count in speakers.most_common() if who],
        "mentions": list(map(hit_formats.record, shown)),
    }


@routes.get("/search.csv")
def search_as_csv() -> Response:
    lines = hit_formats.csv_lines(request.args.get("q", ""), Sieve(desk(), _filters()).kept(_found().hits))
    return download(csv_file([hit_formats.csv_header(), *lines]), "mentions.csv")


@routes.get("/nearby")
def nearby() -> Answer:
    name_of, filters = desk().listing(patience()).name_of, _filters()
    mentions = Sieve(desk(), filters).kept(_found().hits)
    return {"names": names_near(mentions, name_of, desk().snapshot(), _NEARBY, filters.within)}


def _found() -> Found:
    asked = request.args.get("q", ""), number("min_score", MIN_SCORE, float), is_set("explain")
    return desk().reconsidered(*asked, patience()) if is_set("second_opinion") else desk().found(*asked)


def _filters() -> Filters:
    return Filters.of(values("speaker"), values("in"), values("with"), number("within", WITHIN, int))


def _by_recording(mentions: Sequence[Mention]) -> list[list[Mention]]:
    """In the order of their names, in which episode 9 comes before episode 10."""
    groups = defaultdict(list)
    for mention in sorted(mentions, key=lambda mention: mention.offset):
        groups[mention.file, mention.recording].append(mention)
    return sorted(
        groups.values(), key=lambda group: re.sub(r"\d+", lambda run: run[0].zfill(20), group[0].file)
    )


def _right_spelling(name: str) -> str | None:
    phrase, entries = phrase_of(name), desk().glossary().items()
    return next((right for right, wrong in entries if phrase in map(phrase_of, (right, *wrong))), None)


def _rejected(name: str, found: set[str]) -> list[str]:
    """The spellings that the user has kept apart from the name, and not let in again."""
    rejected: dict[str, str] = {}
    for action, (first, *others) in desk().archive.decisions().made:
        if action == "apart" and phrase_of(name) in map(phrase_of, (first, *others)):
            rejected |= {
                phrase_of(text): text for text in (others if phrase_of(first) == phrase_of(name) else [first])
            }
    return [text for phrase, text in rejected.items() if phrase not in found]


def _totals(mentions: list[Mention]) -> Answer:
    first, exact = mentions[0], sum(mention.exact for mention in mentions)
    return {"file": first.file, "recording": first.recording, "mentions": len(mentions), "exact": exact}


def _chart_row(mentions: list[Mention]) -> Answer:
    ticks = [
        {"start": one.start, "offset": one.offset, "exact": one.exact, "text": one.text}
        for one in mentions[:: math.ceil(len(mentions) / _MOST_TICKS)]
    ]
    file, record = PurePath(mentions[0].file), desk().snapshot().catalog.files.get(mentions[0].file)
    is_the_whole_file = file.name.startswith(f"{mentions[0].recording}.")
    return {
        **_totals(mentions),
        "seconds": record.seconds if record and is_the_whole_file else None,
        "ticks": ticks,
    }
