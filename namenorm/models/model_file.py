"""The model file: each part's arrays, and a header that gives the parts' kinds and the settings.

The strings in this module are those of format version 1, and never change. They are listed apart from the
classes and fields that they stand for, so that those can be renamed.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from indexer.arrays import Arrays
from indexer.derived import Derived, derived
from indexer.lexicon.trie import Trie
from indexer.storage import StoredFormat, nest, unnest
from namenorm.channel.context import ContextModel
from namenorm.channel.hidden_states import HiddenStates
from namenorm.channel.language_model import LanguageModel
from namenorm.channel.rules import Channel
from namenorm.channel.units import Units
from namenorm.models.forest import Forest
from namenorm.models.network import Network
from namenorm.models.trigger_words import TriggerWords

Part = Channel | LanguageModel | Units | ContextModel | HiddenStates | TriggerWords | Forest | Network

_FORMAT = StoredFormat("namenorm model", 1, "make one with `namenorm train`", compressed=True)
_KINDS: dict[str, tuple[type[Any], tuple[str, ...]]] = {
    "Channel": (Channel, ("first_child", "label", "weight")),
    "LanguageModel": (LanguageModel, ("first_child", "label", "cost", "backoff_cost", "shorter")),
    "Units": (Units, ("letters", "first", "written")),
    "ContextModel": (ContextModel, ("is_vowel", "first_key", "keys", "first", "choice", "weight")),
    "HiddenStates": (HiddenStates, ("moves", "emissions")),
    "TriggerWords": (TriggerWords, ("weights", "capitals")),
    "Network": (Network, ("low", "high", "mean", "spread", "w1", "b1", "w2", "b2", "w3", "b3")),
    "Forest": (Forest, ("roots", "feature", "threshold", "left", "value")),
}
"""Each stored kind, with its class and the stored names of that class's fields, in their order."""
_KIND_OF_CLASS = {part_class: kind for kind, (part_class, _) in _KINDS.items()}
_RETIRED_KINDS = ("Cues",)
"""Only the first release's own `speech` held these. A copy of it opens, and borrows what replaces them."""
_STORED_KEYS = {"known_errors": "habits"}
"""The parts and settings that the code calls otherwise than the file does."""
_KEYS_IN_CODE = {stored: key for key, stored in _STORED_KEYS.items()}
_UNPACKED = (Forest, Network)
_RISING = ("first", "first_child", "first_key", "keys")


def write_model(path: Path, parts: Mapping[str, Part], settings: Mapping[str, Any]) -> None:
    arrays: Arrays = {}
    kinds = {}
    for name, part in _renamed(parts, _STORED_KEYS).items():
        kinds[name] = _KIND_OF_CLASS[type(part)]
        own = dict(zip(_KINDS[kinds[name]][1], part, strict=True))
        arrays |= nest(name, own if type(part) in _UNPACKED else _packed(own))
    _FORMAT.save(path, {"parts": kinds, "settings": _renamed(settings, _STORED_KEYS)}, arrays)


def read_model(path: Path) -> tuple[dict[str, Part], dict[str, Any]]:
    """The parts, and the settings."""
    try:
        return _assembled(*_expanded(path))
    except (TypeError, KeyError, AttributeError) as error:
        raise _FORMAT.damaged(path) from error


def map_model(path: Path) -> tuple[dict[str, Part], dict[str, Any]]:
    """As `read_model`, for a shipped model. It is unpacked only once, and only what is used of it is read."""
    return _assembled(*derived(path.stem, [path, __file__], lambda: _expanded(path)))


def _expanded(path: Path) -> Derived:
    header, stored = _FORMAT.load(path)
    kinds = {name: kind for name, kind in header["parts"].items() if kind not in _RETIRED_KINDS}
    arrays: Arrays = {}
    for name, kind in kinds.items():
        own = unnest(name, stored)
        arrays |= nest(name, own if _KINDS[kind][0] in _UNPACKED else _unpacked(own))
    return {**header, "parts": kinds}, arrays


def _assembled(header: dict[str, Any], arrays: Arrays) -> tuple[dict[str, Part], dict[str, Any]]:
    parts = {
        name: _KINDS[kind][0](*(arrays[f"{name}.{field}"] for field in _KINDS[kind][1]))
        for name, kind in header["parts"].items()
    }
    return _renamed(parts, _KEYS_IN_CODE), _renamed(header["settings"], _KEYS_IN_CODE)


def _renamed(entries: Mapping[str, Any], names: Mapping[str, str]) -> dict[str, Any]:
    return {names.get(key, key): value for key, value in entries.items()}


def _packed(arrays: Arrays) -> Arrays:
    """In the narrowest types that do, and rising sequences as their steps, which compress."""
    steps = {name: np.diff(array, prepend=0) if name in _RISING else array for name, array in arrays.items()}
    if "shorter" in steps and steps["shorter"].any():
        del steps["shorter"]  # those of n-grams follow from the trie
    return {
        name: array.astype(
            np.float16 if array.dtype.kind == "f" else np.min_scalar_type(int(array.max(initial=0)))
        )
        for name, array in steps.items()
    }


def _unpacked(arrays: Arrays) -> Arrays:
    wide = {
        name: array.astype(np.float32 if array.dtype.kind == "f" else np.int32)
        for name, array in arrays.items()
    }
    whole: Arrays = {
        name: array.cumsum(dtype=np.int32) if name in _RISING else array for name, array in wide.items()
    }
    if "backoff_cost" in whole and "shorter" not in whole:
        whole["shorter"] = Trie(whole["first_child"], whole["label"]).suffixes().astype(np.int32)
    return whole
