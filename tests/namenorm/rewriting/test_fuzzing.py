"""A file is corrected or refused, and its copy reads back with only its names changed."""

from hypothesis import assume, given, settings
from hypothesis import strategies as st

import namenorm
from indexer.formats.transcript import read_transcript
from indexer.text.words import words_of
from tests.indexer.formats.test_reading import SAMPLES, content_of

SPOILS = st.tuples(
    st.integers(0, 2000),
    st.integers(0, 3),
    st.sampled_from(
        [b"", b'"', b"\n", b"\r\n", b"<", b"\\", b",", b"\xff", b"{", b" ", b"&amp;", "é".encode()]
    ),
)


def speech_of(path):
    return words_of(" ".join(passage.text for passage in read_transcript(path).passages()))


@settings(max_examples=400)
@given(
    st.sampled_from(list(SAMPLES)),
    st.lists(SPOILS, max_size=2),
    st.integers(0, 50),
    st.integers(1, 3),
    st.sampled_from(["Zyx", "Zyx Qé", 'Zyx&Q, "V"']),
)
def test_a_corrected_copy_reads_back(tmp_path_factory, sample, spoils, first, length, right):
    content, folder = bytearray(content_of(sample)), tmp_path_factory.mktemp("fuzz")
    for place, dropped, inserted in spoils:
        content[place % len(content) : place % len(content) + dropped] = inserted
    (source := folder / sample).write_bytes(content)
    try:
        before = speech_of(source)
        assume(before)
        wrong = before[first % len(before) :][:length]
        changes = namenorm.normalize(source, [[right, " ".join(wrong)]], folder / "copies")
    except namenorm.InputError as error:
        assert str(source) in str(error)
        assert not (folder / "copies" / sample).exists()
        return
    after = speech_of(folder / "copies" / sample)
    assert after.count("zyx") == len(changes)
    assert len(after) == len(before) + len(changes) * (len(words_of(right)) - len(wrong))
    assert source.read_bytes() == content
