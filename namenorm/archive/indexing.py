"""Make or update an index."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from indexer.cache import Hold
from indexer.engines import Engine, Pending
from indexer.engines.notes import DECISIONS, DECISIONS_PATH, FileNote, Note
from indexer.engines.roots import Classification
from indexer.engines.whoosh.snapshot import View
from indexer.errors import DamagedIndexError, InputError
from indexer.formats.decoding import check_encoding
from indexer.progress import Progress, each_warning_once, log, silently
from indexer.text.language import check_language
from indexer.update.run import Report, Request, update_index
from indexer.update.survey import check_present
from namenorm.archive.locations import CachedIndex, decisions_in, engine_at, own_decisions, place_in_cache
from namenorm.archive.on_demand import by_real_path, needed_encoding
from namenorm.archive.remembering import remembered_notes, update_labels, update_notes, without_notes
from namenorm.classes.decisions import Decisions, adopt
from namenorm.classes.settling import reviewed_classes
from namenorm.files.notes.reading import notes_inside, paths_of_notes
from namenorm.files.paths import Where, absolute
from namenorm.files.queries import query_text
from namenorm.gathering.index_classes import UNGATHERED, file_keys, in_force, migrated, still_present


def index(
    paths: Where | Iterable[Where],
    where: Where,
    *,
    classes: Iterable[Iterable[str]] | None = None,
    names: Iterable[str] | None = None,
    notes: Where | Iterable[Where] | None = None,
    decisions: Where | None = None,
    encoding: str | None = None,
    language: str | None = None,
    keep_duplicates: bool | None = None,
    forget: Where | Iterable[Where] = (),
    recluster: bool = False,
    rebuild: bool = False,
    progress: Progress = silently,
) -> Report:
    """Make an index, or bring one up to date, and report what was done.

    Args:
        paths: Transcript files and folders. With none, those of earlier runs are checked.
        where: The index: a folder, or `http(s)://host:port/name` in OpenSearch.
        classes: Reviewed classes, each with its root first, to replace those that the index has found.
        names: Right spellings, which become roots, in place of any that were given before.
        notes: Documents that came with the recordings, or folders of them. The index remembers them, and
            reads them again at each update.
        decisions: The file in which to keep this index's decisions from now on.
        encoding: The files' encoding, such as `cp1251`. By default it is detected.
        language: The transcripts' language, such as `fr`. By default it is detected.
        keep_duplicates: Index every format in which a recording is saved, and not only the richest.
        forget: Files or folders, of transcripts or notes, to drop from the index.
        recluster: Gather the classes now, and not when they are first wanted. Reviewed ones are discarded.
        rebuild: Start from nothing. Decisions are kept.
        progress: A function of `(items, task, total)` that yields the items, to show progress.
    """
    sources, engine = absolute(paths), engine_at(where)
    if not sources and rebuild:
        raise InputError(f"{where}: a rebuild starts from nothing; name the files or folders to index")
    if not sources:
        engine.snapshot().close()
    noted, forgotten = paths_of_notes(notes), absolute(forget)
    earlier = remembered_notes(engine) if engine.exists() else {}
    known = _sources_of(engine) if noted or earlier else []
    request = Request(
        sources or None,
        without_notes(forgotten, earlier, known),
        encoding,
        language,
        keep_duplicates,
        rebuild,
        passed_over=notes_inside(
            [*sources, *known], [*noted, *(one for one in map(Path, earlier) if one not in forgotten)]
        ),
    )
    chosen = FileNote(absolute(decisions)[0]) if decisions else None
    reviewed = None if classes is None else list(map(list, classes))
    listed = None if names is None else sorted(set(map(query_text, names)))
    classify = _Classifier(lambda: chosen or decisions_in(engine), reviewed, recluster, listed)
    report = _update(engine, request, classify, progress)
    if engine.host:
        update_labels(engine)
    if noted or earlier:
        update_notes(engine, earlier, noted, forgotten, progress)
    if chosen and engine.host:  # other machines cannot read this one's file
        adopt(engine.note(DECISIONS), Decisions.read(chosen))
    elif chosen:
        engine.note(DECISIONS_PATH).edit(lambda _: f"{chosen}\n")
    if recluster:
        _gather(where, progress)
    return report


def _sources_of(engine: Engine) -> list[Path]:
    """An index that cannot be opened has none. The update then mends it, or says why it cannot."""
    with suppress(InputError), closing(engine.snapshot()) as snapshot:
        return list(map(Path, snapshot.catalog.sources))
    return []


def _gather(where: Where, progress: Progress) -> None:
    from namenorm.archive.gatherer import Gatherer
    from namenorm.archive.live import Archive

    with closing(Archive(where, None, "speech")) as archive:
        Gatherer(archive).normalise(progress)


def index_on_demand(
    sources: list[Path],
    encoding: str | None,
    language: str | None,
    keep_duplicates: bool,
    progress: Progress,
    notes: Sequence[Path] = (),
) -> CachedIndex:
    """Update the cached index of exactly these sources. Only an option that changes it makes another."""
    if not sources:
        raise InputError("nothing to search; give transcript files or folders, or an index")
    if language:
        check_language(language)
    for source in sources:
        check_present(source)
    named, language = by_real_path(sources), language or None
    with each_warning_once():
        encoding = needed_encoding(encoding, sources) if encoding else None
        request = Request(list(named), (), encoding, language, bool(keep_duplicates), is_cache=True)
        if inside := notes_inside(sources, notes):
            request = replace(request, passed_over=sorted({*inside, *(path.resolve() for path in inside)}))
        may_be_detected = language and not _folder_for(request).exists()
        if may_be_detected and _detected(detecting := replace(request, language=None), progress) == language:
            request = detecting
        else:
            _update_cached(request, progress)
    aliases = tuple((str(real), str(name)) for real, name in named.items() if real != name)
    return CachedIndex(_folder_for(request), View(aliases, language))


def _folder_for(request: Request) -> Path:
    return place_in_cache(
        request.sources or (),
        [request.encoding, request.language, request.keep_duplicates, *request.passed_over],
    )


def _detected(request: Request, progress: Progress) -> str:
    """The language of the cached index, once it is up to date."""
    _update_cached(request, progress)
    with closing(engine_at(_folder_for(request)).snapshot()) as snapshot:
        return snapshot.language


def _update_cached(request: Request, progress: Progress) -> None:
    engine = engine_at(folder := _folder_for(request))
    with suppress(OSError):  # the engine words that fault
        folder.mkdir(parents=True, exist_ok=True)
    with closing(Hold(folder)):
        try:
            _update(engine, request, _Classifier(own_decisions), progress)
        except DamagedIndexError:
            _update(engine, replace(request, afresh=True), _Classifier(own_decisions), progress)


def _update(engine: Engine, request: Request, classifier: "_Classifier", progress: Progress) -> Report:
    if request.encoding:
        check_encoding(request.encoding)
    if request.language:
        check_language(request.language)
    if request.afresh or not engine.exists():
        for source in request.sources or ():
            check_present(source)
    return update_index(engine, request, classifier, progress)


@dataclass(frozen=True)
class _Classifier:
    """Keeps an index's classes in step with its words and the user's decisions. It gathers no new ones."""

    decisions: Callable[[], Note]
    reviewed: list[list[str]] | None = None
    recluster: bool = False
    listed: list[str] | None = None

    def __call__(self, contents: Pending, before: Classification) -> Classification:
        lexicon, language, decisions = contents.lexicon, contents.language, Decisions.read(self.decisions())
        now = self._start(contents, migrated(before, contents))
        about = (decisions.fingerprint, lexicon.fingerprint, lexicon.size, language)
        if now == before and about == (before.decisions, before.lexicon, before.words, before.language):
            return before
        now = replace(now, found=still_present(now, lexicon))
        return Classification(
            now.found, in_force(now, decisions, contents), *about, UNGATHERED, now.files, now.listed
        )

    def _start(self, contents: Pending, before: Classification) -> Classification:
        """What is kept of the earlier classes, or takes their place."""
        listed = before.listed if self.listed is None else self.listed
        if self.recluster and before.reviewed:
            log.warning("the reviewed classes are discarded; give them again with --classes")
        if self.reviewed is not None:
            files = " ".join(sorted(file_keys(contents)))
            return Classification(reviewed_classes(self.reviewed), files=files, listed=listed)
        return Classification(listed=listed) if self.recluster else replace(before, listed=listed)
