"""Search, `expand`, `names` and `normalize` know the parts of a name as `cluster` does."""

import pytest

import namenorm


def spoken(write, *names):
    return write("talk.txt", "".join(f"Later we spoke with {name} about the plan. " for name in names))


@pytest.mark.parametrize(
    ("query", "text"),
    [
        ("Joseph Biden", "Joe Biden"),
        ("Bill Gates", "William Gates"),
        ("Zorvex, Inc.", "Zorvex"),
        ("Goodall, Jane, PhD", "Jane Goodall"),
        ("Chekhov, Dr. Anton", "Anton Checkov"),
        ("King, Martin Luther, Jr.", "Martin Luther King Junior"),
    ],
)
def test_search_finds_a_name_as_it_is_said(write, query, text):
    assert [mention.text for mention in namenorm.search(query, spoken(write, text))] == [text]


@pytest.mark.parametrize(
    ("query", "text"), [("Bill Gates", "Robert Gates"), ("Joseph", "Joe"), ("Plan B", "B Plan")]
)
def test_search_does_not_find_another_name(write, query, text):
    assert namenorm.search(query, spoken(write, text)) == []


@pytest.mark.parametrize(
    ("listed", "text"),
    [
        ("Joseph Biden", "Joe Biden"),
        ("Zorvex, Inc.", "Zorvex"),
        ("Goodall, Dr. Jane", "Jane Goodall"),
        ("Daniel Brenner", "Danielle Brenner"),
    ],
)
def test_normalize_leaves_what_was_rightly_heard(write, listed, text):
    assert list(namenorm.normalize(spoken(write, text), names=[listed])) == []


def test_normalize_adds_no_title(write):
    changes = namenorm.normalize(spoken(write, "Anton Checkov"), names=["Chekhov, Dr. Anton"])
    assert [(change.before, change.after) for change in changes] == [("Anton Checkov", "Anton Chekhov")]


@pytest.mark.parametrize(
    ("name", "opening", "closing"),
    [("Dr. J. Sibelius", "Dr. J. ", ""), ("Henry VIII", "", " VIII"), ("Zorvex Inc.", "", " Inc.")],
)
def test_expand_varies_only_the_words(name, opening, closing):
    variants = [variant.spelling for variant in namenorm.expand(name, 10)]
    assert len(variants) == 10
    assert all(one != name and one.startswith(opening) and one.endswith(closing) for one in variants)


def test_names_lists_a_company_once(write):
    talk = spoken(write, "Zorvex", "Zorvex", "Zorvex Corporation")
    assert [(name.name, name.mentions) for name in namenorm.names(talk)] == [("Zorvex", 3)]
