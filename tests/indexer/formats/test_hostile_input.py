"""Limits, damaged files, and text that must stay text."""

import csv
import gzip
import io
import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import namenorm
from indexer.formats import decoding
from indexer.formats.transcript import parse_transcript
from indexer.text.words import words_of
from tests.conftest import run, srt
from tests.indexer.formats.test_reading import SAMPLES, content_of

JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["text", "words", "start"]), inner, max_size=2)
    ),
    max_leaves=4,
)


def read_or_refuse(content):
    with suppress(namenorm.InputError):
        for passage in parse_transcript(content, Path("talk")).passages():
            assert passage.text.encode()
            assert all(start is None or 0 <= start < 1e11 for _, start, _ in passage.marks)


@settings(max_examples=600)
@given(
    st.sampled_from(list(SAMPLES)),
    st.integers(0, 500),
    st.integers(0, 12),
    st.binary(max_size=4) | st.text('<>"{}[]:,-&\n09', max_size=5).map(str.encode),
)
def test_a_spoiled_file_is_read_or_refused(sample, place, length, insert):
    content = content_of(sample)
    place %= len(content)
    read_or_refuse(content[:place] + insert + content[place + length :])


@settings(max_examples=400)
@given(
    st.sampled_from([name for name, (content, _) in SAMPLES.items() if isinstance(content, dict)]), st.data()
)
def test_json_of_a_wrong_shape_is_read_or_refused(sample, data):
    parent = document = json.loads(content_of(sample))
    while True:
        key = data.draw(st.sampled_from(list(parent if isinstance(parent, dict) else range(len(parent)))))
        if not (isinstance(parent[key], dict | list) and data.draw(st.integers(0, 4))):
            break
        parent = parent[key]
    parent[key] = data.draw(JSON_VALUES)
    read_or_refuse(json.dumps(document).encode())


@given(
    st.lists(
        st.lists(st.from_regex(r"[a-zé]{1,9}", fullmatch=True), min_size=1, max_size=9),
        min_size=1,
        max_size=40,
    )
)
def test_every_word_of_ordinary_cues_is_kept_once_at_its_time(cues):
    cues = [[f"cue{number}", *cue, f"end{number}"] for number, cue in enumerate(cues)]
    passages = parse_transcript(srt(*map(" ".join, cues)).encode(), Path("talk")).passages()
    found = [
        (word, p.mark_at(start).start)
        for p in passages
        for word, start, _ in zip(*p.words, strict=True)
        if start < len(p.text)
    ]
    assert found == [(words_of(word)[0], 5 * number) for number, cue in enumerate(cues) for word in cue]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            '<!DOCTYPE tt [<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">]><tt><body><p>&b;</p></body></tt>',
            "declares entities",
        ),
        (
            '<!DOCTYPE tt [<!ENTITY a SYSTEM "other.txt">]><tt><body><p>&a;</p></body></tt>',
            "declares entities",
        ),
        ("<tt>" + "<div>" * 5000 + "</div>" * 5000 + "</tt>", "nested"),
        ("[" * 100_000, "nested"),
        ("a" * 5000, "more than 1000 letters"),
        ('{"name": "not a transcript"}', "holds no speech"),
        ('{"words": [\n{"start": 1}\n,], "text": "Marco"}', "broken"),
        (gzip.compress(b"Marco " * 100)[:-10], "gzip"),
        ("{\\rtf1 Marco}", "RTF"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_cannot_be_read_is_refused_with_its_cause(write, content, cause):
    assert run("search", "Marco", write("talk", content)).is_refusal("talk: ", cause)


def test_the_size_limit_holds_for_what_a_file_unzips_to(write, monkeypatch):
    monkeypatch.setattr(decoding, "LARGEST_FILE", 2 << 20)
    assert run("search", "Marco", write("talk.gz", gzip.compress(b"Marco " * 1_000_000))).is_refusal(
        "more than 2 MB"
    )


@pytest.mark.parametrize("form", ["text", "jsonl", "csv", "trec"])
def test_escape_codes_do_not_reach_the_terminal(write, form):
    record = {"id": "a\x1b[2J", "text": "\x1b]0;title\x07 Marco \x9b31m \u202e", "speaker": "\x1b[1m"}
    _, out, err = run(
        "search", "Marco\x1b", write("talk\x1b.jsonl", json.dumps(record) + "\nbad"), "--format", form
    )
    assert "Marco" in out
    assert not set(out + err) & set("\x1b\x07\x9b\u202e")


def test_a_csv_cell_cannot_become_a_formula(write):
    path = write("talk.jsonl", json.dumps({"id": "@id", "text": "=1+1 Marco", "speaker": "-2"}))
    (row,) = csv.DictReader(io.StringIO(run("search", "+Marco", path, "--exact", "--format", "csv").out))
    assert [row[name] for name in ("query", "passage", "speaker", "context")] == [
        "'+Marco",
        "'@id",
        "'-2",
        "'=1+1 Marco",
    ]


def test_a_name_is_never_query_syntax(write):
    path = write("talk.txt", "Marco said Polo or not")
    for name in ("Marco OR Polo", "Mar*", "text:Marco", "[a TO z]"):
        assert namenorm.search(name, path, exact=True) == []
    assert len(namenorm.search('Polo OR "NOT', path, exact=True)) == 1
