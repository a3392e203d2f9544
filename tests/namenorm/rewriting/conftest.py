import pytest

import namenorm
from tests.conftest import run


@pytest.fixture
def corrected(write, tmp_path):
    """Corrects a text by a list of names, with a search, and gives the copy."""

    def corrected(text, names, *options):
        arguments = write("talk.txt", text), "--names", write("names", names), "-o", tmp_path / "out"
        assert run("normalize", *arguments, "--overwrite", *options).status == 0
        return (tmp_path / "out" / "talk.txt").read_text("utf-8")

    return corrected


@pytest.fixture
def replaced(write, tmp_path):
    """Corrects a file by a glossary alone, with no search, and gives the copy."""

    def replaced(content, glossary, name="talk", **options):
        source = write(f"in/{name}", content)
        namenorm.normalize(source, write("glossary", glossary), tmp_path / "out", overwrite=True, **options)
        copy = (tmp_path / "out" / name).read_bytes()
        return copy if isinstance(content, bytes) else copy.decode()

    return replaced
