"""The evidence that the scores weigh: its names, in the order in which the models know them.

Counts are given as logarithms, and a word's commonness in the language on the Zipf scale.
"""

from enum import StrEnum
from typing import NamedTuple


class EvidenceKind(StrEnum):
    LIKENESS = "spelling and sound"
    COMMONNESS = "how common the words are"
    RECURRENCE = "how often it recurs"
    RIVALS = "rival spellings"
    WRITING = "capitals and punctuation"
    SETTING = "the words around"
    OTHER_MENTIONS = "other mentions nearby"


class Feature(NamedTuple):
    name: str
    kind: EvidenceKind


def _of_kind(kind: EvidenceKind, *names: str) -> list[Feature]:
    return [Feature(name, kind) for name in names]


SPAN_FEATURES = [
    *_of_kind(
        EvidenceKind.LIKENESS,
        "fit",
        "walk_cost",
        "speech",
        "speech_loss",
        "speech_per_letter",
        "speech_reversed",
        "speech_over_letters",
        "dictated_per_phoneme",
        "dictated_over_letters",
        "dictated_reversed",
        "dictated_reversed_per_letter",
        "reading_certainty",
        "any_reading",
        "any_reading_per_phoneme",
        "any_reading_edits",
        "any_reading_similarity",
        "sound",
        "sound_loss",
        "sound_per_phoneme",
        "sound_reversed",
        "sound_over_chance",
        "sound_edits",
        "sound_similarity",
        "loose_sound_edits",
        "loose_sound_similarity",
        "spelling_loss",
        "spelling_per_letter",
        "spelling_over_letters",
        "spelling_reversed",
        "edits",
        "edit_similarity",
        "jaro_winkler",
        "metaphone_similarity",
        "consonant_similarity",
        "consonant_edits",
        "shared_start",
        "shared_end",
        "worst_part",
        "first_part",
        "last_part",
        "name_letters",
        "name_words",
        "added_letters",
        "lost_letters",
        "extra_words",
        "added_syllables",
        "lost_syllables",
        "adds_ending",
        "drops_ending",
        "plural",
        "own_letter_edits",
        "inflected",
    ),
    *_of_kind(
        EvidenceKind.COMMONNESS,
        "channels_over_language",
        "commoner_than_name",
        "expected_count",
        "everyday_count",
        "rarest_word",
        "commonest_word",
        "rarest_new_word",
        "commonest_new_word",
        "rarest_kept_word",
        "rarest_lost_word",
        "name_rarest_word",
        "name_commonest_word",
        "collection_size",
        "is_english",
        "rarest_listed",
        "new_word_in_english",
        "name_in_english",
    ),
    *_of_kind(EvidenceKind.RECURRENCE, "count", "surprise"),
    *_of_kind(EvidenceKind.WRITING, "usually_capitalised", "proper_name", "name_is_proper", "capitals_share"),
    *_of_kind(EvidenceKind.RIVALS, "exact_count", "behind_likeliest", "behind_best", "share"),
]

CONTEXT_FEATURES = [
    *_of_kind(
        EvidenceKind.WRITING,
        "capitalised",
        "last_capitalised",
        "opens_sentence",
        "broken_by_punctuation",
        "cuts_a_word",
        "punctuation_before",
        "punctuation_after",
        "capital_before",
        "capital_after",
    ),
    *_of_kind(
        EvidenceKind.SETTING,
        "word_before",
        "word_after",
        "everyday_pair_before",
        "everyday_pair_after",
        "trigger_before",
        "trigger_after",
        "triggers",
    ),
    *_of_kind(
        EvidenceKind.OTHER_MENTIONS,
        "exact_in_recording",
        "exact_in_passage",
        "variants_in_recording",
        "neighbour_of_exact",
        "neighbour_of_variants",
    ),
]
"""Of one occurrence."""

SPELLING_FEATURES = [
    *(feature._replace(name=f"mean_{feature.name}") for feature in CONTEXT_FEATURES),
    *_of_kind(EvidenceKind.SETTING, "fixed_neighbour"),
    *_of_kind(EvidenceKind.OTHER_MENTIONS, "exact_recordings", "exact_recordings_shared"),
    *_of_kind(EvidenceKind.RIVALS, "rivals", "kept_share"),
]
"""Of all the occurrences of one spelling."""

FEATURES = [*SPAN_FEATURES, *SPELLING_FEATURES, *CONTEXT_FEATURES]
"""Each of the three scores weighs a longer opening part of this list."""
