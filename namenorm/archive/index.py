"""An open index, and what can be asked of it."""

import os
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Self

from indexer.cache import Hold, cache_folder
from indexer.engines.ranking import Weighting
from indexer.engines.roots import Classes, Classification
from indexer.errors import InputError
from indexer.progress import Progress, log, silently
from indexer.text.words import phrase_of
from namenorm.archive.eviction import evict
from namenorm.archive.filters import Filters, Sieve
from namenorm.archive.lines import lines_of
from namenorm.archive.live import Archive
from namenorm.archive.locations import own_decisions
from namenorm.classes.decisions import record
from namenorm.defaults import MIN_SCORE, WITHIN
from namenorm.files.notes.reading import paths_of_notes
from namenorm.files.paths import Where, absolute
from namenorm.files.queries import query_text
from namenorm.gathering.index_classes import in_force, spelled
from namenorm.opinion import asked_for
from namenorm.results import Excerpt, Line, Mention, Name, NameClass, Spelling, Variant

if TYPE_CHECKING:
    from namenorm.archive.gatherer import Gatherer
    from namenorm.classes.clustering import Clusterer
    from namenorm.classes.groups import Linkage
    from namenorm.models.model import Model


class Index:
    """An open index. Threads may share it, and it follows updates by other processes."""

    def __init__(
        self,
        where: Where,
        *,
        notes: Where | Iterable[Where] | None = None,
        answers: Where | Iterable[Where] | None = None,
        decisions: Where | None = None,
        model: "Model | Where" = "speech",
    ) -> None:
        """Open an index. Open only one that you trust, as Whoosh unpickles its files.

        Args:
            where: The index: a folder, or `http(s)://host:port/name` in OpenSearch.
            notes: Documents that came with the recordings, or folders of them, for as long as it is open.
            answers: Files of answers to `namenorm ask`, for as long as it is open.
            decisions: A file of the user's decisions, if not the usual one.
            model: A model of the recogniser's errors: a `Model`, a file or a shipped model's name.
        """
        self._hold = Hold(Path(where)) if Path(where).parent == cache_folder() else None
        self._archive = Archive(where, decisions, model)
        evict()
        if noted := paths_of_notes(notes):
            self._archive.take_notes(noted, silently)
        if answered := absolute(answers or ()):
            from namenorm.files.questions.answers import read_answers

            self._archive.take_answers(read_answers(answered))

    @classmethod
    def of(
        cls,
        paths: Where | Iterable[Where],
        *,
        notes: Where | Iterable[Where] | None = None,
        answers: Where | Iterable[Where] | None = None,
        decisions: Where | None = None,
        model: "Model | Where" = "speech",
        encoding: str | None = None,
        language: str | None = None,
        keep_duplicates: bool = False,
        progress: Progress = silently,
    ) -> Self:
        """Index transcripts in the user's cache folder, and open that index.

        Only the files that have changed since the last time are read.

        Args:
            paths: One transcript file or folder, or several.
            notes: Documents that came with the recordings, or folders of them, for as long as it is open.
            answers: Files of answers to `namenorm ask`, for as long as it is open.
            decisions: A file of the user's decisions, if not the usual one.
            model: A model of the recogniser's errors: a `Model`, a file or a shipped model's name.
            encoding: The files' encoding, such as `cp1251`. By default it is detected.
            language: The transcripts' language, such as `fr`. By default it is detected.
            keep_duplicates: Index every format in which a recording is saved, and not only the richest.
            progress: A function of `(items, task, total)` that yields the items, to show progress.
        """
        from namenorm.archive.indexing import index_on_demand

        sources, noted = absolute(paths), paths_of_notes(notes)
        answered, decided = absolute(answers or ()), decisions or own_decisions().path
        folder = index_on_demand(sources, encoding, language, keep_duplicates, progress, [*noted, *answered])
        opened = cls(folder, notes=noted, answers=answered, decisions=decided, model=model)
        if not opened._archive.snapshot().lexicon.words:
            log.warning("%s: no transcript with any words is there", ", ".join(map(str, sources)))
        return opened

    def search(
        self,
        name: str,
        *,
        min_score: float = MIN_SCORE,
        exact: bool = False,
        limit: int | None = None,
        explain: bool = False,
        speaker: str | Iterable[str] = (),
        in_: Where | Iterable[Where] = (),
        with_: str | Iterable[str] = (),
        within: int = WITHIN,
        second_opinion: bool | Where = False,
    ) -> list[Mention]:
        """Find a name's mentions, best first.

        Args:
            name: The name, as plain text. Case, accents and punctuation are ignored.
            min_score: The least probability of a hit. An exact match always counts.
            exact: Find no variants.
            limit: Return only this many of the best.
            explain: Give each mention an `explanation`.
            speaker: Only what this speaker says, or any of several. Case is ignored.
            in_: Only in the files or recordings whose name or path matches this glob, or any of several.
            with_: Only where this other name, or each of several, is spoken nearby in any of its spellings.
            within: How near that is, in words.
            second_opinion: Let a language model reconsider the doubtful places. Give True, or the folder that
                holds the model.
        """
        sieve = Sieve(self._archive, Filters.of(speaker, in_, with_, within))
        mentions = self._archive.mentions(
            name, min_score=min_score, exact=exact, explain=explain, second_opinion=asked_for(second_opinion)
        )
        return sieve.kept_or_explained(mentions)[:limit]

    def search_topic(
        self, text: str, *, limit: int = 10, weighting: Weighting = "bm25", expand: bool = True
    ) -> list[Excerpt]:
        """Rank passages for free text. All spellings of a class count as one term.

        Args:
            text: The topic, as plain text.
            limit: Return only this many of the best.
            weighting: `bm25` or `tfidf`.
            expand: Replace a name that the index lacks by the variants that a search finds.
        """
        from namenorm.archive.topics import rank_passages

        try:
            self._gatherer.normalise()
        except InputError as error:
            log.warning("the ranking goes by earlier classes and decisions: %s", error)
        variants = (
            (lambda name: [mention.text for mention in self.search(name)]) if expand else lambda name: []
        )
        return rank_passages(text, self._archive.snapshot(), variants, weighting, limit)

    def expand(self, name: str, count: int = 5) -> list[Variant]:
        """List a name's other spellings in the index, each with the score of its best mention.

        Args:
            name: The name, as plain text. Case, accents and punctuation are ignored.
            count: How many to return.
        """
        best: dict[str, Variant] = {}
        for mention in self.search(name, min_score=0.0):
            if not mention.exact:
                best.setdefault(phrase_of(mention.text), Variant(mention.text, mention.score))
        return list(best.values())[:count]

    def transcript(self, file: Where, recording: str | None = None) -> list[Line]:
        """Return the speech of an indexed file as lines, or none if the index lacks the file.

        Args:
            file: The path, as a `Mention` gives it.
            recording: One of the recordings in the file. By default all are returned.
        """
        passages = self._archive.snapshot().passages_of(os.fspath(file))
        return list(lines_of(passage for passage in passages if recording in (None, passage.recording)))

    def classes(
        self,
        *,
        method: str | None = None,
        model: "Model | Where | None" = None,
        linkage: "Linkage | None" = None,
        threshold: float | None = None,
        examples: Iterable[Iterable[str]] = (),
    ) -> list[NameClass]:
        """List the classes of two spellings or more, most frequent first.

        They are gathered when first wanted, and the index is then normalised by them. With any argument,
        the index's names are clustered anew, and the index does not change.

        Args:
            method: `default`, one of Raghavan and Allan's methods, `edit-N` or `soundex`.
            model: The model that proposes links, and scores them if it can. By default it is the method's
                own.
            linkage: `average` or `single`. By default it is the method's own.
            threshold: The least link score. By default it is the model's own.
            examples: Pairs or classes of spellings, for the `simple-aligned` and `supervised` methods.
        """
        if method or model or linkage or examples or threshold is not None:
            from namenorm.classes.of_list import clusterer_for

            found = self._clustered(clusterer_for(method or "default", model, linkage, threshold, examples))
        else:
            found = self._gatherer.classification().applied
            with suppress(InputError):  # a reader may be unable to write to it
                self._gatherer.normalise()
        count = self._archive.snapshot().lexicon.count
        classes = [
            NameClass(tuple(Spelling(one.spelling, count(one.phrase.split()), one.score) for one in members))
            for members in found
        ]
        return sorted(
            (found for found in classes if found.count), key=lambda found: (-found.count, found.root)
        )

    def names(self, *, names: Iterable[str] = (), progress: Progress = silently) -> list[Name]:
        """List the archive's names with their spellings, the most often mentioned first.

        Args:
            names: Spellings that are known to be right. Each heads its entry, even if it never occurs.
            progress: A function of `(items, task, total)` that yields the items, to show progress.
        """
        return list(self._gatherer.directory(list(map(query_text, names)), progress).names)

    def decide(self, action: str, *spellings: str) -> None:
        """Record a decision, which binds search and classes at once.

        Args:
            action: `join` makes the spellings one name; `apart` says that the first is none of the others;
                `drop` parts one from the rest of its class; `root` makes one stand for its class; `keep`
                says that one is right as it is, and `ignore` that it is no name; `undo` takes back the last.
            spellings: Two or more for `join` and `apart`, none for `undo`, and one for the others.
        """
        if action == "drop" and len(spellings) == 1:
            action, spellings = "apart", (*spellings, *self._classmates(spellings[0]))
        record(self._archive.note, action, spellings)

    def decisions(self) -> list[tuple[str, tuple[str, ...]]]:
        """List the decisions, oldest first, each as its action and its spellings."""
        return list(self._archive.decisions().made)

    def close(self) -> None:
        """Release the index's files, as the end of a `with` block does."""
        self._archive.close()
        if self._hold:
            self._hold.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @cached_property
    def _gatherer(self) -> "Gatherer":
        from namenorm.archive.gatherer import Gatherer

        return Gatherer(self._archive)

    def _clustered(self, clusterer: "Clusterer") -> Classes:
        """The linker's scores serve, unless the method has no score or the model has its own."""
        from namenorm.archive.gatherer import Gatherer
        from namenorm.resolving.detection import likely_names

        archive, model = self._archive, clusterer.model
        if clusterer.method.scored and not (model and "link" in model.parts):
            with closing(Archive(archive.where, archive.note, model or archive.model)) as other:
                return Gatherer(other).directory().classes(clusterer.linkage, clusterer.threshold)
        snapshot = archive.snapshot()
        lexicon, language = snapshot.lexicon, snapshot.language
        found = spelled(
            replace(clusterer, language=language).classes(likely_names(lexicon, language)), lexicon
        )
        classification = Classification(found, listed=snapshot.classification.listed)
        return in_force(classification, archive.decisions(), snapshot, has_roots=False)

    def _classmates(self, spelling: str) -> list[str]:
        phrase = phrase_of(spelling)
        for found in self.classes():
            if phrase in map(phrase_of, found.spellings):
                return [other for other in found.spellings if phrase_of(other) != phrase]
        raise InputError(f"{spelling!r} is in no class; to bar it from a name's hits, keep the two apart")


def archive_of(index: Index) -> Archive:
    """For the command line and the page, which need more than the public interface."""
    return index._archive


def gatherer_of(index: Index) -> "Gatherer":
    return index._gatherer


def search(
    name: str,
    paths: Where | Iterable[Where],
    *,
    min_score: float = MIN_SCORE,
    exact: bool = False,
    limit: int | None = None,
    explain: bool = False,
    speaker: str | Iterable[str] = (),
    in_: Where | Iterable[Where] = (),
    with_: str | Iterable[str] = (),
    within: int = WITHIN,
    second_opinion: bool | Where = False,
) -> list[Mention]:
    """Index transcripts on demand, and find a name's mentions in them, best first.

    Args:
        name: The name, as plain text. Case, accents and punctuation are ignored.
        paths: One transcript file or folder, or several.
        min_score: The least probability of a hit. An exact match always counts.
        exact: Find no variants.
        limit: Return only this many of the best.
        explain: Give each mention an `explanation`.
        speaker: Only what this speaker says, or any of several. Case is ignored.
        in_: Only in the files or recordings whose name or path matches this glob, or any of several.
        with_: Only where this other name, or each of several, is spoken nearby in any of its spellings.
        within: How near that is, in words.
        second_opinion: Let a language model reconsider the doubtful places. Give True, or the folder that
            holds the model.
    """
    with Index.of(paths) as opened:
        return opened.search(
            name,
            min_score=min_score,
            exact=exact,
            limit=limit,
            explain=explain,
            speaker=speaker,
            in_=in_,
            with_=with_,
            within=within,
            second_opinion=second_opinion,
        )


def names(paths: Where | Iterable[Where], *, notes: Where | Iterable[Where] | None = None) -> list[Name]:
    """Index transcripts on demand, and list their names with their spellings, the most often mentioned first.

    Args:
        paths: One transcript file or folder, or several.
        notes: Documents that came with the recordings, or folders of them.
    """
    with Index.of(paths, notes=notes) as opened:
        return opened.names()
