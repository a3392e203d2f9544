"""The fitted model that says how far a recording's notes speak for a name at each place."""

from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from indexer.arrays import Floats
from namenorm.models.blend import Blend
from namenorm.models.forest import Forest
from namenorm.models.model import SHIPPED
from namenorm.models.model_file import map_model, write_model
from namenorm.models.network import Network
from namenorm.models.scoring import sigmoid
from namenorm.resolving.notes.agreement import Layout, agreement

_FILE = SHIPPED / "notes.model"


class Weigher(NamedTuple):
    alone: Forest
    """It weighs each place by itself. The other two then see how the name's other places fared."""
    forest: Forest
    network: Network

    @classmethod
    @cache
    def shipped(cls) -> Self:
        parts: dict[str, Any] = map_model(_FILE)[0]
        return cls(**parts)

    def save(self, path: Path) -> None:
        write_model(path, self._asdict(), {})

    def probabilities(self, rows: Floats, layout: Layout) -> Floats:
        """That the name was spoken, and the text is wrong."""
        informed = np.hstack([rows, agreement(layout, self.alone.log_odds(rows))])
        return sigmoid(Blend(self.forest, self.network).log_odds(informed))
