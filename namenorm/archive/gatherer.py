"""Gather an open index's names when they are first wanted, and have the index follow its classes."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import chain

from indexer.engines import Pending, Snapshot
from indexer.engines.roots import Classes, Classification
from indexer.progress import Progress, silently
from indexer.text.words import phrase_of
from indexer.update.run import Request, update_index
from namenorm.archive.live import Archive
from namenorm.archive.locations import kept_file
from namenorm.archive.many import for_each
from namenorm.archive.noted import Noted
from namenorm.classes.decisions import Decisions
from namenorm.gathering.amending import Amender
from namenorm.gathering.census import Census
from namenorm.gathering.directory import Directory
from namenorm.gathering.index_classes import in_force, is_all_reviewed, migrated, reviewed_only, signature_of
from namenorm.gathering.keeping import Kept, models_signature
from namenorm.gathering.linked import Linked
from namenorm.gathering.noting import with_notes
from namenorm.proposing.models import models_with
from namenorm.resolving.tallies import Tallies


class Gathering:
    """The slow part, for one snapshot, with its notes and answers. No decision changes it."""

    def __init__(self, archive: Archive, noted: Noted, progress: Progress) -> None:
        snapshot, models = noted.snapshot, models_with(archive.model)
        self.snapshot, self.noted = snapshot, noted
        self._census = Census(snapshot, Kept(kept_file(archive.where, "census")), progress)
        kept = Kept(kept_file(archive.where, "links", models_signature(models.speech)))
        search = partial(_searched, archive, progress, decisions=Decisions())
        linked = Linked.of(snapshot, self._census, models, search, kept)
        self.amender = Amender(snapshot, linked, partial(_searched, archive, silently))
        self._given_names = [noted.names(progress)]
        if answered := archive.answered():
            self._given_names.append(answered.for_the_directory(search))

    def directory(self, decisions: Decisions, right: Sequence[str] = ()) -> Directory:
        """`right` adds to the index's own list."""
        listed = {phrase_of(name): name for name in (*self.snapshot.classification.listed, *right)}
        amended = self.amender.amended(decisions, list(listed.values()))
        for names in self._given_names:
            amended = with_notes(amended, names, self._census)
        return Directory(self._census, amended)


def _searched(
    archive: Archive, progress: Progress, names: Sequence[str], decisions: Decisions
) -> Iterator[Tallies]:
    with closing(for_each(archive, names, partial(Archive.tallies, decisions=decisions))) as each:
        yield from progress(each, "Gathering names", len(names))


class Gatherer:
    """Threads may share it."""

    def __init__(self, archive: Archive) -> None:
        self._archive, self._lock = archive, threading.Lock()
        self._latest: Gathering | None = None
        self._known: tuple[Noted, Decisions, Classification] | None = None

    def gathering(self, progress: Progress = silently) -> Gathering:
        with self._lock:
            noted = self._archive.noted()
            if self._latest is None or self._latest.noted is not noted:
                self._latest = Gathering(self._archive, noted, progress)
            return self._latest

    def directory(self, right: Sequence[str] = (), progress: Progress = silently) -> Directory:
        return self.gathering(progress).directory(self._archive.decisions(), right)

    def joined_by(self, decisions: Decisions) -> Classes:
        """What the user has joined, each class under its heading."""
        gathering = self.gathering()
        return gathering.amender.joined(decisions, gathering.snapshot.classification.listed)

    def classification(self, progress: Progress = silently) -> Classification:
        """The index's own, unless its text, its notes, the models or the decisions have changed since."""
        noted, decisions = self._archive.noted(), self._archive.decisions()
        if (known := self._known) and known[0] is noted and known[1] == decisions:
            return known[2]
        snapshot = noted.snapshot
        classification = snapshot.classification
        if classification.signature != self._signature(snapshot, classification, decisions):
            if is_all_reviewed(classification, snapshot) and not (classification.listed or decisions.vouched):
                reviewed = replace(classification, found=reviewed_only(classification))
                classes = in_force(reviewed, decisions, snapshot)
            else:
                gathering = self.gathering(progress)
                snapshot, classes = gathering.snapshot, gathering.directory(decisions).classes()
            before = migrated(snapshot.classification, snapshot)
            classification = replace(
                before,
                found=_without_decisions(classes, before),
                applied=classes,
                decisions=decisions.fingerprint,
                signature=self._signature(snapshot, before, decisions),
            )
        self._known = noted, decisions, classification
        return classification

    def normalise(self, progress: Progress = silently) -> None:
        """Write the classes' roots to the index. If that cannot be done, it is an InputError."""
        now, decisions = self.classification(progress), self._archive.decisions()

        def classify(contents: Pending, before: Classification) -> Classification:
            """Another run may have changed the index meanwhile."""
            return now if now.signature == self._signature(contents, before, decisions) else before

        if now.signature != self._archive.snapshot().classification.signature:
            update_index(self._archive.engine, Request([]), classify, silently)

    def _signature(self, contents: Pending | Snapshot, given: Classification, decisions: Decisions) -> str:
        models = models_signature(models_with(self._archive.model).speech)
        answers = answered.answers.checksum if (answered := self._archive.answered()) else ""
        return signature_of(contents, given, decisions, models + self._archive.noted().checksum + answers)


def _without_decisions(classes: Classes, before: Classification) -> Classes:
    """So that an update can undo a decision. The reviewed spellings stay as they were given."""
    reviewed = reviewed_only(before)
    given = {member.phrase for member in chain(*reviewed)}
    gathered = [[one for one in own if one.score is not None and one.phrase not in given] for own in classes]
    rest_of = {own[0].phrase: rest for own, rest in zip(classes, gathered, strict=True)}
    home_of = {member.phrase: own[0].phrase for own in classes for member in own}
    found = [[*own, *rest_of.pop(home_of.get(own[0].phrase, ""), ())] for own in reviewed]
    return [own for own in (*found, *rest_of.values()) if len(own) > 1]
