"""Write a Whoosh segment from arrays.

Whoosh's own writer makes several Python calls for each posting. These are the same files, in its 2.7.4
format, with the postings laid out a block at a time.
"""

import pickle
import secrets
import struct
import zlib
from array import array
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from indexer.arrays import Integers
from indexer.engines.whoosh.segments import INDEX_NAME, whoosh3, whoosh_columns
from indexer.text.passages import Passage

_BLOCK = 1024
_LEAST_WORTH_COMPRESSING = 32
_PROTOCOL = 4
_LENGTHS = struct.Struct("!ii")
_TERM_INFO = struct.Struct("!BfIBBfIIqi")


class Postings(NamedTuple):
    """A field's postings: a term number and a document number for each occurrence."""

    terms: Sequence[str]
    numbers: Integers
    documents: Integers


def pack(passages: Sequence[Passage]) -> list[bytes]:
    """Each passage, serialised as Whoosh does a document's stored fields."""
    return [zlib.compress(pickle.dumps(passage.to_plain(), _PROTOCOL), 1) for passage in passages]


def unpack(packed: Sequence[bytes]) -> list[Passage]:
    return [Passage.from_plain(pickle.loads(zlib.decompress(content))) for content in packed]


def write_segment(
    storage: Any, packed: Sequence[bytes], lengths: Integers, fields: Mapping[str, Postings]
) -> Any:
    """Write a compound segment file, and return Whoosh's object for it."""
    codec = whoosh3.W3Codec()
    segment = codec.new_segment(storage, INDEX_NAME)
    segment.segid = secrets.token_hex(8)  # Whoosh draws from `random`, which the caller may have seeded
    segment.set_doc_count(len(packed))
    documents = codec.per_document_writer(storage, segment)
    stored = documents._get_column("_stored")._child
    for number, (content, length) in enumerate(zip(packed, lengths.tolist(), strict=True)):
        documents.start_doc(number)
        documents.add_field("text", None, None, length)
        whoosh_columns.VarBytesColumn.Writer.add(stored, number, content)
        documents.finish_doc()
    documents.close()

    terms = codec.field_writer(storage, segment)
    bounds = [whoosh3.length_to_byte(max(int(length), 1)) for length in (lengths.min(), lengths.max())]
    for number, (name, postings) in enumerate(sorted(fields.items())):
        terms._fieldmap[name], prefix = number, struct.pack("!H", number)
        entries, place, write = [], terms._postfile.tell(), terms._postfile.file.write
        for term, blocks, (total, document_frequency, most, first, last) in _terms(postings, bounds):
            info = _TERM_INFO.pack(
                False, total, document_frequency, *bounds, most, first, last, place, len(blocks)
            )
            entries.append((prefix + term.encode(), info))
            place += write(blocks)
        _add_all(terms._tindex, entries)
    terms.close()
    segment.create_compound_file(storage)
    segment.compound = True
    return segment


def _add_all(table: Any, entries: list[tuple[bytes, bytes]]) -> None:
    """As the `add` of Whoosh's ordered hash table does, but in one write."""
    records = [_LENGTHS.pack(len(key), len(value)) + key + value for key, value in entries]
    places = list(accumulate(map(len, records), initial=table.tell()))[:-1]
    for code, place in zip(map(table.hashfn, (key for key, _ in entries)), places, strict=True):
        table.buckets[code & 255].append((code, place))
    table.index.extend(places)
    table.dbfile.write(b"".join(records))


def _terms(postings: Postings, bounds: list[int]) -> Iterator[tuple[str, bytes, list[int]]]:
    """The terms in sorted order, each with its encoded posting blocks and its statistics."""
    order = sorted(range(len(postings.terms)), key=postings.terms.__getitem__)
    keys, counts = np.unique(
        np.argsort(order)[postings.numbers] << 32 | postings.documents, return_counts=True
    )
    starts = np.flatnonzero(np.diff(keys >> 32, prepend=-1))
    stops = np.append(starts, len(keys))[1:]
    documents = keys.astype(np.uint32)
    is_first = (np.arange(len(keys)) - np.repeat(starts, stops - starts)) % _BLOCK == 0
    gaps = array("I", np.where(is_first, documents, documents - np.roll(documents, 1)).tobytes())
    weights, values = array("f", counts.astype(np.float32).tobytes()), counts.astype(">u4").tobytes()
    totals, peaks = np.add.reduceat(counts, starts), np.maximum.reduceat(counts, starts)
    rows = [
        keys[starts] >> 32,
        starts,
        totals,
        stops - starts,
        peaks,
        documents[starts],
        documents[stops - 1],
    ]

    for rank, start, *statistics in np.column_stack(rows).tolist():
        _, document_frequency, most, _, _ = statistics
        blocks = [whoosh3.WHOOSH3_HEADER_MAGIC]
        for first in range(start, start + document_frequency, _BLOCK):
            stop = min(first + _BLOCK, start + document_frequency)
            is_long = stop - first >= _LEAST_WORTH_COMPRESSING
            own_gaps = gaps[first:stop] if is_long else tuple(gaps[first:stop])
            own_weights = weights[first:stop] if most > 1 else None
            data = pickle.dumps((own_gaps, own_weights, values[4 * first : 4 * stop]), _PROTOCOL)
            data = zlib.compress(data, 1) if is_long else data
            header = pickle.dumps((stop - first, int(documents[stop - 1]), float(most), is_long, *bounds), 2)
            size = len(header) + len(data)
            blocks += struct.pack("!i", size if stop < start + document_frequency else -size), header, data
        yield postings.terms[order[rank]], b"".join(blocks), statistics
