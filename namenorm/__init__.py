"""Find every mention of a name in speech transcripts, however the recogniser spelled it.

The names in `__all__` are the public interface. Each is imported when it is first used, so that importing
the package, or asking for `--help`, loads neither NumPy nor numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from indexer.errors import InputError
    from namenorm.analysis import RootFilter
    from namenorm.archive.index import Index, names, search
    from namenorm.archive.indexing import index
    from namenorm.classes.of_list import cluster, cluster_table, compare
    from namenorm.files.exports import export
    from namenorm.models.model import Model
    from namenorm.results import Mention, Name, NameClass
    from namenorm.rewriting.copies import normalize
    from namenorm.training.adapting import adapt
    from namenorm.training.examples import train
    from namenorm.training.parallel_text import mine_pairs
    from namenorm.transliteration.transliterator import transliterate
    from namenorm.transliteration.variants import expand

__all__ = [
    "Index",
    "InputError",
    "Mention",
    "Model",
    "Name",
    "NameClass",
    "RootFilter",
    "adapt",
    "cluster",
    "cluster_table",
    "compare",
    "expand",
    "export",
    "index",
    "mine_pairs",
    "names",
    "normalize",
    "search",
    "train",
    "transliterate",
]

_HOMES = {
    "Index": "namenorm.archive.index",
    "InputError": "indexer.errors",
    "Mention": "namenorm.results",
    "Model": "namenorm.models.model",
    "Name": "namenorm.results",
    "NameClass": "namenorm.results",
    "RootFilter": "namenorm.analysis",
    "adapt": "namenorm.training.adapting",
    "cluster": "namenorm.classes.of_list",
    "cluster_table": "namenorm.classes.of_list",
    "compare": "namenorm.classes.of_list",
    "expand": "namenorm.transliteration.variants",
    "export": "namenorm.files.exports",
    "index": "namenorm.archive.indexing",
    "mine_pairs": "namenorm.training.parallel_text",
    "names": "namenorm.archive.index",
    "normalize": "namenorm.rewriting.copies",
    "search": "namenorm.archive.index",
    "train": "namenorm.training.examples",
    "transliterate": "namenorm.transliteration.transliterator",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'namenorm' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
