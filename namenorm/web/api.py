"""The routes under /api. Each parses, asks the index, and answers in JSON."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import parse_qsl

from flask import Blueprint, Response, abort, current_app, request, send_file

import namenorm
from indexer.text.words import phrase_of
from namenorm import Index, Mention
from namenorm.archive.summary import MOST_OFFERED, hits_and_near_misses, spellings_found
from namenorm.defaults import MIN_SCORE
from namenorm.files import hit_formats
from namenorm.results import Line
from namenorm.web.media import kind_of, media_beside

Item = TypeVar("Item")
Answer = dict[str, Any]

api = Blueprint("api", __name__, url_prefix="/api")

_PAGE = 50
_LINES = 200
_CHARTED = 8
_MOST_TICKS = 300
_OWN_SUFFIX = ("tsv", "json")


@api.get("/search")
def search() -> Answer:
    name = request.args.get("q", "")
    find = partial(_index().search, name, explain=request.args.get("explain") == "1")
    mentions, near = hits_and_near_misses(find, _number("min_score", MIN_SCORE, float))
    by_recording = defaultdict(list)
    for mention in mentions:
        by_recording[mention.file, mention.recording].append(mention)
    groups = [sorted(group, key=lambda mention: mention.offset) for group in by_recording.values()]
    groups.sort(key=lambda group: (-len(group), group[0].file, group[0].offset))
    shown, paging = _page_of([mention for group in groups for mention in group])
    spellings = spellings_found(mentions)
    return {
        "query": name,
        **paging,
        "missed_by_exact": sum(not mention.exact for mention in mentions),
        "spellings": [spelling._asdict() for spelling in spellings],
        "rejected": _rejected(name, {phrase_of(spelling.text) for spelling in spellings}),
        "nearest": [spelling._asdict() for spelling in near[:MOST_OFFERED]],
        "more_nearest": len(near[MOST_OFFERED:]),
        "recordings": len(groups),
        "chart": list(map(_chart_row, groups[:_CHARTED])),
        "mentions": list(map(hit_formats.record, shown)),
    }


@api.get("/search.csv")
def search_as_csv() -> Response:
    name = request.args.get("q", "")
    mentions = _index().search(name, min_score=_number("min_score", MIN_SCORE, float))
    lines = [hit_formats.csv_header(), *hit_formats.csv_lines(name, mentions)]
    return _download("\ufeff" + "".join(f"{line}\r\n" for line in lines), "mentions.csv")  # marked for Excel


@api.get("/transcript")
def transcript() -> Answer:
    lines, media = _recording()
    offset = _number("offset", 0, int)
    place = max(sum(line.offset <= offset for line in lines) - 1, 0)
    shown, paging = _page_of(lines, _LINES, usual=place // _LINES + 1)
    return {**paging, "media": media and kind_of(media), "lines": list(map(asdict, shown))}


@api.get("/media")
def media() -> Response:
    if not (path := _recording()[1]):
        abort(404, "no audio or video lies beside this transcript; put a file of the same name there")
    return send_file(path, conditional=True, etag=False, download_name=f"recording{path.suffix}")


@api.get("/classes")
def classes() -> Answer:
    wanted = phrase_of(request.args.get("filter", ""))
    found = [one for one in _index().classes() if any(wanted in phrase_of(text) for text in one)]
    shown, paging = _page_of(found)
    return {**paging, "classes": [{"root": one.root, "count": one.count, **asdict(one)} for one in shown]}


@api.get("/export")
def export() -> Response:
    form = request.args.get("format", "tsv")
    text = namenorm.export(_index().classes(), form)
    return _download(text, f"classes.{form}" if form in _OWN_SUFFIX else f"{form}.txt")


@api.get("/decisions")
def decisions() -> Answer:
    return {"decisions": [{"action": action, "spellings": named} for action, named in _index().decisions()]}


@api.post("/decisions")
def decide() -> Answer:
    body = request.get_json(silent=True)
    action, spellings = (body.get("action"), body.get("spellings", [])) if isinstance(body, dict) else (0, 0)
    if not (isinstance(spellings, list) and all(isinstance(text, str) for text in (action, *spellings))):
        abort(400, 'this is no decision; send {"action": "join", "spellings": ["A", "B"]} or the like')
    _index().decide(str(action), *spellings)
    return decisions()


def _index() -> Index:
    index: Index = current_app.config["INDEX"]
    return index


def _recording() -> tuple[list[Line], Path | None]:
    query = request.query_string.decode(errors="surrogateescape")  # a file's name need not be UTF-8
    asked = dict(parse_qsl(query, keep_blank_values=True, errors="surrogateescape"))
    file, recording = asked.get("file", ""), asked.get("recording")
    if not (lines := _index().transcript(file, recording)):
        abort(404, "the index holds no such transcript; search again")
    return lines, media_beside(Path(file), lines[0].recording)


def _rejected(name: str, found: set[str]) -> list[str]:
    """The spellings that the user has kept apart from the name, and not let in again."""
    rejected: dict[str, str] = {}
    for action, (first, *others) in _index().decisions():
        if action == "apart" and phrase_of(name) in map(phrase_of, (first, *others)):
            rejected |= {
                phrase_of(text): text for text in (others if phrase_of(first) == phrase_of(name) else [first])
            }
    return [text for phrase, text in rejected.items() if phrase not in found]


def _chart_row(mentions: list[Mention]) -> Answer:
    spread = mentions[:: math.ceil(len(mentions) / _MOST_TICKS)]
    return {
        "file": mentions[0].file,
        "recording": mentions[0].recording,
        "mentions": len(mentions),
        "ticks": [{"start": one.start, "offset": one.offset, "exact": one.exact} for one in spread],
    }


def _page_of(items: Sequence[Item], size: int = _PAGE, usual: int = 1) -> tuple[Sequence[Item], Answer]:
    pages = max(math.ceil(len(items) / size), 1)
    page = min(max(_number("page", usual, int), 1), pages)
    return items[(page - 1) * size : page * size], {"total": len(items), "page": page, "pages": pages}


def _number(name: str, usual: Any, kind: type) -> Any:
    try:
        return kind(request.args.get(name, usual))
    except ValueError:
        abort(400, f"{name} is not a number; give one such as {usual}")


def _download(text: str, name: str) -> Response:
    return send_file(BytesIO(text.encode(errors="replace")), as_attachment=True, download_name=name)
