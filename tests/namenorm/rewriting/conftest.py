import pytest

import namenorm


@pytest.fixture
def replaced(write, tmp_path):
    """Corrects a file by a glossary alone, with no search, and gives the copy."""

    def replaced(content, glossary, name="talk", **options):
        source = write(f"in/{name}", content)
        namenorm.normalize(source, write("glossary", glossary), tmp_path / "out", overwrite=True, **options)
        copy = (tmp_path / "out" / name).read_bytes()
        return copy if isinstance(content, bytes) else copy.decode()

    return replaced
