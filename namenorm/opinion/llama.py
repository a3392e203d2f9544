"""A language model of the Llama architecture, run by NumPy from its publisher's safetensors file.

Its time goes on products of matrices, which NumPy does as fast as ONNX Runtime, so it needs no framework.
"""

import json
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from namenorm.opinion.token_tree import Tokens, TokenTree

Matrix = NDArray[np.float32]

_ROWS_AT_ONCE = 2048
"""Of the vocabulary, so that they stay in the processor's cache between widening and use."""


class Llama:
    """Threads may share it."""

    def __init__(self, config: Path, weights: Path) -> None:
        self._config: dict[str, Any] = json.loads(config.read_bytes())
        self._tensors = tensors_in(weights)
        self._embeddings = self._tensors["model.embed_tokens.weight"]
        self._head_size = self._config["hidden_size"] // self._config["num_attention_heads"]

    def log_ratios(self, pairs: Sequence[tuple[Tokens, Tokens]]) -> list[float]:
        """For each pair, log P(first) − log P(second). All must start with the same token."""
        tree = TokenTree()
        steps = [(tree.add(first), tree.add(second)) for first, second in pairs]
        unshared = sorted(set().union(*(first ^ second for first, second in steps)))
        nodes, following = np.array(unshared, np.intp).reshape(-1, 2).T
        log_probabilities = self._log_probabilities(self._states(tree)[nodes], following).tolist()
        of_step = dict(zip(unshared, log_probabilities, strict=True)).__getitem__
        return [
            math.fsum(map(of_step, first - second)) - math.fsum(map(of_step, second - first))
            for first, second in steps
        ]

    def _states(self, tree: TokenTree) -> Matrix:
        rates = self._config["rope_theta"] ** -(np.arange(0, self._head_size, 2) / self._head_size)
        angles = np.outer(tree.depths, rates).astype(np.float32)
        rotation = np.cos(angles), np.sin(angles)
        mask = np.where(tree.ancestry(), 0, -np.inf).astype(np.float32)
        states = widened(self._embeddings[tree.tokens])
        for number in range(self._config["num_hidden_layers"]):
            layer = f"model.layers.{number}"
            normalised = self._normalised(states, f"{layer}.input_layernorm")
            states += self._attention(normalised, f"{layer}.self_attn", rotation, mask)
            normalised = self._normalised(states, f"{layer}.post_attention_layernorm")
            states += self._feed_forward(normalised, f"{layer}.mlp")
        return self._normalised(states, "model.norm")

    def _attention(self, states: Matrix, part: str, rotation: tuple[Matrix, Matrix], mask: Matrix) -> Matrix:
        """A group of heads shares its keys and values. The axes are group, head, token and component."""
        shape = len(states), self._config["num_key_value_heads"], -1, self._head_size
        queries, keys, values = (
            self._projected(states, f"{part}.{kind}_proj").reshape(shape).transpose(1, 2, 0, 3)
            for kind in "qkv"
        )
        weights = _rotated(queries * self._head_size**-0.5, *rotation) @ _rotated(keys, *rotation).swapaxes(
            2, 3
        )
        weights += mask
        weights -= weights.max(axis=3, keepdims=True)
        np.exp(weights, out=weights)
        mixed = weights @ values / weights.sum(axis=3, keepdims=True)
        return self._projected(mixed.transpose(2, 0, 1, 3).reshape(states.shape), f"{part}.o_proj")

    def _feed_forward(self, states: Matrix, part: str) -> Matrix:
        half = self._projected(states, f"{part}.gate_proj") / np.float32(2)
        gate = half + half * np.tanh(half)  # SiLU, in a form that cannot overflow
        return self._projected(gate * self._projected(states, f"{part}.up_proj"), f"{part}.down_proj")

    def _normalised(self, states: Matrix, part: str) -> Matrix:
        size = np.sqrt(np.square(states).mean(axis=1, keepdims=True) + self._config["rms_norm_eps"])
        normalised: Matrix = states / size * widened(self._tensors[f"{part}.weight"])
        return normalised

    def _projected(self, states: Matrix, part: str) -> Matrix:
        return states @ widened(self._tensors[f"{part}.weight"]).T

    def _log_probabilities(self, states: Matrix, following: NDArray[np.intp]) -> Matrix:
        """The embeddings are the output layer too."""
        log_total = np.full(len(states), -np.inf, np.float32)
        for start in range(0, len(self._embeddings), _ROWS_AT_ONCE):
            logits = states @ widened(self._embeddings[start : start + _ROWS_AT_ONCE]).T
            most = logits.max(axis=1)
            log_total = np.logaddexp(log_total, most + np.log(np.exp(logits - most[:, None]).sum(axis=1)))
        chosen: Matrix = (states * widened(self._embeddings[following])).sum(axis=1)
        return chosen - log_total


def _rotated(vectors: Matrix, cosines: Matrix, sines: Matrix) -> Matrix:
    """Rotary position embedding."""
    first, second = np.split(vectors, 2, axis=-1)
    return np.concatenate([first * cosines - second * sines, second * cosines + first * sines], axis=-1)


def widened(bfloat16: NDArray[np.uint16]) -> Matrix:
    """A bfloat16 is the upper half of a float32. Widening at each use is as quick as keeping a wide copy."""
    return np.left_shift(bfloat16, 16, dtype=np.uint32).view(np.float32)


def tensors_in(path: Path) -> dict[str, NDArray[np.uint16]]:
    """The safetensors library would copy the tensors, and NumPy has no bfloat16 for it to give."""
    content = np.asarray(np.memmap(path, mode="r"))
    start = 8 + int.from_bytes(content[:8].tobytes(), "little")
    return {
        name: np.ndarray(entry["shape"], "<u2", content, start + entry["data_offsets"][0])
        for name, entry in json.loads(content[8:start].tobytes()).items()
        if name != "__metadata__"
    }
