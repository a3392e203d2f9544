"""The directory, and the classes behind it."""

from dataclasses import asdict

from flask import Blueprint, Response, request

import namenorm
from indexer.text.words import phrase_of
from namenorm.files import name_formats
from namenorm.files.escaping import csv_file
from namenorm.web.api.exchange import Answer, desk, download, page_of, patience

routes = Blueprint("names", __name__)

_OWN_SUFFIX = ("tsv", "json")


@routes.get("/names")
def names() -> Answer:
    listing = desk().listing(patience())
    shown, paging = page_of(listing.matching(request.args.get("filter", "")))
    return {**paging, "to_review": len(listing.questions), "names": list(map(name_formats.record, shown))}


@routes.get("/names.csv")
def names_as_csv() -> Response:
    found = desk().listing(patience()).matching(request.args.get("filter", ""))
    return download(csv_file(name_formats.WRITERS["csv"](found)), "names.csv")


@routes.get("/classes")
def classes() -> Answer:
    wanted = phrase_of(request.args.get("filter", ""))
    found = [one for one in desk().index.classes() if any(wanted in phrase_of(text) for text in one)]
    shown, paging = page_of(found)
    return {**paging, "classes": [{"root": one.root, "count": one.count, **asdict(one)} for one in shown]}


@routes.get("/export")
def export() -> Response:
    form = request.args.get("format", "tsv")
    text = namenorm.export(desk().index.classes(), form)
    return download(
        text.encode(errors="replace"), f"classes.{form}" if form in _OWN_SUFFIX else f"{form}.txt"
    )
