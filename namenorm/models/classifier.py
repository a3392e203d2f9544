"""A shipped model that is one forest."""

from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, Self

from indexer.arrays import Floats
from namenorm.models.forest import Forest
from namenorm.models.model import SHIPPED
from namenorm.models.model_file import map_model, write_model
from namenorm.models.scoring import sigmoid


class Classifier(NamedTuple):
    forest: Forest

    @classmethod
    @cache
    def shipped(cls, name: str) -> Self:
        parts: dict[str, Any] = map_model(SHIPPED / f"{name}.model")[0]
        return cls(**parts)

    def save(self, path: Path) -> None:
        write_model(path, self._asdict(), {})

    def probabilities(self, rows: Floats) -> Floats:
        return sigmoid(self.forest.log_odds(rows))
