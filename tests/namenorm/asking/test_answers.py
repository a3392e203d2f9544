import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import namenorm
from namenorm.files.questions.codes import code_of
from namenorm.resolving.answers.scopes import Scope
from tests.conftest import DEMO, run, srt
from tests.namenorm.asking.conftest import asked, code_for


def pairs(changes):
    return sorted((change.before, change.after) for change in changes)


@pytest.fixture
def answer(heard, questions, write):
    """`{Word}` stands for the code of the question that marks it."""

    class Codes(dict):
        def __missing__(self, word):
            return code_for(word, questions)

    return lambda text: write("answers.txt", text.format_map(Codes()))


MENDED = [("Chikovsky", "Tchaikovsky")] * 3


@pytest.mark.parametrize(
    "reply",
    [
        "Chikovsky -> Tchaikovsky {Chikovsky}",
        "Sure! Here you are:\n\n```text\nChikovsky -> Tchaikovsky {Chikovsky}\n```\nAnything else?",
        "1. **Chikovsky** → **Tchaikovsky** (`{Chikovsky}`) - the composer\r\n",
        '- {Chikovsky}: "Chikovsky" => "Tchaikovsky" (the composer)\n',
        "[Chikovsky] -&gt; Tchaikovsky. {Chikovsky}\n",
        "| Heard | Right | Code |\n|---|---|---|\n| Chikovsky | Tchaikovsky | {Chikovsky} |\n",
        "{Chikovsky},Chikovsky,Tchaikovsky\n",
        '{Chikovsky}: "Chikovsky" should be "Tchaikovsky".',
        "Chikovsky $\\rightarrow$ Tchaikovsky CODE {Chikovsky}",
        "Lagos -> Lagos {Lagos} Chikovsky -> Tchaikovsky {Chikovsky} OK: {Qaddafi}",
        '{{"{Lagos}": {{"from": "Lagos", "to": "Lagos"}},'
        ' "{Chikovsky}": {{"a": "Chikovsky", "b": "Tchaikovsky"}}}}',
        "~~Qaddafi -> Gaddafi {Qaddafi}~~\nChikovsky -> Tchaikovsky {Chikovsky}",
        "{Chikovsky}\tChikovsky\tTchaikovsky\n",
        '[\n {{\n  "code": "{Chikovsky}",\n  "heard": "Chikovsky",\n  "right": "Tchaikovsky"\n }}\n]',
        "<think>\nQaddafi -> Gaddafi {Qaddafi}\n</think>\nChikovsky -> Tchaikovsky {Chikovsky}\n",
        "Chikovsky -> Chaikovsky {Chikovsky}\nSorry, I meant:\nChikovsky -> Tchaikovsky {Chikovsky}\n",
    ],
)
def test_replies_are_read_as_chats_give_them(heard, answer, reply):
    assert pairs(namenorm.normalize(heard, answers=answer(reply))) == MENDED


def test_a_person_may_answer_in_the_questions_file(heard, questions, write):
    line = next(one.line for one in questions if one.marked == "Chikovsky")
    text = run("ask", heard, "--dry-run").out.replace(line, f"{line} -> Tchaikovsky")
    assert pairs(namenorm.normalize(heard, answers=write("answered.txt", text.encode("utf-16")))) == MENDED


@pytest.mark.parametrize(
    "line", ["Chikovsky -> Tchaikovsky {Chikovsky}\n", "{Chikovsky} Chikovsky -> Tchaikovsky\n"]
)
def test_a_reply_that_is_cut_short_anywhere_writes_no_half_name(heard, answer, write, line):
    whole = answer(line).read_text()
    for length in range(whole.index("Tchai") + 5, len(whole), 2):
        assert pairs(namenorm.normalize(heard, answers=write("cut.txt", whole[:length]))) in ([], MENDED)


def test_what_was_not_understood_is_counted(heard, answer):
    file = answer(
        "Hello!\nQaddafi -> Gaddafi\nI wonder about {Qaddafi}.\n"
        "Chikovsky -> Tchaikovsky {Chikovsky}\nOK: {Lagos}"
    )
    told = run("normalize", heard, "--answers", file, "--dry-run").err
    assert "1 with a spelling, 1 with nothing wrong, 2 not understood" in told and f"{file}, line 2" in told


@pytest.mark.parametrize(
    ("reply", "was"),
    [
        ("Chikovsky -> Tchaikovsky 7kqdx", "Chikovsky"),
        ("Chikovsky -> Tchaikovsky {Qaddafi}", "Chikovsky"),
        ("Chikovsky -> Mozart {Chikovsky}", "Chikovsky"),
        ("Chikovsky -> Tchaikovsky? {Chikovsky}", "Chikovsky"),
        ("Chikovsky -> Tchaikovsky is a fraud {Chikovsky}", "Chikovsky"),
        ("Chikovsky -> <b>Tchaikovsky</b> {Chikovsky}", "Chikovsky"),
        ("Chikovsky -> Чайковский {Chikovsky}", "Chikovsky"),
        ("Chikovsky -> Tchаikovsky {Chikovsky}", "Chikovsky"),
        ("| {Chikovsky} | Chikovsky | Tchaikovsky | just a guess |\n", "Chikovsky"),
        ("| {Chikovsky} | Chikovsky | Tchaikovs\n", "Chikovsky"),
        ("```\n{Chikovsky}: Chikovsky -> Tchaikovs\n", "Chikovsky"),
        ("Chikovsky -> Tchaikovsky {Chikovsky}\nNo, sorry.\nOK: {Chikovsky}", "Chikovsky"),
        ("Chikovsky is not -> Chikovsky is Nott {Chikovsky}", "not"),
        ("Lagos -> lagoons {Lagos}", "Lagos"),
    ],
)
def test_what_was_not_asked_or_could_not_be_misheard_is_only_listed(heard, answer, reply, was):
    changes = namenorm.normalize(heard, answers=answer(reply), min_score=0.0 if "7kqdx" in reply else 0.62)
    assert changes == [] and {one.before for one in changes.doubtful} == {was}


def test_an_answer_holds_in_its_own_recording_or_where_its_quotation_is(heard, questions, write):
    jeff = code_for("Jeff", questions, near="Okonkwo")
    (change,) = namenorm.normalize(heard, answers=write("a.txt", f"Jeff -> Geoff {jeff}\n"))
    assert (change.file, change.after) == (str(heard / "letters.txt"), "Geoff")
    code = code_for("Chikovsky", questions)
    (change,) = namenorm.normalize(
        heard, answers=write("a.txt", f"OK: {code}\nby Chikovsky last -> by Chaikovskaya last {code}\n")
    )
    assert (change.before, change.after, change.line) == ("Chikovsky", "Chaikovskaya", 1)


def test_a_name_swallows_no_word_that_is_not_its_own(heard, answer):
    changes = namenorm.normalize(heard, answers=answer("Chikovsky never -> Tchaikovsky {Chikovsky}"))
    assert {one.before for one in changes} == {"Chikovsky"}


def test_marked_words_that_are_no_name_are_not_rewritten(write):
    talk, code = write("talk.txt", "Then Angela Murkle spoke."), code_of("murkle spoke", Scope.ARCHIVE.value)
    assert namenorm.normalize(talk, answers=write("a.txt", f"Murkle spoke -> Merkel spoke {code}"))
    assert not namenorm.normalize(talk, answers=write("a.txt", f"Murkle spoke -> Merkel broke {code}"))


def test_an_answer_may_hold_in_one_place(write):
    talk = write("talk.txt", "We bought one store. Thank you, one, for the question. That is one thing.\n")
    code = code_of("one", f"{Scope.PLACE.value}\ntalk\nstore thank you one for the question")
    (change,) = namenorm.normalize(talk, answers=write("answers.txt", f"one -> Juan {code}\n"))
    assert (change.after, change.context[0][-5:]) == ("Juan", "you, ")


def test_recordings_with_one_name_are_told_apart(write, tmp_path):
    for folder, surname in (("a", "Okonkwo"), ("b", "Bezuidenhout")):
        write(f"heard/{folder}/talk.txt", f"Then we met Mr. Jeff, and he is called {surname}.\n")
    code = code_for("Jeff", asked(tmp_path / "heard"))
    (change,) = namenorm.normalize(
        tmp_path / "heard", answers=(file := write("a.txt", f"Jeff -> Geoff {code}\n"))
    )
    assert namenorm.normalize(change.file, answers=file) == [change]


def test_times_and_endings_are_kept_in_every_format(write, tmp_path):
    cues = ("They spoke of Qaddafi's army,", "and of what Qaddafi said.")
    write("heard/talk.srt", srt(*cues)), write("heard/talk.txt", " ".join(cues))
    code = code_for("Qaddafi", asked(tmp_path / "heard"))
    answers = write("answers.txt", f"Qaddafi's -> Gaddafi's {code}\n")
    changes = namenorm.normalize(tmp_path / "heard", answers=answers, folder=tmp_path / "out")
    assert {change.source for change in changes} == {"a model's answer in answers.txt, line 1"}
    for name in ("talk.srt", "talk.txt"):
        original = (tmp_path / "heard" / name).read_text()
        assert (tmp_path / "out" / name).read_text() == original.replace("Qaddafi", "Gaddafi")


def test_the_resolver_finds_an_answered_names_other_spellings_but_heeds_those_that_were_passed(write):
    questions = asked(DEMO, "--budget", "100%")
    reply = f"Ciekovsky -> Tchaikovsky {code_for('Ciekovsky', questions)}\n"

    def scores(text):
        changes = namenorm.normalize(DEMO, answers=write("a.txt", text))
        return {one.before: one.score for one in (*changes.doubtful, *changes)}

    unasked, passed = (
        scores(f"{reply}OK: {code_for(word, questions)}\n") for word in ("Tripoli", "Czekovsky")
    )
    assert unasked["Czekovsky"] > 0.62 > passed.get("Czekovsky", 0)
    assert unasked["Chikovsky"] > scores(reply)["Chikovsky"] > 0.62


@pytest.mark.parametrize(
    "decision",
    [
        ("keep", "Chikovsky"),
        ("root", "Chikovsky"),
        ("apart", "Chikovsky", "Tchaikovsky"),
        ("join", "Zhukovsky", "Chikovsky"),
    ],
)
def test_the_users_decisions_come_first(heard, answer, decision):
    file = answer("Chikovsky -> Tchaikovsky {Chikovsky}\n")
    run("decide", *decision)
    assert namenorm.normalize(heard, answers=file) == []
    assert "Tchaikovsky: Chikovsky" not in run("names", heard, "--answers", file).out


def test_the_users_list_comes_first(heard, answer):
    file = answer("Chikovsky -> Tchaikovsky {Chikovsky}\n")
    assert namenorm.normalize(heard, answers=file, names=["Chikovsky"]) == []
    assert {
        one.after for one in namenorm.normalize(heard, answers=file, names={"Chaikovsky": ["Chikovsky"]})
    } == {"Chaikovsky"}


def test_a_listed_name_takes_the_place_of_an_answers_spelling_of_it(heard, answer):
    file = answer("Chikovsky -> Chaikovsky {Chikovsky}\n")
    assert pairs(namenorm.normalize(heard, answers=file, names=["Tchaikovsky"])) == MENDED


def test_an_index_in_either_engine_asks_and_corrects_as_its_files_do(heard, questions, answer, new_index):
    namenorm.index(heard, where := new_index())
    assert asked("--index", where) == questions
    file = answer("Chikovsky -> Tchaikovsky {Chikovsky}\n")
    assert pairs(namenorm.normalize(index=where, answers=file)) == MENDED
    with namenorm.Index(where, answers=answer("Qaddafi -> Kadhafy {Qaddafi}")) as index:
        assert [mention.text for mention in index.search("Kadhafy", min_score=0.9)] == ["Qaddafi"]


PIECES = st.sampled_from(
    [
        *[
            "Chikovsky",
            "Tchaikovsky",
            "never",
            "Never",
            "came",
            "not",
            "->",
            "|",
            "?",
            "'s",
            ".",
            "[",
            "]",
            '"',
            "{",
            "}",
            "OK:",
            "ü",
            "卡",
            "\x1b",
        ],
        "\n",
    ]
)


@settings(max_examples=30)
@given(st.lists(PIECES, max_size=3), st.lists(PIECES, max_size=4))
def test_no_reply_changes_more_than_the_marked_words(write, heard_words, right_words):
    talk = write("talk.txt", "She wrote that Chikovsky never came. It is not true.\n")
    code = code_of("chikovsky", Scope.ARCHIVE.value)
    reply = f"{' '.join(['Chikovsky', *heard_words])} -> {' '.join(['Tchaikovsky', *right_words])} {code}\n"
    assert {one.before for one in namenorm.normalize(talk, answers=write("a.txt", reply))} <= {"Chikovsky"}


def test_the_directory_shows_an_answer_as_a_models(heard, answer):
    file = answer("Qaddafi -> Kadhafy {Qaddafi}\n")
    entries = run("names", heard, "--answers", file, "--doubtful", "--format", "jsonl").records
    entry = next(one for one in entries if one["name"] == "Kadhafy")
    assert entry["source"] == "a model's answer in answers.txt, line 1" and not entry["is_yours"]
    assert [one["text"] for one in entry["spellings"]] == ["Qaddafi"]


def test_a_model_that_takes_every_guess_changes_nothing(data, write):
    """The checks among the questions give it away."""
    heard = data / "archives" / "dev" / "news" / "heard"
    guessed = [(one, one.line.partition(" {")[2].rstrip("}").split("; ")[0]) for one in asked(heard)]
    file = write(
        "answers.txt", "".join(f"{one.marked} -> {guess} {one.code}\n" for one, guess in guessed if guess)
    )
    outcome = run("normalize", heard, "--answers", file, "--dry-run")
    assert "ask a stronger model" in outcome.err and "\n0 changes" in outcome.err


def test_a_model_that_misspells_known_names_changes_nothing(write):
    places = "Berlin Madrid Lisbon Dublin Sydney Toronto Boston Denver Munich Geneva Vienna Moscow"
    talk = write("talk.txt", " ".join(f"We flew to {place}." for place in places.split()))
    lines = [
        f"{one} -> {one}{one[-1]} {code_of(one.lower(), Scope.ARCHIVE.value)}\n" for one in places.split()
    ]
    assert len(namenorm.normalize(talk, answers=write("a.txt", lines[0]))) == 1
    assert namenorm.normalize(talk, answers=write("a.txt", "".join(lines))) == []


def test_a_file_that_cannot_hold_answers_is_refused(heard, write):
    for content, told in ((b"\x89PNG\0\0\0\1", "plain text"), ("namenorm answers, version 2\n", "upgrade")):
        assert run("normalize", heard, "--answers", write("a.txt", content), "--dry-run").is_refusal(
            "a.txt", told
        )
