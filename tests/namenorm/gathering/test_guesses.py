"""Correcting with no list, and a directory's guesses on their way through a file."""

import pytest

import namenorm
from tests.conftest import run

COUNTS = {"Netanyahu": 12, "Netanyahoo": 2, "Krummer": 3, "Encrumer": 2, "Enkrumer": 1, "Takemura": 2}
COUNTS |= {"Nakamura": 8, "Ciekovsky": 2, "Chikovsky": 1, "Tichikovsky": 1, "Czekovsky": 1}
SURE = {("Netanyahoo", "Netanyahu")}


def pairs(changes):
    return {change[2:] for change in changes}


@pytest.fixture
def folder(archive):
    return archive(COUNTS)


@pytest.fixture(params=["text", "csv", "jsonl"])
def directory(request, folder, tmp_path):
    assert run("names", folder, "--format", request.param, "-o", tmp_path / "names").status == 0
    return tmp_path / "names"


def edit(file, holding, old, new):
    lines = file.read_text("utf-8").splitlines()
    edited = [line.replace(old, new, 1) if holding in line else line for line in lines]
    assert edited != lines
    file.write_text("\n".join(edited), "utf-8")


def test_auto_corrects_what_is_sure_and_lists_the_rest(folder, tmp_path):
    changes = namenorm.normalize(folder, auto=True)
    assert SURE <= pairs(changes) <= SURE | {(one, "Tchaikovsky") for one in COUNTS if "kovsky" in one}
    assert ("Ciekovsky", "Tchaikovsky") in pairs([*changes, *changes.doubtful])
    assert all(0.3 <= change.score < 1 for change in (*changes, *changes.doubtful))
    assert run("normalize", folder, "--auto", "-o", tmp_path / "out").status == 0
    assert not any("Netanyahoo" in file.read_text() for file in (tmp_path / "out").glob("*.txt"))


def test_auto_adds_to_a_list_and_never_changes_a_listed_name(folder):
    assert pairs(namenorm.normalize(folder, names={"Nkrumah": ["Krummer"]}, auto=True)) > SURE | {
        ("Krummer", "Nkrumah")
    }
    assert not SURE & pairs(namenorm.normalize(folder, names=["Netanyahoo", "Netanyahu"], auto=True))


def test_auto_obeys_decisions(folder):
    run("decide", "apart", "Netanyahu", "Netanyahoo")
    run("decide", "join", "Nakamura", "Takemura")
    made = pairs(namenorm.normalize(folder, auto=True))
    assert ("Takemura", "Nakamura") in made and not SURE & made


def test_auto_does_not_go_with_classes(folder, write):
    refusal = run("normalize", folder, "--auto", "--classes", write("classes", "A\tB"), "--dry-run")
    assert refusal.is_refusal("--classes", "--auto")
    with pytest.raises(namenorm.InputError, match="either names or classes"):
        namenorm.normalize(folder, [["A", "B"]], auto=True)


def test_an_unedited_directory_is_no_surer_than_auto(folder, directory):
    def scored(**settings):
        return {(change, change.score) for change in namenorm.normalize(folder, **settings)}

    assert "Encrumer" in directory.read_text("utf-8")
    assert scored(names=directory) <= scored(auto=True)
    assert pairs(namenorm.normalize(folder, names=directory)) >= SURE


def test_a_guess_stays_one_in_another_archive(directory, write):
    assert not namenorm.normalize(
        write("other.txt", "So Encrumer met Enkrumer and Netanyahoo."), names=directory
    )


def test_deleting_the_question_mark_confirms_an_entry(folder, directory):
    edit(directory, "Tchaikovsky", "?", "")
    changes = namenorm.normalize(folder, names=directory)
    assert {change.score for change in changes if change.after == "Tchaikovsky"} == {1}
    assert all(change.score < 1 for change in changes if change.after != "Tchaikovsky")


def test_an_edited_entry_is_certain_though_its_mark_is_left(folder, directory):
    edit(directory, "Tchaikovsky", "Tchaikovsky", "Tschaikowski")
    made = namenorm.normalize(folder, names=directory)
    assert {(one.before, one.score) for one in made if one.after == "Tschaikowski"} == {
        (text, 1) for text in COUNTS if "kovsky" in text
    }


def test_a_spelling_typed_after_the_mark_is_read(folder, write):
    line = next(one for one in run("names", folder).out.splitlines() if "Netanyahu:" in one)
    assert ("Krummer", "Netanyahu") in pairs(
        namenorm.normalize(folder, names=write("one", f"{line} | Krummer"))
    )


def test_a_listed_name_stays_certain_and_its_guessed_spellings_do_not(folder, write, tmp_path):
    run("names", folder, "--names", write("right", "Tchaikovsky"), "-o", tmp_path / "names")
    changes = namenorm.normalize(folder, names=tmp_path / "names")
    listed = namenorm.normalize(folder, names=["Tchaikovsky"])
    assert listed and [(one, one.score) for one in changes if one.after == "Tchaikovsky"] == [
        (one, one.score) for one in listed
    ]


def test_no_other_command_takes_a_guess_for_certain(folder, directory, tmp_path):
    assert run("names", folder, "--names", directory).out == run("names", folder).out
    for arguments in (
        ["normalize", folder, "--classes", directory, "--dry-run"],
        ["index", folder, "--index", tmp_path / "index", "--names", directory],
    ):
        outcome = run(*arguments)
        assert (outcome.status, outcome.out) == (0, "") and "guesses are left out" in outcome.err
