"""The models that a search draws on."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from os import PathLike
from typing import NamedTuple

import numpy as np

from indexer.errors import InputError
from namenorm.channel.kernels import on_first_compilation
from namenorm.channel.rules import Channel
from namenorm.models.calibration import Calibration
from namenorm.models.model import Model, load_model
from namenorm.models.network import Network
from namenorm.models.pronouncer import Pronouncer, shipped_pronouncer
from namenorm.models.trigger_words import TriggerWords
from namenorm.proposing.precompiling import compile_in_background

_LEAST_SHARED_LETTERS = 0.3


class Scores(NamedTuple):
    span: Network
    spelling: Network
    mention: Network
    calibration: Calibration


@dataclass(frozen=True, eq=False)
class Models:
    speech: Model
    spelling: Model
    pronouncer: Pronouncer

    @property
    def sound_channel(self) -> Channel:
        channel: Channel = self.speech.parts["sound_channel"]
        return channel

    @property
    def dictation_channel(self) -> Channel:
        """From a pronunciation to the letters that are written for it."""
        channel: Channel = self.speech.parts["dictation_channel"]
        return channel

    @property
    def triggers(self) -> TriggerWords:
        triggers: TriggerWords = self.speech.parts["triggers"]
        return triggers

    @cached_property
    def scores(self) -> Scores:
        networks = [self.speech.parts[f"{step}_score"] for step in ("span", "spelling", "mention")]
        return Scores(
            networks[0], networks[1], networks[2], Calibration(*self.speech.settings["calibration"])
        )


def models_with(speech: Model | str | PathLike[str]) -> Models:
    """The models for a search. A user's model borrows from the shipped `speech` whatever it lacks."""
    return _models_with(load_model(speech))


@lru_cache(maxsize=4)
def _models_with(speech: Model) -> Models:
    if "units" in speech.parts:
        sources = speech.parts["units"].letters
        if np.isin(sources, speech.letters.label).mean() < _LEAST_SHARED_LETTERS:
            raise InputError(
                "this model is from one script to another; search crosses scripts without --model"
            )
    on_first_compilation.add(compile_in_background)
    shipped = load_model("speech")
    return Models(
        Model(shipped.parts | speech.parts, shipped.settings | speech.settings),
        load_model("spelling"),
        shipped_pronouncer(),
    )
