"""The title that a transcript gives itself."""

import re
from html import unescape

from indexer.formats.source import Source

_LONGEST = 300
_ELEMENT = re.compile(r"<(?:\w+:)?title\b[^>]*>([^<]*)<", re.IGNORECASE)
"""In HTML, SAMI and TTML."""
_IN_A_HEADER = re.compile(
    r"WEBVTT[ \t]+(?:- *)?(.+)|(?:WEBVTT|\[Script Info\])\n(?:.+\n)*?Title: *(.*)|(?:\[.*\n)*?\[ti:(.*)\]"
)
"""In WebVTT, SubStation Alpha and LRC."""
_KEYS = ("title", "episodeTitle")


def title_of(source: Source) -> str:
    """Plain text has none apart from its speech."""
    if source.head.startswith("{") and isinstance(document := source.document, dict):
        holders = [one for one in (document, document.get("metadata")) if isinstance(one, dict)]
        title = next((one[key] for one in holders for key in _KEYS if isinstance(one.get(key), str)), "")
    elif source.head.startswith("<"):
        title = unescape(found[1]) if (found := _ELEMENT.search(source.head)) else ""
    else:
        title = found[found.lastindex or 0] if (found := _IN_A_HEADER.match(source.head)) else ""
    return " ".join(title.split())[:_LONGEST].encode(errors="replace").decode()
