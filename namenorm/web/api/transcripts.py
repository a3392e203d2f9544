"""A transcript, and its recording."""

from dataclasses import asdict
from pathlib import Path

from flask import Blueprint, Response, abort, send_file

from namenorm.results import Line
from namenorm.web.api.exchange import Answer, desk, number, page_of, values
from namenorm.web.media import kind_of, media_beside

routes = Blueprint("transcripts", __name__)

_LINES = 200


@routes.get("/transcript")
def transcript() -> Answer:
    lines, media = _recording()
    offset = number("offset", 0, int)
    place = max(sum(line.offset <= offset for line in lines) - 1, 0)
    shown, paging = page_of(lines, _LINES, usual=place // _LINES + 1)
    return {**paging, "media": media and kind_of(media), "lines": list(map(asdict, shown))}


@routes.get("/media")
def media() -> Response:
    if not (path := _recording()[1]):
        abort(404, "no audio or video lies beside this transcript; put a file of the same name there")
    return send_file(path, conditional=True, etag=False, download_name=f"recording{path.suffix}")


def _recording() -> tuple[list[Line], Path | None]:
    file, recording = next(iter(values("file")), ""), next(iter(values("recording")), None)
    if not (lines := desk().index.transcript(file, recording)):
        abort(404, "the index holds no such transcript; search again")
    return lines, media_beside(Path(file), lines[0].recording)
