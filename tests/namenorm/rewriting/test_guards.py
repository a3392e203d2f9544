"""Edits that would spoil the text are not made, however low the least score is."""

import pytest

import namenorm
from tests.conftest import run

LOW = 0.05


@pytest.fixture
def changes(write):
    def changes(text, names, min_score=LOW):
        return namenorm.normalize(write("talk.txt", text), names=write("names", names), min_score=min_score)

    return changes


@pytest.fixture
def is_left(corrected):
    """Whether some words stay as they are, in a sentence that is corrected by nearly every hit."""

    def is_left(words, names):
        return f" {words} " in corrected(f"Yesterday {words} happened.", names, "--min-score", LOW)

    return is_left


@pytest.mark.parametrize(
    ("names", "letters"),
    [
        ("Smith", "S M I T H"),
        ("Smith", "s m i t h"),
        ("Lopez", "L-O-P-E-Z"),
        ("Garcia", "G. A. R. C. I. A."),
        ("Kowalczyk", "K O W A L C Z Y K"),
        ("IBM", "I B M X Q"),
    ],
)
def test_a_name_that_is_spelt_out_stays_so(is_left, names, letters):
    assert is_left(letters, names)


@pytest.mark.parametrize(
    ("rule", "text"),
    [
        ("a w s -> AWS", "My name is L A W S O N."),
        ("b m -> BM", "The code is X-B-M."),
        ("s curve -> S-Curve", "I think it's curve fitting."),
        ("Kinte -> Kunta", "He was Kunta Kinte."),
        ("Kunta -> Kinte", "He was Kunta Kinte."),
        ("Marie -> Mary", "She is Mary-Marie."),
    ],
)
def test_a_rule_that_would_spoil_its_neighbours_is_doubtful(changes, rule, text):
    found = changes(text, rule, 1)
    assert not found and 1 in [one.score for one in found.doubtful]


@pytest.mark.parametrize(
    ("rules", "before", "after"),
    [
        ("b m w -> BMW", "It is a B M W, and it's b m w.", "It is a BMW, and it's BMW."),
        ("S M I T H -> Smith", "It is S M I T H.", "It is Smith."),
        ("Roling -> Rowling", "by J K K Roling", "by J K K Rowling"),
        ("Qaddafi -> Gaddafi", "It was Qaddafi Qaddafi.", "It was Gaddafi Gaddafi."),
        ("Qaddafi -> Gaddafi", "It was Gaddafi. Qaddafi left.", "It was Gaddafi. Gaddafi left."),
        ("Bora Borra -> Bora Bora", "We flew to Bora Borra.", "We flew to Bora Bora."),
        ("Kunta: Kunte | Kinte", "He was Kunte Kinte.", "He was Kunta Kinte."),
        ("Kinte -> Kunta\nKunta Kinte", "Kunta Kinte, or Kinte", "Kunta Kinte, or Kunta"),
    ],
)
def test_a_rule_applies_where_it_spoils_nothing(corrected, rules, before, after):
    assert corrected(before, rules, "--min-score", 1) == after


def test_a_mistaken_join_doubles_no_word(changes):
    assert run("decide", "join", "Kunta", "Kinte").status == 0
    found = changes("He was Kunta Kinte.", "Kunta")
    assert not found and [one[2:] for one in found.doubtful] == [("Kinte", "Kunta")]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Kwame Nkrumah", "Encrumer"),
        ("Kwame Nkrumah", "Nehru and Krummer"),
        ("Nkrumah, Kwame", "Nkruma"),
        ("Saoirse Ronan", "Ronnan"),
        ("Martin Luther King", "Martin Luthor"),
    ],
)
def test_a_full_name_corrects_no_part_of_itself(is_left, name, words):
    assert is_left(words, name)


def test_a_full_name_corrects_no_surname_where_other_files_have_the_whole(write, tmp_path):
    write("talks/whole.txt", "We met Kwame Encrumer. " * 3)
    write("talks/part.txt", "Then Encrumer spoke.")
    found = namenorm.normalize(tmp_path / "talks", names=["Kwame Nkrumah"], min_score=LOW)
    assert {one[2:] for one in found} == {("Kwame Encrumer", "Kwame Nkrumah")}


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Gaddafi", "Muammogad Afi"),
        ("Gaddafi", "Muammogaddafi"),
        ("Merkel", "Angelamerkel"),
        ("Tchaikovsky", "Pyotrchaikovsky"),
        ("Kubernetes", "Kubernetescluster"),
    ],
)
def test_syllables_that_are_not_the_names_stay(is_left, name, words):
    assert is_left(words, name)


@pytest.mark.parametrize(
    ("names", "before", "after"),
    [
        ("Saoirse Ronan", "Sersha Ronan", "Saoirse Ronan"),
        ("Caoimhe Jones", "Kiva Jones", "Caoimhe Jones"),
        ("Kwame Nkrumah", "Quain and Krummer", "Kwame Nkrumah"),
        ("Kwame Nkrumah\nNkrumah", "Nkruma", "Nkrumah"),
        ("Van Buren", "Vanburen", "Van Buren"),
        ("John F. Kennedy", "John Kenedy", "John Kennedy"),
        ("Gaddafi", "Muammar Gad Afi", "Muammar Gaddafi"),
        ("Tchaikovsky", "Tichikovsky", "Tchaikovsky"),
        ("AWS", "A W S", "AWS"),
    ],
)
def test_a_whole_name_is_corrected(corrected, names, before, after):
    assert f" {after} " in corrected(f"Yesterday {before} happened.", names, "--min-score", LOW)
