"""Copy transcripts with their names spelt right."""

from collections.abc import Iterable, Mapping
from contextlib import closing
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from indexer.errors import InputError
from indexer.formats.decoding import check_encoding
from indexer.formats.transcript import NotATranscriptError
from indexer.progress import Progress, each_warning_once, log, silently
from namenorm.archive.locations import own_decisions
from namenorm.classes.decisions import Decisions
from namenorm.defaults import MIN_SCORE_TO_CORRECT
from namenorm.files.glossaries import read_glossary
from namenorm.files.paths import Where, absolute
from namenorm.opinion import asked_for
from namenorm.rewriting import destinations
from namenorm.rewriting.changes import Changes
from namenorm.rewriting.choosing import LEAST_SOUGHT, Chooser, Hit
from namenorm.rewriting.copying import Corrector, Original
from namenorm.rewriting.listed import Listed
from namenorm.rewriting.tables import Tables

if TYPE_CHECKING:
    from namenorm.models.model import Model

Names = Where | Iterable[str] | Mapping[str, Iterable[str]]


def normalize(
    paths: Where | Iterable[Where],
    classes: Where | Iterable[Iterable[str]] | None = None,
    folder: Where | None = None,
    *,
    names: Names | None = None,
    min_score: float = MIN_SCORE_TO_CORRECT,
    speakers: bool = False,
    decisions: Where | None = None,
    model: "Model | Where" = "speech",
    encoding: str | None = None,
    language: str | None = None,
    overwrite: bool = False,
    strict: bool = True,
    second_opinion: bool | Where = False,
    progress: Progress = silently,
) -> Changes:
    """Copy transcripts with their names spelt right, and list the changes. No input is ever written to.

    Args:
        paths: One transcript file or folder, or several.
        classes: Instead of `names`, classes with their roots first, or a file of them. Only the spellings
            that they list are replaced.
        folder: Where the copies go, with tables of the changes. With None, nothing is written.
        names: Right spellings, whose misspellings search will find. They may be a mapping of each to its
            known wrong ones, or a file that holds a list or a glossary.
        min_score: The least probability at which a hit is corrected.
        speakers: Correct the listed wrong spellings in speakers' labels too.
        decisions: A file of the user's decisions, if not the usual one. With `classes`, the default is none.
        model: A model of the recogniser's errors: a `Model`, a file or a shipped model's name.
        encoding: The files' encoding, such as `cp1251`. By default it is detected.
        language: The transcripts' language, such as `fr`. By default it is detected.
        overwrite: Replace an earlier copy that has other content.
        strict: Once the rest are done, raise an error if a file that `paths` names could not be corrected.
        second_opinion: Let a language model reconsider the doubtful places. Give True, or the folder that
            holds the model.
        progress: A function of `(items, task, total)` that yields the items, to show progress.
    """
    if (names is None) == (classes is None):
        raise InputError("give either names or classes")
    if second_opinion and names is None:
        raise InputError("classes are applied without a search, so there is no second opinion; give names")
    if not 0 <= min_score <= 1:
        raise InputError(f"the least score is {min_score}; give a probability from 0 to 1")
    if encoding:
        check_encoding(encoding)
    decided = Decisions.of_file(decisions) if decisions or names is None else Decisions.read(own_decisions())
    listed = _of_classes(classes or (), decided) if names is None else _of_names(names, decided)
    sources, destination = absolute(paths), absolute(folder)[0] if folder else None
    with each_warning_once():
        targets = destinations.plan(sources, destination, may_nest=names is None)
        tables = Tables(destination) if destination else None
        opinion = asked_for(second_opinion)
        chooser, hits = Chooser(listed), dict[str, list[Hit]]()
        if names is not None:
            from namenorm.archive.indexing import index_on_demand
            from namenorm.archive.live import Archive
            from namenorm.rewriting.searching import search_all

            index = index_on_demand(sources, encoding, language, True, progress)
            with closing(Archive(index, decisions or own_decisions(), model)) as archive:
                hits = search_all(listed.names, archive, min(min_score, LEAST_SOUGHT), progress, opinion)
                chooser = Chooser(listed, min_score, archive.snapshot().language)
        changes, copied = Changes(), []
        originals = [Original(path, hits.get(str(path), []), encoding) for path in targets]
        try:
            with closing(Corrector(chooser, speakers).copies(originals, progress)) as copies:
                for path, copy in copies:
                    if not isinstance(copy, InputError):
                        if target := targets[path]:
                            destinations.write(target, copy.content, overwrite)
                        changes += copy.made
                        changes.doubtful += copy.doubtful
                        copied.append(path)
                    elif path in sources or not isinstance(copy, NotATranscriptError):
                        changes.failed[str(path)] = str(copy)
        finally:
            if tables and copied:
                tables.write(changes, copied)
        _report(changes.failed, sources if strict or not copied else [])
    return changes


def _report(failed: dict[str, str], named: list[Path]) -> None:
    """A named file's failure is an error, and the others are warnings."""
    error = next((failed[path] for path in map(str, named) if path in failed), None)
    for reason in failed.values():
        if reason is not error:
            log.warning("%s", reason)
    if error:
        raise InputError(error)


def _of_names(names: Names, decisions: Decisions) -> Listed:
    if isinstance(names, str | PathLike):
        return _of_file(Path(names), decisions, as_classes=False)
    wrong_of = names if isinstance(names, Mapping) else dict.fromkeys(_spellings(names), ())
    entries = [_spellings([name]) + _spellings(wrong or ()) for name, wrong in wrong_of.items()]
    return Listed.of_glossary(entries, decisions)


def _of_classes(classes: Where | Iterable[Iterable[str]], decisions: Decisions) -> Listed:
    if isinstance(classes, str | PathLike):
        return _of_file(Path(classes), decisions, as_classes=True)
    return Listed.of_classes(map(_spellings, classes), decisions)


def _spellings(given: Iterable[str]) -> list[str]:
    listed = [] if isinstance(given, str) else list(given)
    if isinstance(given, str) or not all(isinstance(text, str) for text in listed):
        raise InputError(
            f"{listed or given!r:.60} is no list of spellings; give names=['Right'],"
            " names={'Right': ['wrong']} or classes=[['Right', 'wrong']]"
        )
    return listed


def _of_file(path: Path, decisions: Decisions, *, as_classes: bool) -> Listed:
    entries, states_direction = read_glossary(path, as_classes=as_classes)
    try:
        return (Listed.of_classes if as_classes and not states_direction else Listed.of_glossary)(
            entries, decisions
        )
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
