"""Searching and correcting with the real language model."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from platformdirs import user_cache_path
from scipy.special import logit

import namenorm
from tests.conftest import DEMO, MIRACLES, run

pytestmark = pytest.mark.usefixtures("language_model")

FRENCH = "La chancelière allemande Angela miracle a dit lundi que les négociations ne sont pas terminées."


@pytest.fixture
def miracles(write, tmp_path):
    for name, text in MIRACLES.items():
        write(f"talks/{name}.txt", text)
    return tmp_path / "talks"


def scores(name, paths, **settings):
    return {(one.recording, one.offset): one.score for one in namenorm.search(name, paths, **settings)}


def found_in(*arguments):
    return [hit["recording"] for hit in run("search", *arguments, "--format", "jsonl").records]


def test_the_sentence_tells_a_name_from_the_same_ordinary_word(miracles):
    assert sorted(found_in("Merkel", miracles)) == ["crash", "talks"]
    assert found_in("Merkel", miracles, "--second-opinion") == ["talks"]


def test_it_finds_what_fell_below_the_threshold():
    def spellings(**settings):
        return {mention.text for mention in namenorm.search("Mandela", DEMO, **settings)}

    assert spellings(second_opinion=True) - spellings() == {"And Ella"}


def test_text_in_capitals_is_read_as_text_in_lower_case(write):
    lower, upper = (
        write(f"{case.__name__}/talk.txt", case(MIRACLES["talks"])) for case in (str.lower, str.upper)
    )
    assert scores("Merkel", upper, second_opinion=True) == scores("Merkel", lower, second_opinion=True)
    assert scores("Merkel", upper, second_opinion=True) != scores("Merkel", upper)


def test_no_score_depends_on_the_threshold_or_on_typing_in_one_case():
    every = scores("Nkrumah", DEMO, second_opinion=True, min_score=0.01)
    assert list(every.values()) == sorted(every.values(), reverse=True)
    for name, least in (("NKRUMAH", 0.3), ("nkrumah", 0.6), ("Nkrumah", 0.9)):
        wanted = {place: score for place, score in every.items() if score >= least}
        assert scores(name, DEMO, second_opinion=True, min_score=least) == wanted != {}


def test_the_explanation_gives_the_whole_change(miracles):
    before = scores("Merkel", miracles)
    after = namenorm.search("Merkel", miracles, second_opinion=True, explain=True, min_score=0.01)
    assert len(after) == 2
    for mention in after:
        change = logit(mention.score) - logit(before[mention.recording, mention.offset])
        assert mention.explanation.evidence["second opinion"] == pytest.approx(change, abs=0.02)


@pytest.fixture
def many_miracles(write):
    """More than a search reads."""
    return write("talk.txt", " ".join(f"On day {day} Angela Miracle spoke again." for day in range(17)))


def test_a_place_that_a_search_does_not_read_keeps_its_score(many_miracles):
    before = scores("Merkel", many_miracles, min_score=0.01)
    after = namenorm.search("Merkel", many_miracles, second_opinion=True, explain=True, min_score=0.01)
    unread = [mention for mention in after if "second opinion" not in mention.explanation.evidence]
    assert (len(after), len(unread)) == (17, 5)
    assert all(mention.score == before[mention.recording, mention.offset] for mention in unread)


def test_normalize_reads_every_place(many_miracles):
    def changed(**settings):
        changes = namenorm.normalize(many_miracles, names=["Merkel"], min_score=0, **settings)
        return [change.score for change in changes]

    assert [old != new for old, new in zip(changed(), changed(second_opinion=True), strict=True)] == [
        True
    ] * 17


def test_the_name_is_read_with_its_own_capitals(write):
    talk = write("talk.txt", "Agents of the FBA arrested the suspect on Monday.")
    acronym, word = (
        max(scores(name, talk, second_opinion=True, min_score=0.01).values()) for name in ("FBI", "Fbi")
    )
    assert acronym > word


def test_a_language_with_no_word_list_is_not_taken_for_english(write, caplog):
    talk = write(
        "talk.txt", "Dywedodd canghellor yr Almaen Angela Miracle y byddai'r trafodaethau yn parhau."
    )
    assert scores("Merkel", talk, second_opinion=True) == scores("Merkel", talk) != {}
    assert "knows only English" in caplog.text


def test_exact_matches_and_decisions_stand(miracles, write):
    write("talks/exact.txt", "They painted the fence Merkel and green.")
    with namenorm.Index.of(miracles) as index:
        index.decide("join", "Merkel", "miracle")
        found = index.search("Merkel", second_opinion=True, min_score=1)
        assert [mention.score for mention in found] == [1, 0.999, 0.999]
        index.decide("apart", "Merkel", "miracle")
        assert [mention.text for mention in index.search("Merkel", second_opinion=True)] == ["Merkel"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("St. Louis", "They flew to Saint Louis in the spring."),
        ("Горбачёв", "They met Gorbachev in Iceland."),
    ],
)
def test_a_form_of_the_name_keeps_its_score(write, name, text):
    talk = write("talk.txt", text)
    assert scores(name, talk, second_opinion=True) == scores(name, talk) != {}


def test_another_language_is_left_as_it_was_with_one_notice(write):
    talk, names = write("talk.txt", FRENCH), write("names.txt", "Merkel\nAngela Merkel\n")
    plain, asked = (run("search", "--queries", names, talk, *flag) for flag in ([], ["--second-opinion"]))
    assert asked.out == plain.out and "«Angela miracle»" in plain.out
    assert asked.err.count("knows only English") == 1


def test_in_a_mixed_archive_only_the_english_is_reconsidered(miracles, write, caplog):
    write("talks/french.txt", FRENCH)
    write("talks/more.txt", "It was the best of all the times that we have had, and they would not be there.")
    before, after = (
        scores("Merkel", miracles, second_opinion=asked, min_score=0.01) for asked in (False, True)
    )
    assert sorted(place[0] for place in before if before[place] != after[place]) == ["crash", "talks"]
    assert len(before) == 3 and "knows only English" in caplog.text


def test_normalize_corrects_the_name_and_spares_the_word(miracles, write, tmp_path):
    arguments = miracles, "--names", write("names.txt", "Merkel\n"), "--min-score", 0.4
    for folder, flag, crash in (("plain", [], "a Merkel"), ("asked", ["--second-opinion"], "a miracle")):
        assert run("normalize", *arguments, "-o", tmp_path / folder, *flag).status == 0
        assert "Angela Merkel said" in (tmp_path / folder / "talks.txt").read_text()
        assert crash in (tmp_path / folder / "crash.txt").read_text()


def test_a_long_list_gets_the_opinion_in_other_processes_too(miracles):
    names = [*(f"Zyx{first}{second}ov" for first in "abcdefghij" for second in "klmnopqrst"), "Merkel"]
    changes = namenorm.normalize(miracles, names=names, second_opinion=True)
    assert [(Path(change.file).stem, change.after) for change in changes] == [("talks", "Merkel")]


def test_it_is_refused_where_there_is_nothing_to_reconsider(miracles, write):
    assert run("search", "Merkel", miracles, "--second-opinion", "--exact").is_refusal("--exact")
    assert run("search", "--topic", "talks", miracles, "--second-opinion").is_refusal("topics")
    classes = write("classes.tsv", "Merkel\tmiracle\n")
    assert run("normalize", miracles, "--classes", classes, "--dry-run", "--second-opinion").is_refusal(
        "names"
    )


def test_answers_are_cached_without_the_text(miracles):
    first = scores("Merkel", miracles, second_opinion=True)
    (cache,) = user_cache_path("namenorm").glob("second-opinion-*")
    assert b"miracle" not in cache.read_bytes()
    assert scores("Merkel", miracles, second_opinion=True) == first
    with closing(sqlite3.connect(cache)) as database, database:
        database.execute("UPDATE answers SET answer = 0")
    assert scores("Merkel", miracles, second_opinion=True) != first


def test_a_damaged_cache_is_named_and_changes_no_result(miracles):
    first = run("search", "Merkel", miracles, "--second-opinion")
    (cache,) = user_cache_path("namenorm").glob("second-opinion-*")
    cache.write_text("no database " * 100)
    again = run("search", "Merkel", miracles, "--second-opinion")
    assert again.out == first.out
    assert again.err.count(str(cache)) == 1 and "delete it" in again.err
