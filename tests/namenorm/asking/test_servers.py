import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import product

import pytest

import namenorm
from tests.conftest import DEMO, run
from tests.namenorm.asking.conftest import questions_in

KEY = "sk-not-to-be-seen"


def completion(text, finish="stop"):
    return (
        200,
        {
            "choices": [
                {"index": 0, "finish_reason": finish, "message": {"role": "assistant", "content": text}}
            ]
        },
        {},
    )


def capable(prompt):
    questions = questions_in(prompt)
    wrong = [one for one in questions if one.marked == "Chikovsky"]
    lines = [f"Chikovsky -> Tchaikovsky {one.code}" for one in wrong]
    return completion(
        "\n".join([*lines, "OK: " + " ".join(one.code for one in questions if one not in wrong)])
    )


def failing(status, message="it failed", **headers):
    return lambda prompt: (status, {"error": {"message": message}}, {"Retry-After": "0.01", **headers})


class Mock(BaseHTTPRequestHandler):
    def do_POST(self):
        sent = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        prompt, script = sent["messages"][0]["content"], self.server.script
        self.server.requests.append(
            {**sent, "path": self.path, "headers": self.headers, "time": time.monotonic()}
        )
        status, body, headers = (script.pop(0) if script else capable)(prompt)
        content = body.encode() if isinstance(body, str) else json.dumps(body).encode()
        self.send_response(status)
        for header in {"Content-Type": "application/json", "Content-Length": len(content), **headers}.items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("NAMENORM_LLM_KEY", KEY)
    with ThreadingHTTPServer(("127.0.0.1", 0), Mock) as mock:
        mock.script, mock.requests, mock.url = [], [], f"http://127.0.0.1:{mock.server_port}/v1"
        threading.Thread(target=mock.serve_forever, args=[0.01], daemon=True).start()
        yield mock
        mock.shutdown()


@pytest.fixture
def answers(tmp_path):
    return tmp_path / "answers.txt"


@pytest.fixture
def ask(server, answers):
    return lambda *arguments: run("ask", *arguments, "--url", server.url, "--llm", "mock", "-o", answers)


def prompts(server):
    return [one["messages"][0]["content"] for one in server.requests]


IN_PARTS = (DEMO, "--budget", "7k", "--part-size", "2400")


def test_just_what_a_dry_run_shows_is_sent(ask, server):
    shown = ask(*IN_PARTS, "--dry-run")
    assert ask(*IN_PARTS).status == 0
    parts = [text.partition("\n")[2] for text in shown.out.split("\n===== ")[1:]]
    assert len(parts) > 2 and prompts(server) == parts
    assert f"{sum(len(part.encode()) for part in parts):,} bytes" in shown.err
    assert {(one["path"], one["model"]) for one in server.requests} == {("/v1/chat/completions", "mock")}


def test_the_replies_are_answers(ask, heard, answers):
    assert "1 with a spelling" in ask(heard).err
    assert {change.after for change in namenorm.normalize(heard, answers=answers)} == {"Tchaikovsky"}


def test_an_interrupted_run_resumes_and_nothing_is_paid_for_twice(ask, server):
    server.script = [capable, lambda prompt: completion("I would rather not."), failing(401)]
    assert ask(*IN_PARTS).status == 2
    refused = server.requests.pop()["messages"][0]["content"]
    assert ask(*IN_PARTS).status == 0 and prompts(server)[2] == refused
    codes = [one.code for prompt in prompts(server) for one in questions_in(prompt)]
    assert len(codes) == len(set(codes))
    assert "Nothing is left" in ask(*IN_PARTS).err and sum(
        map(len, map(questions_in, prompts(server)))
    ) == len(codes)


def test_the_rest_of_a_reply_that_was_cut_short_is_asked_again(ask, server, heard, answers):
    def cut(prompt):
        first, second, *_ = questions_in(prompt)
        return completion(f"OK: {first.code}\n{second.code} {second.marked} -> Half", "length")

    server.script = [cut]
    assert "cut short" in ask(heard).err and "Half" not in answers.read_text()
    ask(heard)
    assert questions_in(prompts(server)[1]) == questions_in(prompts(server)[0])[1:]


def test_a_part_with_no_answer_is_sent_again_only_in_another_size(ask, server):
    server.script = [lambda prompt: completion("<think>Let me see", "length")]
    assert "smaller --part-size" in ask(DEMO).err
    assert "Nothing is left" in ask(DEMO).err and len(server.requests) == 1
    assert "2 parts" in ask(DEMO, "--part-size", "2600").err and len(server.requests) == 3


def test_busy_and_failing_servers_are_tried_again_when_they_say(ask, server, heard):
    server.script = [failing(429, **{"Retry-After": "1"}), failing(500), failing(503)]
    assert ask(heard).status == 0 and len(server.requests) == 4
    assert server.requests[1]["time"] - server.requests[0]["time"] >= 1


@pytest.mark.parametrize(
    ("script", "told"),
    [
        ([failing(401, f"the key {KEY} is wrong")], "set NAMENORM_LLM_KEY"),
        ([failing(404, "no such model\x1b[2J")], "check --llm"),
        ([failing(307, Location="/elsewhere")], "moved"),
        ([failing(200, "out of credit")], "out of credit"),
        ([failing(500)] * 7, "try again later"),
        ([lambda prompt: (200, "<html>", {})], "no chat completion"),
        ([lambda prompt: (200, {"choices": []}, {})], "no chat completion"),
    ],
)
def test_a_fault_is_told_without_the_key(ask, server, heard, script, told):
    server.script = list(script)
    outcome = ask(heard)
    assert (
        outcome.status == 2 and told in outcome.err.splitlines()[-1] and len(server.requests) == len(script)
    )
    assert KEY not in outcome.err and "\x1b" not in outcome.err


def test_only_its_own_key_is_sent_and_none_is_stored(ask, server, heard, answers, monkeypatch):
    for variable in ("OPENAI_API_KEY", "OPENAI_ORG_ID", "OPENAI_PROJECT_ID"):
        monkeypatch.setenv(variable, "for-another")
    server.script = [lambda prompt: completion(f"Your key is {KEY}.")]
    assert KEY not in ask(heard).err + answers.read_text()
    monkeypatch.delenv("NAMENORM_LLM_KEY")
    answers.unlink()
    ask(heard)
    assert server.requests[0]["headers"]["Authorization"] == f"Bearer {KEY}"
    assert not any("for-another" in str(one["headers"]) for one in server.requests)


def test_another_file_is_never_written_to(ask, server, heard, answers):
    answers.write_text("My own notes\n")
    assert ask(heard).is_refusal(answers) and answers.read_text() == "My own notes\n" and not server.requests


def test_a_weak_model_on_a_real_server_does_no_harm(llm, answers, monkeypatch):
    url, key = llm
    arguments = (
        "ask",
        DEMO,
        "--budget",
        "5200",
        "--part-size",
        "2600",
        "--url",
        url,
        "--llm",
        "any",
        "-o",
        answers,
    )
    assert "answered 401" in run(*arguments).err
    monkeypatch.setenv("NAMENORM_LLM_KEY", key)
    outcome = run(*arguments)
    assert outcome.status == 0 and answers.read_text().count("# model: any") == 2
    assert {change.after for change in namenorm.normalize(DEMO, answers=answers)} <= {"Tchaikovsky"}


def test_a_part_that_is_too_long_for_a_real_server_has_a_remedy(llm, answers, monkeypatch, write):
    monkeypatch.setenv("NAMENORM_LLM_KEY", llm[1])
    names = (
        "".join(syllables).title()
        for syllables in product(["zor", "quil", "vex", "dra", "ksu", "pfo", "ngi"], repeat=3)
    )
    talk = write("talk.txt", " ".join(f"We met Mr. {name} today." for name in names))
    outcome = run("ask", talk, "--budget", "20k", "--url", llm[0], "--llm", "any", "-o", answers)
    assert outcome.status == 2 and "smaller --part-size" in outcome.err
