"""How much phrases look and sound like a name. All are romanised."""

import re
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate, islice
from typing import TypeVar

import numpy as np
from rapidfuzz.distance import JaroWinkler, Levenshtein, Postfix, Prefix

from indexer.arrays import Floats, Integers, Strings, offsets_of
from namenorm.channel.phonetics import compare, consonant_skeleton, loosely, metaphone, syllables
from namenorm.channel.rules import Channel
from namenorm.channel.threads import in_chunks
from namenorm.proposing.models import Models

Value = TypeVar("Value")

_PAIRS_FOR_A_CORE = 500
_ENDING = re.compile(r"e?s|e?d|ing|ly|i?an?s?|n|ese|ish|ers?|i")


def likeness(
    names: list[str], owner: Integers, phrases: list[str], models: Models
) -> dict[str, Floats | list[float]]:
    """Of each phrase to `names[owner]`."""
    owners = owner.tolist()

    def spread(values: Sequence[Value]) -> list[Value]:
        return [values[number] for number in owners]

    own_letters, joined = ([text.replace(" ", "") for text in texts] for texts in (names, phrases))
    own_sounds, sounds = models.pronouncer.sounds(names), models.pronouncer.sounds(phrases)
    word_sounds = iter(models.pronouncer.sounds(" ".join(names).split()))
    part_sounds = spread([list(islice(word_sounds, len(name.split()))) for name in names])
    each_name, letters, sound = spread(names), spread(own_letters), spread(own_sounds)
    length, sound_length = (np.maximum(list(map(len, texts)), 1) for texts in (letters, sound))

    speech, speech_loss, speech_back = _both_ways(models.speech.channel, names, owner, phrases)
    heard, heard_loss, heard_back = _both_ways(models.sound_channel, own_sounds, owner, sounds)
    spelling, spelling_loss, spelling_back = _both_ways(models.spelling.channel, own_letters, owner, joined)
    dictated = models.dictation_channel.log_likelihoods(sound, phrases)
    read_back = models.dictation_channel.log_likelihoods([*own_sounds, *sounds], [*names, *each_name])
    read_back = read_back[len(names) :] - read_back[owner]
    typicality = models.speech.letters.log_probabilities(Strings.pack(phrases))
    parts = [
        [
            (a + b) / 2
            for a, b in zip(
                _part_similarities(name.split(), text), _part_similarities(own, heard), strict=True
            )
        ]
        for name, text, own, heard in zip(each_name, joined, part_sounds, sounds, strict=True)
    ]

    def keyed(key: Callable[[str], str], ours: list[str], theirs: list[str]) -> tuple[list[str], list[str]]:
        return spread(list(map(key, ours))), list(map(key, theirs))

    edits, sound_edits, loose_edits = (
        compare(Levenshtein.distance, *sides)
        for sides in ((letters, joined), (sound, sounds), keyed(loosely, own_sounds, sounds))
    )
    skeletons = keyed(consonant_skeleton, own_sounds, sounds)
    extra_letters = np.array(list(map(len, joined))) / length - 1
    extra_syllables = np.array(list(map(syllables, sounds))) - spread(list(map(syllables, own_sounds)))
    pairs = list(zip(each_name, phrases, strict=True))
    return {
        "fit": (speech_loss + heard_loss + spelling_loss) / 3 - edits - sound_edits,
        "speech": speech,
        "speech_loss": speech_loss,
        "speech_per_letter": speech_loss / length,
        "speech_reversed": speech_back / length,
        "speech_over_letters": speech - typicality,
        "dictated_per_phoneme": dictated / sound_length,
        "dictated_over_letters": dictated - typicality,
        "dictated_reversed": read_back,
        "dictated_reversed_per_letter": read_back / length,
        **_under_other_readings(names, owner, sounds, models),
        "sound": heard,
        "sound_loss": heard_loss,
        "sound_per_phoneme": heard_loss / sound_length,
        "sound_reversed": heard_back / sound_length,
        "sound_over_chance": heard + 2.8 * np.array(list(map(len, sounds))),
        "sound_edits": sound_edits,
        "sound_similarity": 1 - sound_edits / sound_length,
        "loose_sound_edits": loose_edits,
        "loose_sound_similarity": 1 - loose_edits / sound_length,
        "spelling_loss": spelling_loss,
        "spelling_per_letter": spelling_loss / length,
        "spelling_over_letters": spelling - models.spelling.letters.log_probabilities(Strings.pack(joined)),
        "spelling_reversed": spelling_back / length,
        "edits": edits,
        "edit_similarity": 1 - edits / length,
        "jaro_winkler": compare(JaroWinkler.similarity, letters, joined),
        "metaphone_similarity": compare(
            Levenshtein.normalized_similarity, *keyed(metaphone, own_letters, joined)
        ),
        "consonant_similarity": compare(Levenshtein.normalized_similarity, *skeletons),
        "consonant_edits": compare(Levenshtein.distance, *skeletons),
        "shared_start": compare(Prefix.similarity, letters, joined) / length,
        "shared_end": compare(Postfix.similarity, letters, joined) / length,
        "worst_part": list(map(min, parts)),
        "first_part": [own[0] for own in parts],
        "last_part": [own[-1] for own in parts],
        "name_letters": length,
        "name_words": [name.count(" ") + 1 for name in each_name],
        "added_letters": np.maximum(extra_letters, 0),
        "lost_letters": np.maximum(-extra_letters, 0),
        "extra_words": [phrase.count(" ") - name.count(" ") for name, phrase in pairs],
        "added_syllables": np.maximum(extra_syllables, 0.0),
        "lost_syllables": np.maximum(-extra_syllables, 0.0),
        "adds_ending": [_has_ending(phrase, name) for name, phrase in pairs],
        "drops_ending": [_has_ending(name, phrase) for name, phrase in pairs],
        "plural": [(b == a + "s") - (a == b + "s") for a, b in zip(letters, joined, strict=True)],
    }


def _both_ways(
    channel: Channel, sources: list[str], owner: Integers, targets: list[str]
) -> tuple[Floats, Floats, Floats]:
    """The log-likelihoods, how far each falls short of that of no change, and those of the way back."""
    strings = Strings.pack([*sources, *targets])
    ours, theirs = np.arange(len(sources)), len(sources) + np.arange(len(targets))
    pairs = np.column_stack([np.concatenate([ours, owner, theirs]), np.concatenate([ours, theirs, owner])])
    found = in_chunks(lambda rows: channel.log_likelihoods_among(strings, *rows.T), pairs, _PAIRS_FOR_A_CORE)
    there, back = found[len(sources) :].reshape(2, -1)
    return there, there - found[owner], back


def _under_other_readings(
    names: list[str], owner: Integers, sounds: list[str], models: Models
) -> dict[str, Floats]:
    """Michele sounds like Michelle, though that is not the likeliest way to read it."""
    readings = models.pronouncer.readings(names)
    rows = [
        (*reading, sound)
        for n, sound in zip(owner.tolist(), sounds, strict=True)
        for reading in readings[n].items()
    ]
    sources, priors, targets = zip(*rows, strict=True)
    starts = offsets_of(np.array(list(map(len, readings)))[owner])[:-1]
    heard = models.sound_channel.log_likelihoods(sources, targets)
    mixed = np.logaddexp.reduceat(heard + priors, starts) - np.logaddexp.reduceat(priors, starts)
    loose = {sound: loosely(sound) for sound in {*sources, *sounds}}
    edits = compare(Levenshtein.distance, *([loose[one] for one in side] for side in (sources, targets)))
    fewest = np.minimum.reduceat(edits, starts).astype(float)
    length = np.array([max(*map(len, own), 1) for own in readings])[owner]
    return {
        "reading_certainty": np.array(priors)[starts],
        "any_reading": mixed,
        "any_reading_per_phoneme": mixed / length,
        "any_reading_edits": fewest,
        "any_reading_similarity": 1 - fewest / length,
    }


def _has_ending(longer: str, stem: str) -> bool:
    return longer.startswith(stem) and bool(_ENDING.fullmatch(longer, len(stem)))


def _part_similarities(parts: list[str], text: str) -> list[float]:
    """For each word of the name, the share of it that survives in the text."""
    if len(parts) < 2:
        return [Levenshtein.normalized_similarity("".join(parts), text)]
    ends = list(accumulate(map(len, parts)))[:-1]
    edits = [0] * len(parts)
    for edit in Levenshtein.editops("".join(parts), text):
        edits[bisect_right(ends, edit.src_pos)] += 1
    return [max(1 - count / max(len(part), 1), 0) for count, part in zip(edits, parts, strict=True)]
