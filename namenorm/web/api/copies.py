"""The glossary, and corrected copies with a preview of their changes."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from flask import Blueprint, Response, abort, request

from indexer.text.words import phrase_of
from namenorm.files.exports import glossary_file
from namenorm.rewriting.bundle import Bundle
from namenorm.rewriting.changes import Change
from namenorm.web.api.exchange import Answer, desk, download, is_set, page_of, patience

routes = Blueprint("copies", __name__)

_EXAMPLES = 3


@routes.get("/glossary")
def glossary() -> Answer:
    shown, paging = page_of(list(desk().glossary().items()))
    archive = desk().archive
    entries = [{"right": right, "wrong": wrong} for right, wrong in shown]
    return {**paging, "glossary": entries, "has_notes": bool(archive.noted().notes or archive.answered())}


@routes.get("/glossary.csv")
def glossary_as_csv() -> Response:
    return download(glossary_file(desk().glossary()), "glossary.csv")


@routes.get("/copies")
def preview() -> Answer:
    bundle = _bundle()
    changes = bundle.changes
    shown, paging = page_of(_by_spelling(changes.doubtful if is_set("doubtful") else changes))
    return {
        **paging,
        "id": bundle.id,
        "files": bundle.files,
        "changed_files": len({change.file for change in changes}),
        "changes": len(changes),
        "doubtful": len(changes.doubtful),
        "failed": list(changes.failed.values()),
        "warnings": bundle.warnings,
        "spellings": [_record(same, bundle) for same in shown],
    }


@routes.get("/copies.zip")
def copies_as_zip() -> Response:
    bundle = _bundle()
    if request.args.get("id", bundle.id) != bundle.id:
        abort(409, "the decisions or the files have changed since that preview; look at the new one first")
    headers = {
        "Content-Disposition": "attachment; filename=corrected.zip",
        "Content-Length": str(bundle.size),
    }
    return Response(bundle.chunks(), headers=headers, mimetype="application/zip")


def _bundle() -> Bundle:
    return desk().bundle(not is_set("accepted_only"), is_set("second_opinion"), patience())


def _by_spelling(changes: Iterable[Change]) -> list[list[Change]]:
    groups = defaultdict(list)
    for change in changes:
        groups[phrase_of(change.before), change.after].append(change)
    return sorted(groups.values(), key=lambda same: (-len(same), same[0].before))


def _record(same: list[Change], bundle: Bundle) -> Answer:
    was = Counter(change.before for change in same).most_common(1)[0][0]
    return {
        "was": was,
        "now": same[0].after,
        "name": bundle.name_of.get(was),
        "changes": len(same),
        "files": len({change.file for change in same}),
        "score": min(change.score for change in same),
        "examples": [
            {
                "file": change.file,
                "start": change.start,
                "was": change.before,
                "context": change.context,
                "source": change.source,
            }
            for change in same[:: max(len(same) // _EXAMPLES, 1)][:_EXAMPLES]
        ],
    }
