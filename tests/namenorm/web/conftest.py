import json
import wave

import pytest
from playwright.sync_api import sync_playwright

import namenorm
from tests.conftest import skip_or_fail, srt
from tests.namenorm.web.browsing import MARKUP, chromium, serving

REBINDING = ["--host-resolver-rules=MAP elsewhere.test 127.0.0.1", "--no-proxy-server"]
"""As when another site points its own name at this machine."""


@pytest.fixture(scope="package")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive")
    said = [
        "ANCHOR: Good evening 😀 to you.",
        "ANCHOR: Today Gaddafi spoke.",
        "GUEST: So Colonel Qaddafi 😀 said.",
    ]
    (folder / "news.srt").write_text(srt(*said), "utf-8")
    (folder / "many.txt").write_text("And so Nehru spoke. " * 60 + "قال مبارك ذلك", "utf-8")
    (folder / f"{MARKUP}.jsonl").write_text(
        json.dumps({"text": f"Then Gadhafi saw {MARKUP}", "speaker": MARKUP})
    )
    for name in ("news.wav", "private.wav"):
        with wave.open(str(folder / name), "wb") as sound:
            sound.setparams((1, 2, 8000, 0, "NONE", ""))
            sound.writeframes(bytes(2 * 8000 * 30))
    (folder / "talks").mkdir()
    for number in range(1, 13):
        lines = ["HOST: We asked Khrushchev about Berlin."] * number + ["GUEST: And Mr Kruschev said no."] * (
            number % 4 == 0
        )
        (folder / "talks" / f"talk {number}.srt").write_text(srt(*lines))
    (folder / "many.mp3").symlink_to(folder / "news.srt")
    namenorm.index(folder, folder / "index")
    return folder


@pytest.fixture(scope="package")
def running(archive):
    with serving("--index", archive / "index") as address:
        yield address


@pytest.fixture
def site(running, archive):
    (archive / "index" / "decisions.txt").unlink(missing_ok=True)
    return running


@pytest.fixture(scope="package")
def browser():
    if not chromium():
        skip_or_fail("no browser: install Chromium to test the page")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium(), args=REBINDING)


@pytest.fixture
def page(browser):
    faults, asked = [], []
    with browser.new_context() as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: asked.append(request.url))
        yield page
    assert not faults
    assert all(
        url.startswith(("http://127.0.0.", "http://localhost:", "http://elsewhere.test:", "data:"))
        for url in asked
    )
