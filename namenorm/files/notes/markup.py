"""The prose of HTML and Markdown, without scripts, blocks of code and the targets of links."""

from collections import defaultdict
from collections.abc import Iterator
from html.parser import HTMLParser

from markdown_it import MarkdownIt

from indexer.formats.web_pages import WITHIN_A_LINE
from namenorm.files.notes.document import Line

_NO_PROSE = ("script", "style", "pre", "nav", "template", "svg")
_INLINE = (*WITHIN_A_LINE, "code", "abbr", "small", "s", "wbr")


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: dict[int, list[str]] = defaultdict(list)
        """By their line in the source."""
        self._hidden_by = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _NO_PROSE and not self._hidden_by:
            self._hidden_by = tag
        self._part_at(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag == self._hidden_by:
            self._hidden_by = ""
        self._part_at(tag)

    def handle_data(self, data: str) -> None:
        for number, text in () if self._hidden_by else enumerate(data.split("\n"), self.getpos()[0]):
            self.pieces[number].append(text)

    def _part_at(self, tag: str) -> None:
        if tag not in _INLINE:
            self.pieces[self.getpos()[0]].append("\n")


def html_lines(text: str) -> Iterator[Line]:
    page = _Page()
    page.feed(text)
    page.close()
    return ((number, "".join(pieces)) for number, pieces in page.pieces.items())


def markdown_lines(text: str) -> Iterator[Line]:
    """Each block is rendered alone, so that it keeps its line's number."""
    markdown = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    for block in markdown.parse(text):
        if block.map and block.type in ("inline", "html_block"):
            html = markdown.renderer.render([block], markdown.options, {})
            yield from ((block.map[0] + number, line) for number, line in html_lines(html))
