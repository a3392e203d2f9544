"""How much phrases look and sound like a name. All are romanised."""

import re
from bisect import bisect_right
from itertools import accumulate, product

import numpy as np
from rapidfuzz.distance import JaroWinkler, Levenshtein, Postfix, Prefix
from rapidfuzz.process import cdist

from indexer.arrays import Floats, Strings
from namenorm.channel.phonetics import compare, consonant_skeleton, loosely, metaphone, syllables
from namenorm.channel.rules import Channel
from namenorm.matching.models import Models

_ENDING = re.compile(r"e?s|e?d|ing|ly|i?an?s?|n|ese|ish|ers?|i")


def likeness(name: str, phrases: list[str], models: Models) -> dict[str, Floats | float | list[float]]:
    letters, joined = name.replace(" ", ""), [phrase.replace(" ", "") for phrase in phrases]
    *part_sounds, sound = models.pronouncer.sounds([*name.split(), name])
    sounds = models.pronouncer.sounds(phrases)
    length, sound_length = max(len(letters), 1), max(len(sound), 1)

    speech, speech_loss, speech_back = _both_ways(models.speech.channel, name, phrases)
    heard, heard_loss, heard_back = _both_ways(models.sound_channel, sound, sounds)
    spelling, spelling_loss, spelling_back = _both_ways(models.spelling.channel, letters, joined)
    dictated = models.dictation_channel.log_likelihoods([sound] * len(phrases), phrases)
    read_back = models.dictation_channel.log_likelihoods([sound, *sounds], [name] * (len(phrases) + 1))
    typicality = models.speech.letters.log_probabilities(Strings.pack(phrases))
    by_letters = np.array([_part_similarities(name.split(), phrase) for phrase in joined])
    by_sounds = np.array([_part_similarities(part_sounds, phrase) for phrase in sounds])
    parts = (by_letters + by_sounds) / 2
    edits, sound_edits, loose_edits = (
        compare(Levenshtein.distance, [one] * len(many), many)
        for one, many in ((letters, joined), (sound, sounds), (loosely(sound), list(map(loosely, sounds))))
    )
    skeleton, *skeletons = map(consonant_skeleton, (sound, *sounds))
    extra_letters = np.array(list(map(len, joined))) / length - 1
    extra_syllables = np.array(list(map(syllables, sounds))) - syllables(sound)
    names = [letters] * len(phrases)
    return {
        "fit": (speech_loss + heard_loss + spelling_loss) / 3 - edits - sound_edits,
        "speech": speech,
        "speech_loss": speech_loss,
        "speech_per_letter": speech_loss / length,
        "speech_reversed": speech_back / length,
        "speech_over_letters": speech - typicality,
        "dictated_per_phoneme": dictated / sound_length,
        "dictated_over_letters": dictated - typicality,
        "dictated_reversed": read_back[1:] - read_back[0],
        "dictated_reversed_per_letter": (read_back[1:] - read_back[0]) / length,
        **_under_other_readings(name, sounds, models),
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
        "jaro_winkler": compare(JaroWinkler.similarity, names, joined),
        "metaphone_similarity": compare(
            Levenshtein.normalized_similarity,
            [metaphone(letters)] * len(joined),
            list(map(metaphone, joined)),
        ),
        "consonant_similarity": compare(
            Levenshtein.normalized_similarity, [skeleton] * len(joined), skeletons
        ),
        "consonant_edits": compare(Levenshtein.distance, [skeleton] * len(joined), skeletons),
        "shared_start": compare(Prefix.similarity, names, joined) / length,
        "shared_end": compare(Postfix.similarity, names, joined) / length,
        "worst_part": parts.min(axis=1),
        "first_part": parts[:, 0],
        "last_part": parts[:, -1],
        "name_letters": length,
        "name_words": name.count(" ") + 1,
        "added_letters": np.maximum(extra_letters, 0),
        "lost_letters": np.maximum(-extra_letters, 0),
        "extra_words": [phrase.count(" ") - name.count(" ") for phrase in phrases],
        "added_syllables": np.maximum(extra_syllables, 0.0),
        "lost_syllables": np.maximum(-extra_syllables, 0.0),
        "adds_ending": [_has_ending(phrase, name) for phrase in phrases],
        "drops_ending": [_has_ending(name, phrase) for phrase in phrases],
        "plural": [(phrase == letters + "s") - (letters == phrase + "s") for phrase in joined],
    }


def _both_ways(channel: Channel, source: str, targets: list[str]) -> tuple[Floats, Floats, Floats]:
    """The log-likelihoods, how far each falls short of that of no change, and those of the way back."""
    strings, numbers = Strings.pack([source, *targets]), np.arange(len(targets) + 1)
    there = channel.log_likelihoods_among(strings, 0 * numbers, numbers)
    return (
        there[1:],
        there[1:] - there[0],
        channel.log_likelihoods_among(strings, numbers[1:], 0 * numbers[1:]),
    )


def _under_other_readings(name: str, sounds: list[str], models: Models) -> dict[str, Floats | float]:
    """Michele sounds like Michelle, though that is not the likeliest way to read it."""
    readings = models.pronouncer.readings(name)
    sources, targets = zip(*product(readings, sounds), strict=True)
    priors = np.array(list(readings.values()))
    heard = models.sound_channel.log_likelihoods(sources, targets).reshape(len(readings), -1)
    mixed = np.logaddexp.reduce(heard + priors[:, None]) - np.logaddexp.reduce(priors)
    loose = {sound: loosely(sound) for sound in (*readings, *sounds)}
    edits = cdist(*([loose[one] for one in side] for side in (readings, sounds)), scorer=Levenshtein.distance)
    fewest, length = edits.min(axis=0).astype(float), max(*map(len, readings), 1)
    return {
        "reading_certainty": float(priors[0]),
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
