import os
import re
from typing import NamedTuple

import pytest

from tests import llama
from tests.conftest import run, skip_or_fail

SPEECH = {
    "concert": "The orchestra played a symphony by Chikovsky last night, and the audience loved it.\n"
    "Everybody agreed that Chikovsky is not easy, and it is not cheap to play fifteen pieces.\n",
    "letters": "In her letters she wrote that Chikovsky never came. Then we met Mr. Jeff Okonkwo in Lagos.\n",
    "sport": "Our next guest is Mr. Jeff Bezuidenhout, who spoke about Qaddafi's last days in Tripoli.\n",
}
QUESTION = re.compile(r"(?m)^(\w{5}) (\d+)x [^\[\n]*\[([^\]\n]+)\].*")


class Question(NamedTuple):
    code: str
    count: int
    marked: str
    line: str


def questions_in(text):
    return [Question(found[1], int(found[2]), found[3], found[0]) for found in QUESTION.finditer(text)]


def asked(*arguments):
    outcome = run("ask", *arguments, "--dry-run")
    assert outcome.status == 0, outcome.err
    return questions_in(outcome.out)


def code_for(word, questions, near=""):
    """That of the question which marks the word with the fewest others."""
    own = [one for one in questions if word in one.marked and near in one.line]
    return min(own, key=lambda one: len(one.marked)).code


@pytest.fixture
def heard(write, tmp_path):
    for name, text in SPEECH.items():
        write(f"heard/{name}.txt", text)
    return tmp_path / "heard"


@pytest.fixture
def questions(heard):
    return asked(heard)


@pytest.fixture(scope="session")
def llm():
    if not (url := os.environ.get("NAMENORM_TEST_LLM")):
        skip_or_fail("no llama-server: run `make llama`, and set NAMENORM_TEST_LLM as it says")
    return url, llama.KEY
