"""Fields are stored under the keys of format version 1, whatever the code calls them."""

import base64
import json
import zlib
from io import BytesIO
from typing import NamedTuple

import numpy as np
import pytest

from indexer.engines.catalog import Catalog
from indexer.engines.opensearch import documents
from indexer.engines.roots import Classification, Member
from indexer.lexicon import Lexicon
from indexer.lexicon.tally import Counts, lexicon_of
from indexer.storage import StoredKeys
from indexer.text.passages import Mark, Passage
from indexer.text.tokens import Tokens

PASSAGE = Passage("a#1", "/a.srt", "a", 7, "So said Nehru", " and left", [Mark(0, 1.5, "Ada")])


def test_a_field_is_stored_under_its_key():
    class Renamed(NamedTuple):
        new: int
        same: int

    keys = StoredKeys(new="old", same="same")
    assert keys.dump(Renamed(1, 2)) == {"old": 1, "same": 2}
    assert keys.dump(Renamed(1, 2), new="one") == {"old": "one", "same": 2}
    assert keys.load({"old": 1, "same": 2}) == {"new": 1, "same": 2}
    assert keys.load({"old": 1}, allow_missing=True) == {"new": 1}
    with pytest.raises(KeyError):
        keys.load({"old": 1})


def test_a_passage():
    """The order matters too: OpenSearch knows a version of a file by a hash of this text."""
    assert json.dumps(PASSAGE.to_plain()) == (
        '{"id": "a#1", "file": "/a.srt", "recording": "a", "offset": 7, "text": "So said Nehru",'
        ' "following": " and left", "marks": [[0, 1.5, "Ada"]]}'
    )
    assert Passage.from_plain(PASSAGE.to_plain()) == PASSAGE


def test_a_catalog():
    catalog = Catalog({}, {"/a": 1}, ["/b"], "de", True, True)
    assert " ".join(catalog.to_json()) == "files sources forgotten language keep_twins finished"
    assert Catalog.from_json(catalog.to_json()) == catalog


@pytest.mark.parametrize("is_amended", [False, True])
def test_a_classification(is_amended):
    found = [[Member("nehru", "Nehru", 0.9), Member("neru", "Neru", None)]]
    classification = Classification(found, [] if is_amended else found, "d", "l", 3, "de", "nehru")
    stored = json.loads(json.dumps(classification.to_json()))
    assert " ".join(stored) == "found applied decisions lexicon words language names files listed"
    assert stored["found"] == [[["nehru", "Nehru", 0.9], ["neru", "Neru", None]]]
    assert Classification.from_json(stored) == classification


def test_a_lexicon():
    lexicon = lexicon_of([PASSAGE, Passage("a#2", "/a.srt", "a", 21, "and left")])
    arrays = lexicon.to_arrays()
    assert " ".join(arrays) == (
        "counts pair_counts spelling_counts first_spelling words spellings"
        " first_child label word_at first_word last_word first_pair second_word"
    )
    loaded = Lexicon.from_arrays(arrays)
    np.testing.assert_equal(vars(loaded), vars(lexicon))


def test_the_counts_of_a_file_in_opensearch():
    counts = Counts.of(Tokens.of([PASSAGE]))
    ((_, body),) = documents.content_of("/a.srt", "1", [], counts)
    document = json.loads(body)
    archive = np.load(BytesIO(zlib.decompress(base64.b64decode(document["content"]))))
    assert " ".join(archive) == "spellings counts cased_counts pairs pair_counts"
    np.testing.assert_equal(documents.parse_counts(document), counts)
