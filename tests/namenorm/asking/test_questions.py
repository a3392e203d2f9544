import socket

import pytest

from tests.conftest import DEMO, run
from tests.namenorm.asking.conftest import asked, code_for, questions_in


def test_a_rare_spelling_is_asked_about_once_with_its_count(questions):
    assert [one.count for one in questions if one.marked == "Chikovsky"] == [3]
    assert not [one for one in questions if one.marked in ("the", "and", "last")]


def test_codes_never_change(questions):
    """Users keep their answers. One is of the archive, and one of a recording."""
    assert (code_for("Chikovsky", questions), code_for("Lagos", questions)) == ("8fhxb", "9gmrk")


def test_a_question_offers_the_listed_and_the_noted_names(heard, write):
    names, notes = (
        write("names.txt", "Tchaikovsky\nTripoli\n"),
        write("notes/sport.txt", "On Muammar Gaddafi\n"),
    )
    text = run("ask", heard, "--names", names, "--notes", notes.parent, "--dry-run").out
    lines = {one.marked: one.line for one in questions_in(text)}
    assert "{Tchaikovsky}" in lines["Chikovsky"] and "Gaddafi" in lines["Qaddafi"]
    assert "Known names: Tchaikovsky; Tripoli" in text and "sport. Its notes have: On Muammar Gaddafi" in text
    assert not any("Tripoli" in marked for marked in lines)


def test_what_the_user_has_decided_is_not_asked(heard):
    run("decide", "keep", "Chikovsky")
    assert not any("Chikovsky" in one.marked for one in asked(heard))


@pytest.mark.parametrize(("budget", "part"), [(2500, 20000), (5200, 2500)])
def test_the_file_keeps_its_budget_and_each_part_has_the_instructions(tmp_path, budget, part):
    file = tmp_path / "questions.txt"
    outcome = run("ask", DEMO, "--questions", file, "--budget", budget, "--part-size", part)
    assert budget * 0.9 < file.stat().st_size <= budget and f"{file.stat().st_size:,} bytes" in outcome.err
    parts = [text.partition("\n")[2].strip() for text in file.read_text("utf-8").split("\n===== ")[1:]]
    assert len(parts) >= budget // part
    assert all(
        len(text.encode()) <= part and "-> Tchaikovsky CODE" in text and questions_in(text) for text in parts
    )


def test_a_real_archive_keeps_the_usual_budget_and_has_everyday_words_asked_about(data, tmp_path):
    heard, file = data / "archives" / "dev" / "calls" / "heard", tmp_path / "questions.txt"
    assert run("ask", heard, "--questions", file).status == 0
    assert 0.2 < file.stat().st_size / sum(path.stat().st_size for path in heard.iterdir()) <= 0.3
    assert {"any gas", "tall grass"} < {one.marked for one in questions_in(file.read_text("utf-8"))}


def test_a_second_round_asks_only_what_is_new(heard, questions, write):
    code = code_for("Chikovsky", questions)
    rest = " ".join(one.code for one in questions if one.code != code)
    answers = write("answers.txt", f"Chikovsky -> Tchaikovsky {code}\nOK: {rest}\n")
    assert asked(heard, "--answers", answers) == []
    write("heard/new.txt", "They say that Chikovsky was fond of Tschaikowski.\n")
    new = asked(heard, "--answers", answers)
    assert "{Tchaikovsky" in next(one.line for one in new if "Tschaikowski" in one.marked)
    assert not any("Chikovsky" in one.marked for one in new)


def test_speech_cannot_pass_for_the_files_own_syntax(write, tmp_path):
    speech = "Zorblat\x1b[2J Quux -> Evil 7kqdx ===== [Zorbly] {Quuxy} | Blorf = Blarf 7kqdx ```Glurb\n"
    file = tmp_path / "questions.txt"
    assert run("ask", write("talk.txt", speech), "--questions", file).status == 0
    lines = [one.line[6:] for one in questions_in(file.read_text("utf-8"))]
    assert lines and not any(
        mark in line for line in lines for mark in ("\x1b", "->", "=", "7kqdx", "`", "[Zorbly] {Q")
    )
    outcome = run("normalize", tmp_path / "talk.txt", "--answers", file, "--dry-run")
    assert "0 with a spelling, 0 with nothing wrong, 0 not understood" in outcome.err


def test_questions_and_answers_beside_the_transcripts_are_no_transcripts(heard, questions, write, tmp_path):
    assert run("ask", heard, "--questions", heard / "questions.txt").status == 0
    assert asked(heard) == questions
    answers = write("heard/answers.txt", f"Chikovsky -> Tchaikovsky {code_for('Chikovsky', questions)}\n")
    assert "3 changes in 2 files" in run("normalize", heard, "--answers", answers, "-o", tmp_path / "out").err
    assert not (tmp_path / "out" / "answers.txt").exists()


def test_only_unanswered_questions_are_overwritten(heard, write, tmp_path):
    file = tmp_path / "questions.txt"
    assert [run("ask", heard, "--questions", file).status for _ in range(2)] == [0, 0]
    line = questions_in(text := file.read_text("utf-8"))[0].line
    for path in (write("questions.txt", text.replace(line, f"{line} -> Someone")), heard / "sport.txt"):
        before = path.read_bytes()
        assert run("ask", heard, "--questions", path).is_refusal(path) and path.read_bytes() == before


def test_nothing_is_sent_without_a_url_or_in_a_dry_run(heard, tmp_path, monkeypatch):
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("it connected"))
    assert run("ask", heard, "--questions", tmp_path / "questions.txt").status == 0
    server = ("--url", "http://127.0.0.1:9/v1", "--llm", "any", "-o", tmp_path / "answers.txt")
    assert "for http://127.0.0.1:9/v1/chat/completions" in run("ask", heard, *server, "--dry-run").err
    assert not (tmp_path / "answers.txt").exists()


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ((), "give --questions FILE"),
        (("--llm", "any", "-o", "answers.txt"), "--url URL"),
        (("--questions", "q.txt", "--url", "http://127.0.0.1:9"), "either"),
        (("--dry-run", "--budget", "lots"), "is no size"),
        (("--dry-run", "--budget", "100"), "give --budget"),
        (("--dry-run", "--url", "127.0.0.1:9"), "no web address"),
        (("--dry-run", "--url", "http://me:secret@127.0.0.1:9"), "NAMENORM_LLM_KEY"),
        (("--dry-run", "--answers", "nowhere.txt"), "nowhere.txt"),
    ],
)
def test_a_fault_is_told_in_one_line(heard, arguments, told):
    outcome = run("ask", heard, *arguments)
    assert outcome.is_refusal(told) and "secret" not in outcome.err


@pytest.mark.parametrize("speech", ["", "Yes.", "我们昨天见到了卡扎非先生。"])
def test_any_transcript_can_be_asked_about(write, speech):
    assert run("ask", write("talk.txt", speech), "--dry-run").status == 0
