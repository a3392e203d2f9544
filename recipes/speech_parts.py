"""The parts of `speech` that its scores draw on: channels, the pronouncer and the trigger words."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from indexer.text.language import DEFAULT_LANGUAGE, zipf
from indexer.text.words import romanise
from namenorm.channel.rules import Channel
from namenorm.models.model import Model
from namenorm.models.pronouncer import Pronouncer
from namenorm.training.channels import WeightedPairs, sound_pairs, train_channel, train_model
from namenorm.training.trigger_words import TriggerExamples
from namenorm.training.word_alignment import misrecognitions
from recipes import pronunciation, spelling
from recipes.parallel_speech import Corpora, Utterance

_REVERSED_WEIGHT = 0.5
"""What is mistaken one way is mistaken the other way too, and the rules are short of data."""
_COMMON_ZIPF, _COMMON_WEIGHT = 4.5, 0.5
_HOMOPHONE_WEIGHT, _DICTIONARY_WEIGHT = 0.5, 0.5
_NAME_LISTS = ("ancestry-given", "ancestry-surname", "people", "wikidata-name")


def errors_in(utterances: Iterable[Utterance]) -> Counter[tuple[str, str]]:
    errors: Counter[tuple[str, str]] = Counter()
    for utterance in utterances:
        for heard in utterance.heard.values():
            errors.update(misrecognitions(utterance.said.folded, heard.folded))
    return errors


class SpeechParts(NamedTuple):
    """What they are trained from."""

    errors: Counter[tuple[str, str]]
    pronunciations: dict[str, list[str]]
    homophones: WeightedPairs
    pronouncer: Pronouncer
    triggers: TriggerExamples

    @classmethod
    def of(cls, corpora: Corpora, data: Path, pronouncer: Pronouncer) -> Self:
        utterances = [utterance for corpus in corpora.values() for utterance in corpus]
        sounds = pronunciation.dictionary()
        classes = (members for name in _NAME_LISTS for members in spelling.training_classes(data, name))
        known_names = {word for members in classes for name in members for word in name.split()}
        return cls(
            errors_in(utterances),
            sounds,
            pronunciation.homophones(sounds),
            pronouncer,
            TriggerExamples([utterance.said for utterance in utterances], known_names),
        )

    def trained(self, left_out: set[str]) -> Model:
        """A model that has seen no error for the words that are left out, nor their contexts."""
        letters: dict[tuple[str, str], float] = defaultdict(float)
        for said, heard in self.errors:
            if left_out.isdisjoint(said.split()):
                is_common = min(zipf(word, DEFAULT_LANGUAGE) for word in said.split()) > _COMMON_ZIPF
                weight = _COMMON_WEIGHT if is_common else 1.0
                letters[said, heard] += weight
                letters[heard, said] += weight * _REVERSED_WEIGHT
        sounds, dictations = sound_pairs(letters, self.pronouncer), self._dictations(letters)
        for pair, weight in self.homophones.items():
            letters[pair] += weight * _HOMOPHONE_WEIGHT
        return train_model(letters).including(
            sound_channel=train_channel(sounds),
            dictation_channel=train_channel(dictations, longest=2),
            sound_units=self.pronouncer.units,
            sound_context=self.pronouncer.context,
            triggers=self.triggers.fitted(left_out),
        )

    def _dictations(self, errors: WeightedPairs) -> WeightedPairs:
        """Pronunciations, each with what the dictionary or a recogniser wrote for it."""
        pairs = {(ways[0], word): _DICTIONARY_WEIGHT for word, ways in self.pronunciations.items()}
        sounds = self.pronouncer.sounds([romanise(said) for said, _ in errors])
        for sound, ((_, heard), weight) in zip(sounds, errors.items(), strict=True):
            if sound:
                pairs[sound, heard] = pairs.get((sound, heard), 0.0) + weight
        return pairs


def coarsened(channel: Channel) -> Channel:
    """With weights of five significant bits, which makes the file a tenth smaller."""
    fractions, exponents = np.frexp(channel.weight)
    return channel._replace(weight=np.ldexp((fractions * 32).round() / 32, exponents))
