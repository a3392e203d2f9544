"""What the resolver and the directory already suspect: the candidates that a question offers."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from indexer.progress import Progress
from indexer.text.words import words_of
from namenorm.archive.live import Archive
from namenorm.archive.many import find_all, noted_names
from namenorm.archive.review import questions
from namenorm.resolving.answers.running_text import RunningText
from namenorm.resolving.sharing import LEAST_RIVAL
from namenorm.results import Name

_OF_THE_DIRECTORY = 0.5
"""It says that two spellings are one name. Either may be the wrong one."""


class Lead(NamedTuple):
    span: range
    name: str
    chance: float
    """That the words are wrong, and should be the name."""


def searched_leads(
    archive: Archive, text: RunningText, names: Sequence[str], progress: Progress
) -> Iterator[Lead]:
    for own in find_all(archive, names, LEAST_RIVAL, progress, only_noted=noted_names(archive, names)):
        for mention, wrong, is_certain, source in own:
            if wrong >= LEAST_RIVAL and not is_certain:
                name = source.written if source else mention.query
                yield Lead(text.span_at(mention.file, mention.offset, len(mention.text)), name, wrong)


def gathered_leads(directory: Sequence[Name], text: RunningText) -> Iterator[Lead]:
    for name, spelling in questions(directory):
        spans = text.spans_with(words_of(spelling.text))
        chance = _OF_THE_DIRECTORY * (spelling.score or 0) * spelling.count / max(len(spans), spelling.count)
        yield from (Lead(span, name.name, chance) for span in spans)
