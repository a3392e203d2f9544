"""How far the language model's evidence moves a score's log-odds."""

import json
from pathlib import Path
from typing import NamedTuple, Self

from namenorm.models.model import SHIPPED


class Weights(NamedTuple):
    constant: float
    in_context: float
    """Of the log-odds of the name against the written words, where they stand."""
    out_of_context: float
    """Of the same with no context. Search has already weighed how common each is."""
    context_in_cased_text: float
    """Of the difference of those two, where the text has capitals. The model reads such text better."""

    @classmethod
    def shipped(cls) -> Self:
        return cls(**json.loads((SHIPPED / "second-opinion.json").read_bytes()))

    def save(self, path: Path) -> None:
        path.write_text(json.dumps(self._asdict(), indent=2) + "\n", "utf-8")
