"""What the lexicon and the word lists say of each proposed link, before any search."""

from collections.abc import Callable, Container, Mapping, Sequence

import numpy as np
from rapidfuzz.distance import JaroWinkler, Levenshtein, Postfix, Prefix

from indexer.arrays import Floats, Integers, Strings
from indexer.lexicon import Lexicon
from indexer.text.language import DEFAULT_LANGUAGE, zipf, zipfs
from indexer.text.words import romanise
from namenorm.channel.phonetics import compare, consonant_skeleton, loosely, syllables, without_doubles
from namenorm.channel.rules import Channel
from namenorm.channel.threads import in_chunks
from namenorm.forms.inflection import are_kin, paradigm_of, plurals_of
from namenorm.proposing.links import Link
from namenorm.proposing.models import Models

Columns = dict[str, Floats]

_ABROAD = ("en", "de", "fr", "es", "it")
"""A real name is in the lists of other languages too, and a misspelling seldom is."""
_UNSEEN = 0.5
_LEAST_LOG = -60.0
_NO_WORD = 8.0


def prior_evidence(
    links: Sequence[Link], names: Container[str], lexicon: Lexicon, language: str, models: Models
) -> Columns:
    """`names` holds those that were detected in the archive. Counts are logarithms.

    The archive's size is left out, or the made-up examples alone would decide what holds in a small one.
    """
    cores = list(map(core_of, links))
    phrases = sorted({phrase for link in (*links, *cores) for phrase in link})
    number_of = {phrase: number for number, phrase in enumerate(phrases)}
    (whole_ours, whole_theirs), (ours, theirs) = (
        np.array([(number_of[name], number_of[spelling]) for name, spelling in some]).T
        for some in (links, cores)
    )
    facts = facts_of(phrases, lexicon, language, models)
    facts["is_detected"] = np.array([phrase in names for phrase in phrases], float)
    columns = _likeness(list(map(romanise, phrases)), ours, theirs, models)
    for fact in ("count", "words", "is_detected"):
        columns |= {
            f"whole_name_{fact}": facts[fact][whole_ours],
            f"whole_spelling_{fact}": facts[fact][whole_theirs],
        }
    for side, whole, core in (("name", whole_ours, ours), ("spelling", whole_theirs, theirs)):
        columns[f"{side}_apart"] = facts["count"][core] - facts["count"][whole]
    for fact, values in facts.items():
        columns |= {f"name_{fact}": values[ours], f"spelling_{fact}": values[theirs]}
    for fact in ("count", "zipf", "abroad", "typicality", "letters", "words", "capitalised"):
        columns[f"lead_in_{fact}"] = facts[fact][ours] - facts[fact][theirs]
    relations = [_relation(name.split(), spelling.split(), language) for name, spelling in links]
    columns |= dict(zip(_RELATIONS, np.array(relations, float).T, strict=True))
    columns |= _competition(columns, whole_ours, whole_theirs)
    columns["archive_capitals"] = np.full(len(links), lexicon.case_counts.sum() / lexicon.size)
    columns["is_english"] = np.full(len(links), float(language == DEFAULT_LANGUAGE))
    return columns


def rows_of(columns: Columns) -> Floats:
    return np.column_stack(list(columns.values())).astype(np.float32)


def columns_of(rows: Sequence[Mapping[str, float]]) -> Columns:
    return dict(zip(rows[0], np.array([list(row.values()) for row in rows], float).T, strict=True))


def core_of(link: Link) -> Link:
    """Without the words that both have at either end, as Marcus Fabius and Marcus Furius do."""
    name, spelling = link.name.split(), link.spelling.split()
    while min(len(name), len(spelling)) > 1 and (name[0] == spelling[0] or name[-1] == spelling[-1]):
        kept = slice(1, None) if name[0] == spelling[0] else slice(-1)
        name, spelling = name[kept], spelling[kept]
    return Link(" ".join(name), " ".join(spelling))


def facts_of(phrases: list[str], lexicon: Lexicon, language: str, models: Models) -> Columns:
    split = [phrase.split() for phrase in phrases]
    words = [word for own in split for word in own]
    starts = np.cumsum([0, *map(len, split[:-1])])

    def least(values: Floats | Sequence[float]) -> Floats:
        return np.minimum.reduceat(np.asarray(values, float), starts)

    numbers = list(map(lexicon.number, words))
    lower, capital = np.array([(0, 0) if n is None else lexicon.case_counts[n] for n in numbers]).T
    written = ["" if number is None else lexicon.spelling(number) for number in numbers]
    counts, levels = np.log(np.array(list(map(lexicon.count, split))) + _UNSEEN), zipfs(words, language)
    abroad = np.array([zipfs(words, other) for other in _ABROAD if other != language][: len(_ABROAD) - 1])
    letters = [romanise("".join(own)) for own in split]
    lengths = np.array(list(map(len, letters)), float)
    return {
        "count": counts,
        "words": np.array(list(map(len, split)), float),
        "letters": lengths,
        "zipf": least(levels),
        "commonest_zipf": -least(-levels),
        "abroad": least(abroad.mean(axis=0)),
        "abroad_over_home": least(abroad.mean(axis=0) - levels),
        "capitalised": least((capital + _UNSEEN) / (capital + lower + 2 * _UNSEEN)),
        "in_capitals": least([text.isupper() for text in written]),
        "inner_capital": -least([-float(text[1:] != text[1:].lower()) for text in written]),
        "digits": np.array([sum(map(str.isdigit, text)) for text in letters], float),
        "proper_name": least(list(map(models.triggers.capital_odds, words))),
        "typicality": models.spelling.letters.log_probabilities(Strings.pack(letters)) / (lengths + 1),
    }


def _likeness(texts: list[str], ours: Integers, theirs: Integers, models: Models) -> Columns:
    letters, sounds = [text.replace(" ", "") for text in texts], models.pronouncer.sounds(texts)
    columns: Columns = {}
    for kind, channel, sources, targets in (
        ("speech", models.speech.channel, texts, texts),
        ("sound", models.sound_channel, sounds, sounds),
        ("spelling", models.spelling.channel, letters, letters),
        ("dictation", models.dictation_channel, sounds, texts),
    ):
        rewritten, every = _rewriting(channel, sources, targets), np.arange(len(texts))
        there, back, unchanged = rewritten(ours, theirs), rewritten(theirs, ours), rewritten(every, every)
        columns |= {
            f"{kind}_likelihood": there,
            f"{kind}_loss": there - unchanged[ours],
            f"{kind}_over_as_written": there - unchanged[theirs],
            f"{kind}_over_reverse": there - back,
        }

    def compared(measure: Callable[..., float], keys: list[str]) -> Floats:
        return compare(measure, *([keys[number] for number in side.tolist()] for side in (ours, theirs)))

    loose, beats = list(map(loosely, sounds)), np.array(list(map(syllables, sounds)), float)
    lengths = np.array(list(map(len, letters)))
    return columns | {
        "edits": compared(Levenshtein.distance, letters),
        "edits_but_for_doubling": compared(Levenshtein.distance, list(map(without_doubles, letters))),
        "edit_similarity": compared(Levenshtein.normalized_similarity, letters),
        "jaro_winkler": compared(JaroWinkler.similarity, letters),
        "shared_start": compared(Prefix.normalized_similarity, letters),
        "shared_end": compared(Postfix.normalized_similarity, letters),
        "sound_edits": compared(Levenshtein.distance, loose),
        "sound_similarity": compared(Levenshtein.normalized_similarity, loose),
        "consonant_edits": compared(Levenshtein.distance, list(map(consonant_skeleton, sounds))),
        "ending": np.maximum(lengths[ours], lengths[theirs]) - compared(Prefix.similarity, letters),
        "opening": np.maximum(lengths[ours], lengths[theirs]) - compared(Postfix.similarity, letters),
        "added_syllables": beats[theirs] - beats[ours],
    }


def _rewriting(
    channel: Channel, sources: list[str], targets: list[str]
) -> Callable[[Integers, Integers], Floats]:
    """Gives the log-likelihoods of targets for sources, both by number."""
    strings = Strings.pack([*sources, *targets])

    def rewritten(firsts: Integers, seconds: Integers) -> Floats:
        pairs = np.column_stack([firsts, seconds + len(sources)])
        found = in_chunks(lambda rows: channel.log_likelihoods_among(strings, *rows.T), pairs)
        return np.asarray(np.maximum(found, _LEAST_LOG))

    return rewritten


_RELATIONS = ("is_kin", "is_plural", "is_inflected", "rarest_shared", "rarest_lost", "rarest_added")


def _relation(name: list[str], spelling: list[str], language: str) -> tuple[float, ...]:
    """Whether they are related as right words are, and how common the words are that they share or not."""
    lost, added = [word for word in name if word not in spelling], [w for w in spelling if w not in name]
    pairs = [
        pair
        for ours, theirs in zip(lost, added, strict=False)
        if ours[:2] == theirs[:2]  # related words open alike, and the rules are slow
        for pair in ((ours, theirs), (theirs, ours))
    ]
    return (
        any(are_kin(*pair, language) for pair in pairs),
        any(first in plurals_of(second, language) for first, second in pairs),
        any(first in paradigm_of(second, language) for first, second in pairs),
        *(
            min((zipf(word, language) for word in words), default=_NO_WORD)
            for words in (set(name).intersection(spelling), lost, added)
        ),
    )


def _competition(columns: Columns, ours: Integers, theirs: Integers) -> Columns:
    """By the channels and a rough prior: how the names share a spelling, and what else each explains."""
    kinds = ("speech", "sound", "dictation")
    merit = np.mean([columns[f"{kind}_over_as_written"] for kind in kinds], axis=0)
    odds = np.exp(merit + columns["name_count"] / 2 + np.minimum(columns["name_zipf"], 3) / 2)
    rivals = np.bincount(theirs, odds)[theirs]
    share = odds / rivals
    weight = share * np.exp(merit / 4) / (1 + columns["spelling_zipf"]) ** 2
    return {
        "merit": merit,
        "share": share,
        "rival_odds": np.log(np.maximum(rivals - odds, 1e-9)),
        "support": np.bincount(ours, weight)[ours] - weight,
    }
