"""Keep what is slow to gather in the user's cache, with the signature of what it was made from."""

import json
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from indexer.arrays import array_as_text, text_as_array
from indexer.cache import mark_used
from indexer.errors import InputError
from indexer.storage import StoredFormat
from namenorm.models.model import Model, load_model
from namenorm.resolving import linker, resolver
from namenorm.resolving.notes.weigher import Weigher

_FORMAT = StoredFormat("namenorm gathering", 1, "delete it")


class Kept(NamedTuple):
    """One file. Whatever cannot be read or written is made again."""

    path: Path

    def load(self, signature: str) -> Any:
        """None, unless it was saved with this signature by this release."""
        mark_used(self.path)
        with suppress(InputError):
            header, arrays = _FORMAT.load(self.path)
            if header == _header(signature):
                return json.loads(array_as_text(arrays["content"]))
        return None

    def save(self, signature: str, content: object) -> None:
        with suppress(InputError, OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            _FORMAT.save(self.path, _header(signature), {"content": text_as_array(json.dumps(content))})


def _header(signature: str) -> dict[str, str]:
    return {"signature": signature, "release": version("namenorm")}


@lru_cache(maxsize=4)
def models_signature(speech: Model) -> str:
    """Of all the models that gathering draws on, and of the code and word lists around them."""
    checksum = zlib.crc32(json.dumps([speech.settings, version("namenorm"), version("wordfreq")]).encode())
    models = (speech, load_model("spelling"))
    fitted = (resolver.Resolver.shipped(), linker.Linker.shipped(), Weigher.shipped())
    for array in _arrays([*(part for model in models for part in model.parts.values()), *fitted]):
        checksum = zlib.crc32(np.ascontiguousarray(array).data, checksum)
    return f"{checksum:x}"


def _arrays(parts: Any) -> Iterator[Any]:
    for part in parts:
        yield from _arrays(part) if isinstance(part, tuple) else [part]
