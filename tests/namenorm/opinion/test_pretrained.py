"""Getting the language model: from the hub's cache, from a folder, or not at all."""

import os
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from namenorm.opinion.reader import reader_in
from tests.conftest import MIRACLES, Outcome, run


@pytest.fixture
def talk(write):
    return write("talk.txt", MIRACLES["talks"])


@pytest.fixture
def folder(language_model, tmp_path):
    (own := tmp_path / "model").mkdir()
    for path in language_model:
        (own / path.name).symlink_to(path)
    return own


@pytest.fixture
def hub():
    """Runs a command against a hub that refuses everything, and notes the requests."""

    class Refusing(BaseHTTPRequestHandler):
        def do_HEAD(self):
            command.requests.append(self.path)
            self.send_error(403)

        do_GET = do_POST = do_HEAD  # noqa: N815

        def log_message(self, *arguments):
            pass

    def command(*arguments, **variables):
        address = {"HF_ENDPOINT": f"http://127.0.0.1:{server.server_port}", "no_proxy": "127.0.0.1"}
        outcome = subprocess.run(
            [sys.executable, "-m", "namenorm", *arguments],
            env=os.environ | address | variables,
            capture_output=True,
            text=True,
        )
        return Outcome(outcome.returncode, outcome.stdout, outcome.stderr)

    command.requests = []
    with HTTPServer(("127.0.0.1", 0), Refusing) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield command
        server.shutdown()


def test_a_model_that_is_here_needs_no_network(hub, folder, talk, tmp_path):
    cached = hub("search", "Merkel", talk, "--second-opinion")
    own = hub("search", "Merkel", talk, "--second-opinion-model", folder, HF_HOME=tmp_path / "empty")
    assert cached == own == run("search", "Merkel", talk, "--second-opinion") != run("search", "Merkel", talk)
    assert hub.requests == []


@pytest.mark.parametrize("offline", ["0", "1"])
def test_with_no_hub_the_error_tells_how_to_bring_the_model(hub, talk, tmp_path, offline):
    outcome = hub("search", "Merkel", talk, "--second-opinion", HF_HOME=tmp_path, HF_HUB_OFFLINE=offline)
    assert outcome.is_refusal("cannot download", "hf download", "--second-opinion-model")
    assert bool(hub.requests) == (offline == "0")
    assert not any("Merkel" in request or "miracle" in request for request in hub.requests)


def test_a_cache_that_cannot_be_written_is_named(language_model, talk):
    command = [sys.executable, "-m", "namenorm", "search", "Merkel", talk, "--second-opinion"]
    outcome = subprocess.run(command, env=os.environ | {"HF_HOME": talk}, capture_output=True, text=True)
    assert Outcome(outcome.returncode, outcome.stdout, outcome.stderr).is_refusal(talk, "set HF_HOME")


@pytest.mark.parametrize("missing", ["tokenizers", "huggingface_hub"])
def test_without_the_extra_the_error_names_it(monkeypatch, talk, missing):
    monkeypatch.setitem(sys.modules, missing, None)
    reader_in.cache_clear()
    assert run("search", "Merkel", talk, "--second-opinion").is_refusal("namenorm[context]")
    assert run("search", "Merkel", talk).status == 0


@pytest.mark.parametrize("file", ["config.json", "tokenizer.json", "model.safetensors"])
def test_a_missing_or_different_file_is_named_before_any_work(folder, talk, write, tmp_path, file):
    normalize = ("normalize", talk, "--names", write("names.txt", "Merkel"), "-o", tmp_path / "copies")
    (folder / file).unlink()
    assert run(*normalize, "--second-opinion-model", folder).is_refusal(
        folder / file, "no such", "hf download"
    )
    (folder / file).write_text("{}")
    assert run("serve", talk, "--second-opinion-model", folder).is_refusal(folder / file, "damaged")
    assert not (tmp_path / "copies").exists()
