"""Share each place's probability among the listed names that claim it, and the text as it is written."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from indexer.text.words import romanise, words_of
from namenorm.resolving.findings import Finding, best_first
from namenorm.resolving.inventory import agree

LEAST_RIVAL = 0.05
"""A fainter claim takes no share, so it need not be found unless it is asked for."""

_Key = tuple[int, int]
"""The number of a name, and of one of its findings."""


def shared(findings: Sequence[Sequence[Finding]]) -> list[list[Finding]]:
    """Each name's findings, best first, once the others have had their share."""
    results, names = (
        list(map(list, findings)),
        [words_of(own[0].mention.query) if own else [] for own in findings],
    )
    rivals: dict[_Key, dict[int, Finding]] = defaultdict(dict)
    for first, second in _overlapping(findings):
        for ours, (name, number) in ((first, second), (second, first)):
            if (theirs := findings[name][number]).mention.score >= LEAST_RIVAL and not agree(
                names[ours[0]], names[name]
            ):
                rivals[ours][name] = theirs
    sounds = _sounds(names) if rivals else []
    for (name, number), others in rivals.items():
        mention, wrong, *_ = finding = results[name][number]
        audibly = [one.mention.score for other, one in others.items() if sounds[other] != sounds[name]]
        results[name][number] = finding._replace(
            mention=replace(mention, score=_share(mention.score, audibly)),
            wrong=_share(wrong, [one.wrong for one in others.values()]),
        )
    return list(map(best_first, results))


def _overlapping(findings: Sequence[Sequence[Finding]]) -> Iterator[tuple[_Key, _Key]]:
    places = sorted(
        (mention.file, mention.offset, mention.offset + len(mention.text), (name, number))
        for name, own in enumerate(findings)
        for number, (mention, _, is_certain, _) in enumerate(own)
        if not is_certain
    )
    unfinished: list[tuple[str, int, _Key]] = []
    for file, start, stop, key in places:
        unfinished = [one for one in unfinished if one[0] == file and one[1] > start]
        yield from ((other, key) for _, _, other in unfinished)
        unfinished.append((file, stop, key))


def _share(own: float, rivals: Sequence[float]) -> float:
    """Each probability is a name's odds against the text as it stands, whose own odds are 1."""
    return round(_odds(own) / (1 + _odds(own) + sum(map(_odds, rivals))), 4)


def _odds(probability: float) -> float:
    return probability / (1 - probability)


def _sounds(names: Sequence[list[str]]) -> list[str]:
    from namenorm.channel.phonetics import loosely
    from namenorm.models.pronouncer import shipped_pronouncer

    return list(map(loosely, shipped_pronouncer().sounds([romanise(" ".join(name)) for name in names])))
