"""A pretrained language model's second opinion on doubtful mentions."""

from os import PathLike
from typing import TYPE_CHECKING

from indexer.progress import Progress, silently
from namenorm.files.paths import Where, absolute

if TYPE_CHECKING:
    from namenorm.opinion.second_opinion import SecondOpinion


def asked_for(second_opinion: bool | Where, progress: Progress = silently) -> "SecondOpinion | None":
    """From the public argument. The model is loaded at once, so that a fault precedes any long work."""
    if not second_opinion:
        return None
    from namenorm.opinion.reader import reader_in
    from namenorm.opinion.second_opinion import SecondOpinion

    folders = absolute(second_opinion) if isinstance(second_opinion, str | PathLike) else [None]
    for folder in progress(folders, "Loading the language model (a download, the first time)", 0):
        reader_in(folder)
    return SecondOpinion(folders[0], progress)
