"""Speech that stands in a column of a table."""

import re
from collections.abc import Iterator

from indexer.formats.places.lines import MARKUP, markup_meaning
from indexer.formats.places.mapped import Mapped, decoded
from indexer.formats.places.strands import Field, Strand, Syntax

_CODE, _CODE_IN_QUOTES = re.compile(MARKUP), re.compile(f'""|{MARKUP}')
_QUOTED = Syntax(lambda text: text.replace('"', '""'))


def in_column(source: str, delimiter: str, header_line: int, column: int, *, is_last: bool) -> list[Strand]:
    """The last column takes in any cells beyond it, since people forget to quote its commas."""

    def quoted_if_need_be(cell: str, before: str) -> str:
        gains = any(cell.count(mark) > before.count(mark) for mark in (delimiter, '"'))
        return f'"{_QUOTED.escape(cell)}"' if gains and delimiter != "\t" else cell

    def fields() -> Iterator[Field]:
        place, bare = 0, Syntax(mend=quoted_if_need_be)
        for cell in cells.finditer(
            source, len(source) - len([*source.split("\n", header_line), ""][header_line])
        ):
            if place == column or (is_last and place > column):
                is_quoted = cell[1] is not None
                start, stop = cell.span(1 if is_quoted else 2)
                runs = decoded(source, start, stop, _CODE_IN_QUOTES if is_quoted else _CODE, _meaning)
                yield Field(Mapped(runs), _QUOTED if is_quoted else bare, start, stop)
            place = place + 1 if cell[3] == delimiter else 0

    inside = r'[^"\t]' if delimiter == "\t" else '[^"]'
    end = rf"[{delimiter}\n]|\Z"
    cells = re.compile(rf' *(?:"((?:{inside}++|"")*+)" *(?={end})|([^{delimiter}\n]*))({end})')
    return [Strand(list(fields()))]


def _meaning(code: str) -> str:
    return '"' if code == '""' else markup_meaning(code)
