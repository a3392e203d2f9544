"""The everyday words of a transcript's own language are no names."""

import pytest

import namenorm
from tests.conftest import run

FRENCH = "Il est dans la maison.\nNous sommes dans le jardin avec les enfants.\n"
ITALIAN = "Io sono qui da ieri.\nLoro sono a casa con gli amici.\n"
ENGLISH = "We asked the minister what had changed since the spring, and she would not say. " * 40


@pytest.mark.parametrize(("name", "text"), [("Denis", FRENCH), ("Sonia", ITALIAN)])
@pytest.mark.parametrize("write_as", [str, str.lower])
@pytest.mark.parametrize("beside", ["", ENGLISH], ids=["alone", "in an English archive"])
def test_a_few_lines_show_their_language(write, name, text, write_as, beside):
    write("talks/other.txt", beside)
    assert namenorm.search(name, write("talks/talk.txt", write_as(text)).parent) == []


def test_a_recording_is_scored_in_its_own_language_unless_one_is_named(write):
    write("talks/english.txt", ENGLISH)
    talks = write("talks/french.txt", f"{FRENCH}Nous avons lu Baudelère hier soir.").parent

    def score(*options):
        return run("search", "Baudelaire", talks, "--format", "jsonl", *options).records[0]["score"]

    assert score() == score("--language", "fr") != score("--language", "en")


def test_an_everyday_word_is_known_with_its_accents(write):
    talk = write("talk.txt", "la città è molto bella e io sono qui perché ci sono gli amici")
    assert namenorm.search("Perke", talk) == []
