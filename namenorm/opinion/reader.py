"""Ask the language model which of two texts is the likelier, in batches, and nothing twice."""

import math
from collections.abc import Sequence
from contextlib import closing
from functools import lru_cache
from pathlib import Path

from indexer.errors import InputError
from indexer.progress import Progress
from indexer.update.workers import cores
from namenorm.channel.threads import in_threads
from namenorm.opinion.llama import Llama
from namenorm.opinion.memory import Memory, Pair
from namenorm.opinion.pretrained import model_files

_MOST_IN_A_BATCH = 16
"""A batch's cost in widening the weights is fixed, but its attention grows with the square of its size."""


class Reader:
    """Threads may share it."""

    def __init__(self, folder: Path | None) -> None:
        try:
            from tokenizers import CompiledTokenizer, Tokenizer

            files = model_files(folder)
        except ImportError as error:
            raise InputError(
                "the second opinion needs an optional extra; run `pip install 'namenorm[context]'`"
            ) from error
        self._tokenizer: CompiledTokenizer = Tokenizer.from_file(str(files.tokenizer)).compile()
        self._model = Llama(files.config, files.weights)

    def log_ratios(self, pairs: Sequence[Pair], progress: Progress) -> list[float]:
        """For each pair, log P(first) − log P(second), with each text at the start of a line."""
        memory = Memory()
        answers = memory.recall(pairs)
        new = [pair for pair in dict.fromkeys(pairs) if pair not in answers]
        count = min(math.ceil(len(new) / _MOST_IN_A_BATCH / cores()) * cores(), len(new))
        batches = [new[n * len(new) // count : (n + 1) * len(new) // count] for n in range(count)]
        with closing(in_threads(self._answers, batches)) as results:
            for some in progress(results, "Asking the language model", len(batches)):
                memory.keep(some)
                answers |= some
        return [answers[pair] for pair in pairs]

    def _answers(self, pairs: Sequence[Pair]) -> dict[Pair, float]:
        tokens = [(self._tokens(first), self._tokens(second)) for first, second in pairs]
        return dict(zip(pairs, self._model.log_ratios(tokens), strict=True))

    def _tokens(self, text: str) -> list[int]:
        """What looks like one of the model's control tokens is read as plain text."""
        line = f"\n{text.strip()}".encode(errors="replace").decode()
        return self._tokenizer.encode(line, encode_special_tokens=True).ids


reader_in = lru_cache(maxsize=1)(Reader)
