import pytest

import namenorm
from tests.namenorm.notes.documents import SPEECH


@pytest.fixture
def talk(write):
    return write("heard/talk.txt", SPEECH)


@pytest.fixture
def sources(tmp_path):
    """By the name of each changed transcript, where its first change came from."""

    def sources(notes="notes"):
        changes = namenorm.normalize(tmp_path / "heard", notes=tmp_path / notes)
        return {
            change.file.removeprefix(f"{tmp_path}/heard/"): change.source.removeprefix(f"{tmp_path}/")
            for change in reversed(changes)
        }

    return sources
