"""A model: a channel, a language model of its targets, and any scores that were fitted with them."""

from dataclasses import dataclass, field
from functools import cache, lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

from indexer.engines.catalog import Stamp
from indexer.errors import InputError
from namenorm.channel.language_model import LanguageModel
from namenorm.channel.rules import Channel
from namenorm.models.model_file import Part, map_model, read_model, write_model

SHIPPED = Path(__file__).parent


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A trained model, as `train` and `adapt` return it. Only `save` is public."""

    parts: dict[str, Any]
    settings: dict[str, Any] = field(default_factory=dict)

    @property
    def channel(self) -> Channel:
        channel: Channel = self.parts["channel"]
        return channel

    @property
    def letters(self) -> LanguageModel:
        letters: LanguageModel = self.parts["letters"]
        return letters

    def including(self, **parts: Part) -> "Model":
        return Model(self.parts | parts, self.settings)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the model to a file, whole or not at all.

        Args:
            path: The file to write. Give it as `model` to use the model again.
        """
        write_model(Path(path), self.parts, self.settings)


def load_model(model: Model | str | PathLike[str]) -> Model:
    """A shipped model by its name, or the model in a file."""
    if isinstance(model, Model):
        return model
    if isinstance(model, str) and model in shipped_names():
        return _shipped(model)
    if not Path(model).is_file():
        raise InputError(f"{model}: no such model; give a model file or one of {', '.join(shipped_names())}")
    return _of_file(Path(model), Stamp.of(Path(model)))


@cache
def shipped_names() -> list[str]:
    return sorted(path.stem for path in SHIPPED.glob("*.npz"))


@cache
def _shipped(name: str) -> Model:
    return Model(*map_model(SHIPPED / f"{name}.npz"))


@lru_cache(maxsize=4)
def _of_file(path: Path, stamp: Stamp) -> Model:
    return Model(*read_model(path))
