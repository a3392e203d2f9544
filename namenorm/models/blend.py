"""A forest and a network as one score."""

from typing import NamedTuple

from indexer.arrays import Floats
from namenorm.models.forest import Forest
from namenorm.models.network import Network


class Blend(NamedTuple):
    """They err apart, so their log-odds are averaged."""

    forest: Forest
    network: Network

    def log_odds(self, rows: Floats) -> Floats:
        return (self.forest.log_odds(rows) + self.network.log_odds(rows)) / 2
