"""The recipe for `mishearing`: real mishearings of names, against what an answer might invent."""

import random
from pathlib import Path

import numpy as np

from indexer.progress import Progress
from namenorm.models.classifier import Classifier
from namenorm.models.forest import Forest
from namenorm.models.scoring import Examples
from namenorm.resolving.answers.mishearing import rows_of
from recipes.misheard_names import corpora_in

_MOST_OF_A_CORPUS = 4000
_WEIGHTS = {"true": 1.0, "another name": 0.7, "a word dropped": 0.15, "a word added": 0.15}
"""The inventions together weigh as much as the truth."""


def build(data: Path, progress: Progress, seed: int = 0) -> Classifier:
    chance, corpora, examples = random.Random(seed), corpora_in(data), []
    for corpus in progress(corpora, "Aligning", len(corpora)):
        places = {
            (name, " ".join(heard[words.start : words.stop])): heard
            for one in corpus.utterances
            for voice in one.heard
            if (heard := one.heard[voice].folded)
            for name, words in corpus.misheard(one, voice)
        }
        pairs = chance.sample(sorted(places), min(len(places), _MOST_OF_A_CORPUS))
        names = sorted({name for name, _ in pairs})
        for name, written in pairs:
            heard = places[name, written]
            extra = chance.choice(heard)
            examples += [
                ("true", name, written),
                ("another name", chance.choice(names), written),
                ("a word dropped", name, " ".join(chance.sample([written, extra], 2))),
                (
                    "a word added",
                    " ".join(chance.sample([name, chance.choice([extra, chance.choice(names)])], 2)),
                    written,
                ),
            ]
    kinds = [kind for kind, *_ in examples]
    rows = rows_of([(name, written) for _, name, written in examples])
    truth, weights = (
        np.array([kind == "true" for kind in kinds], float),
        np.array([_WEIGHTS[one] for one in kinds]),
    )
    return Classifier(
        Forest.fit(Examples(rows, truth, weights), trees=150, leaves=15, learning_rate=0.08, seed=seed)
    )
