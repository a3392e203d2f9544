"""The classes of an index: gathering them from the files that are new, and bringing them into force."""

import gc
import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from indexer.engines import Contents
from indexer.engines.catalog import FileRecord
from indexer.engines.roots import Classes, Classification, Member
from indexer.lexicon import Lexicon
from indexer.progress import Progress, silently
from indexer.text.tokens import Tokens
from indexer.text.words import phrase_of
from namenorm.classes.decisions import Decisions, holds_any
from namenorm.classes.settling import settle
from namenorm.defaults import MIN_SCORE
from namenorm.files.paths import Where
from namenorm.gathering.likelihood import Likelihoods

if TYPE_CHECKING:
    from namenorm.gathering.linking import Link
    from namenorm.models.model import Model

_TIE = 1e-6


@dataclass
class Gathered:
    """The links that some files gave."""

    likelihoods: Likelihoods
    links: "list[Link]" = field(default_factory=list)
    of_listed: "list[Link]" = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    files: set[str] = field(default_factory=set)

    def added_to(self, before: Classification) -> Classification:
        from namenorm.gathering.grouping import with_links, with_listed

        listed = {phrase_of(spelling): spelling for spelling in before.listed}
        found = with_links(
            before.found,
            (link for link in self.links if link.spelling not in listed),
            self.likelihoods,
        )
        return replace(
            before,
            found=with_listed(found, self.of_listed, listed) if listed else found,
            names=" ".join(sorted(self.names.union(before.names.split()))),
            files=" ".join(sorted(self.files)),
        )


def file_keys(contents: Contents) -> dict[str, str]:
    """Each file that holds words, by a fingerprint of its label and its state, which a move leaves alone."""

    def key(record: FileRecord) -> str:
        marks = (record.host, record.label), (record.stamp.size, record.stamp.modified)
        return "-".join(f"{zlib.crc32(ascii(mark).encode()):x}" for mark in marks)

    return {key(record): file for file, record in sorted(contents.catalog.files.items()) if record.words}


def gather(
    contents: Contents,
    before: Classification,
    *,
    least: float = MIN_SCORE,
    model: "Model | Where" = "speech",
    only_listed: bool = False,
    tokens_of: Callable[[str], Tokens | None] = lambda _: None,
    progress: Progress = silently,
) -> Gathered | None:
    """Link the spellings in the files that `before` has not seen. None if it has seen them all."""
    keys, done = file_keys(contents), set(before.files.split())
    if not (files := [file for key, file in keys.items() if key not in done]):
        return None
    from namenorm.gathering.batch import Batch, in_parts
    from namenorm.gathering.linking import Earlier, Linker
    from namenorm.proposing.models import models_with

    listed, lexicon = set(map(phrase_of, before.listed)), contents.lexicon
    likelihoods = Likelihoods(lexicon, contents.language, before.listed)
    gathered = Gathered(likelihoods, names=set(before.names.split()), files=set(keys))
    earlier = Earlier(compared=gathered.names)
    for passages in in_parts(contents, progress(files, "Gathering names", len(files))):
        batch = Batch(passages, lexicon, contents.language, tokens_of)
        linker, is_last = Linker(batch, likelihoods, models_with(model)), passages[-1].file == files[-1]
        if not only_listed:
            gathered.links += [
                link for link in linker.among_names(earlier, is_last=is_last) if link.score >= least
            ]
        gathered.of_listed += [link for link in linker.of_listed(listed) if link.score >= least]
        del batch, linker
        if len(files) > len({passage.file for passage in passages}):
            passages.clear()
            gc.collect()  # a batch and its caches refer to each other
    return gathered


def still_present(classification: Classification, lexicon: Lexicon) -> Classes:
    """The classes that were found, less the spellings that are gone from the index."""
    listed = set(map(phrase_of, classification.listed))

    def stays(member: Member) -> bool:
        return member.score is None or member.phrase in listed or lexicon.count(member.phrase.split()) > 0

    return [own for members in classification.found if len(own := list(filter(stays, members))) > 1]


def in_force(classification: Classification, likelihoods: Likelihoods, decisions: Decisions) -> Classes:
    """Apply the decisions, and choose the roots. Of two as likely, that which the others were linked to."""
    linked_to = {members[0].phrase for members in classification.found}
    classes = settle(
        classification.found,
        decisions,
        lambda phrase: likelihoods.of_root(phrase) + _TIE * (phrase in linked_to),
    )
    return [own for members in classes if len(own := _without_barred_parts(members, decisions)) > 1]


def spelled(classes: Classes, lexicon: Lexicon) -> Classes:
    """Classes of folded words, with each as the index mostly has it."""

    def spelling(phrase: str) -> str:
        return phrase if (number := lexicon.number(phrase)) is None else lexicon.spelling(number)

    return [[member._replace(spelling=spelling(member.phrase)) for member in members] for members in classes]


def _without_barred_parts(members: Iterable[Member], decisions: Decisions) -> list[Member]:
    """As in a search, a decision about part of a name holds in the whole."""
    root, *others = members
    _, barred = decisions.on_name(root.phrase.split())
    return [
        root,
        *(one for one in others if one.score is None or not (barred and holds_any(one.phrase, barred))),
    ]
