"""The real server, asked by a real browser and by plain HTTP."""

import csv
import http.client
import json
import os
import re
import shutil
import subprocess
import sys
import wave
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from urllib.parse import urlencode, urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

import namenorm
from tests.conftest import run, skip_or_fail, srt

MARKUP = "<img src=x onerror=\"document.title='taken'\">"
REBINDING = ["--host-resolver-rules=MAP elsewhere.test 127.0.0.1", "--no-proxy-server"]
"""As when another site points its own name at this machine."""


@contextmanager
def serving(*arguments):
    command = [sys.executable, "-m", "namenorm", "serve", "--port", "0", *arguments]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            yield next(found[1] for line in server.stderr if (found := re.match(r"Serving at (\S+)", line)))
        finally:
            server.kill()


def ask(address, path, body=None, **headers):
    """The status, and the reply as JSON if it is."""
    with closing(http.client.HTTPConnection(urlsplit(address).netloc)) as connection:
        headers = {"Content-Type": "application/json"} | {
            name.replace("_", "-"): value for name, value in headers.items()
        }
        connection.request("GET" if body is None else "POST", path, body and json.dumps(body), headers)
        reply = connection.getresponse()
        return reply.status, json.load(reply) if "json" in reply.headers["Content-Type"] else reply.read()


@pytest.fixture(scope="module")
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
    (folder / "many.mp3").symlink_to(folder / "news.srt")
    namenorm.index(folder, folder / "index")
    return folder


@pytest.fixture(scope="module")
def running(archive):
    with serving("--index", archive / "index") as address:
        yield address


@pytest.fixture
def site(running, archive):
    (archive / "index" / "decisions.txt").unlink(missing_ok=True)
    return running


@pytest.fixture(scope="module")
def browser():
    if not (
        chromium := next(
            filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
        )
    ):
        skip_or_fail("no browser: install Chromium to test the page")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=REBINDING)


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


def spellings(page):
    return page.locator(".spelling")


def test_a_search_by_keyboard_has_its_own_address(page, site):
    page.goto(site)
    expect(page.get_by_text("Find a name")).to_be_visible()
    page.keyboard.type("Gaddafi\n")
    expect(page.locator("h1")).to_have_text("3 mentions in 2 recordings")
    expect(page.get_by_text("would have missed 2 of them")).to_be_visible()
    expect(page.locator(".mention mark")).to_have_text(["Gaddafi", "Qaddafi", "Gadhafi"])
    expect(page.locator(".track i")).to_have_count(3)
    assert page.url == f"{site}?q=Gaddafi"
    page.get_by_label("Least confidence").press("End")
    expect(page).to_have_url(f"{site}?q=Gaddafi&min_score=0.99")
    expect(spellings(page)).to_have_text(["Gaddafi"])
    page.go_back()
    expect(page.get_by_text("Find a name")).to_be_visible()


def test_why_shows_the_alignment_and_the_evidence(page, site):
    page.goto(f"{site}?q=Gaddafi")
    page.get_by_role("button", name="Why?").nth(1).click()
    expect(page.locator(".alignment .changed")).to_have_text("gq")
    expect(page.locator(".why:visible")).to_contain_text("spelling and sound")


def test_mentions_come_in_pages(page, site):
    page.goto(f"{site}?q=Nehru")
    expect(page.locator(".mention")).to_have_count(50)
    page.get_by_role("button", name="Next").click()
    expect(page.locator(".mention")).to_have_count(10)


def test_a_mention_plays_from_just_before_the_word(page, site):
    page.goto(f"{site}?q=Gaddafi")
    page.locator(".mention").nth(1).press("Enter")
    expect(page.locator("#lines mark")).to_have_text("Qaddafi")
    expect(page.locator("audio")).to_have_js_property("paused", False)
    expect(page.locator("audio")).to_have_js_property("played.length", 1)
    assert 8 <= page.locator("audio").evaluate("audio => audio.played.start(0)") < 10
    page.keyboard.press("Escape")
    expect(page.locator("audio")).to_have_count(0)


def test_a_rejection_outlasts_a_reload_binds_the_command_line_and_can_be_undone(page, site, archive):
    page.goto(f"{site}?q=Gaddafi")
    page.get_by_label("Reject Qaddafi").click()
    expect(spellings(page)).to_have_text(["Gaddafi", "Gadhafi"])
    page.reload()
    expect(page.locator(".rejected s")).to_have_text("Qaddafi")
    assert "«Qaddafi»" not in run("search", "Gaddafi", "--index", archive / "index").out
    page.get_by_label("Accept Qaddafi").click()
    expect(page.locator(".spellings").get_by_text("accepted")).to_be_visible()
    page.get_by_role("button", name="Undo").click()
    expect(page.locator(".rejected s")).to_have_text("Qaddafi")


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("link", name=label).click()
    return download.value.path().read_text("utf-8-sig")


def test_classes_are_reviewed_and_exported(page, site):
    page.goto(f"{site}names")
    page.get_by_label("Make Qaddafi the root").click()
    expect(page.locator(".class h2")).to_have_text("Qaddafi")
    page.get_by_label("Drop Gadhafi").click()
    expect(spellings(page)).to_have_text(["Qaddafi", "Gaddafi"])
    page.get_by_label("Join Qaddafi with").fill("Nehru")
    page.keyboard.press("Enter")
    expect(spellings(page)).to_have_count(3)
    page.get_by_role("button", name="Undo the last").click()
    expect(spellings(page)).to_have_count(2)
    assert downloaded(page, "Synonyms") == "Qaddafi, Gaddafi\n"


def test_a_search_downloads_as_csv(page, site):
    page.goto(f"{site}?q=Nehru")
    assert [row["text"] for row in csv.DictReader(downloaded(page, "CSV").splitlines())] == ["Nehru"] * 60


def test_markup_in_a_transcript_a_file_name_or_a_query_is_shown_as_text(page, site):
    page.goto(f"{site}?q=Gadhafi")
    mention = page.locator(".mention", has_text="onerror")
    expect(mention.locator(".speaker")).to_have_text(MARKUP)
    mention.click()
    expect(page.locator("#reader-title")).to_have_text(MARKUP)
    expect(page.locator("#lines")).to_contain_text(f"saw {MARKUP}")
    assert page.locator("img").count() == 0
    page.goto(f"{site}?{urlencode({'q': '<img src=y>Zebediah'})}")
    expect(page.locator(".notice h2")).to_have_text("No mention of <img src=y>Zebediah")


def test_an_error_says_what_to_do(page, site):
    page.goto(f"{site}?q=%3F")
    expect(page.locator("#content .notice")).to_contain_text("give a name")


@pytest.mark.parametrize("path", ["?q=Gaddafi", "?q=مبارك", "names"])
def test_the_page_fits_a_phone_in_the_dark(page, site, path):
    page.set_viewport_size({"width": 340, "height": 700})
    page.emulate_media(color_scheme="dark")
    page.goto(site + path)
    expect(spellings(page).first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
    expect(page.locator("body")).to_have_css("background-color", "rgb(20, 24, 23)")


def test_another_site_cannot_write(page, site):
    page.route("**/other-site", lambda route: route.fulfill(body="<p>", content_type="text/html"))
    page.goto(f"{site.replace('127.0.0.1', 'localhost')}other-site")
    with page.expect_response("**/api/decisions") as reply:
        page.set_content(
            f"""<form method=post enctype=text/plain action="{site}api/decisions">
            <input name='{{"action": "root", "spellings": ["A"], "x": "' value='"}}'>
            <button>Go</button></form>"""
        )
        page.click("button")
    assert reply.value.status == 403
    decision = {"action": "root", "spellings": ["A"]}
    assert ask(site, "/api/decisions", decision, Origin="http://localhost:1")[0] == 403
    assert ask(site, "/api/decisions", decision, Content_Type="text/plain")[0] == 415
    assert ask(site, "/api/decisions") == (200, {"decisions": []})


def test_a_foreign_host_is_refused(page, site):
    assert page.goto(site.replace("127.0.0.1", "elsewhere.test")).status == 403
    assert ask(site, "/api/decisions", Host="elsewhere.test")[0] == 403


def test_only_the_media_of_indexed_transcripts_is_served(page, site, archive):
    def status(**parameters):
        return page.goto(f"{site}api/media?{urlencode(parameters)}").status

    assert ask(site, f"/api/media?{urlencode({'file': archive / 'news.srt'})}", Range="bytes=0-3") == (
        206,
        b"RIFF",
    )
    assert status(file=archive / "private.wav") == 404
    assert status(file=archive / "private.srt") == 404
    assert status(file=archive / "news.srt", recording="private") == 404
    assert status(file=archive / "many.txt") == 404
    assert ask(site, "/static/../api.py")[0] == 404


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has all of 127/8 on loopback")
def test_any_other_address_needs_a_token(page, archive):
    with serving(archive / "news.srt", "--host", "127.0.0.2") as address:
        bare, token = address.split("?token=")
        assert page.goto(bare).status == 401
        assert ask(bare, "/api/decisions?token=guess")[0] == 401
        assert ask(bare, "/api/decisions", Authorization=f"Bearer {token}")[0] == 200
        page.goto(f"{address}&q=Gaddafi")
        expect(spellings(page)).to_have_count(2)
        assert token not in page.url


def test_eight_clients_get_the_same_answers_as_one(site):
    paths = [
        f"/api/search?q={name}&min_score=0.01&explain=1" for name in ("Gaddafi", "Nehru", "Mubarak", "Kadafi")
    ]
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(lambda path: ask(site, path), paths * 12))
    assert together == [ask(site, path) for path in paths] * 12
    assert all(status == 200 and found["total"] for status, found in together)


def test_decisions_made_together_are_all_kept(site):
    made = [{"action": "join", "spellings": ["Nehru", f"Nero {number:02}"]} for number in range(24)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda decision: ask(site, "/api/decisions", decision), made))
    assert sorted(ask(site, "/api/decisions")[1]["decisions"], key=str) == made


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/api/search", None),
        ("/api/search?q=A&min_score=nan", None),
        ("/api/search?q=A&page=two", None),
        ("/api/export?format=pdf", None),
        ("/api/decisions", ["join"]),
        ("/api/decisions", {"action": "join", "spellings": ["A", 1]}),
        ("/api/decisions", {"action": "join", "spellings": ["A", "B\ud800"]}),
        ("/api/decisions", {"action": "undo"}),
    ],
)
def test_a_bad_request_gets_its_cause_and_remedy(site, path, body):
    status, reply = ask(site, path, body)
    assert status == 400
    assert "; " in reply["error"]


def test_a_port_that_is_taken_is_refused(site, archive):
    assert run("serve", archive, "--port", urlsplit(site).port).is_refusal("cannot listen", "--port")


def test_any_engine_can_be_served(new_index, archive):
    namenorm.index(archive / "news.srt", where := new_index())
    with serving("--index", where) as address:
        ask(address, "/api/decisions", {"action": "apart", "spellings": ["Gaddafi", "Qaddafi"]})
        assert ask(address, "/api/search?q=Gaddafi")[1]["total"] == 1
        assert ask(address, f"/api/media?{urlencode({'file': archive / 'news.srt'})}")[0] == 200


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_a_moved_archive_plays_though_its_names_are_not_utf8(page, archive, write, tmp_path):
    for byte, said in ((b"\xe8", "Then Nehru left."), (b"\xe9", "Then Gaddafi spoke.")):
        talk = write(os.fsdecode(b"old/caf%b & co.srt" % byte), srt(said))
        shutil.copy(archive / "news.wav", talk.with_suffix(".wav"))
    namenorm.index(tmp_path / "old", tmp_path / "old" / "index")
    (tmp_path / "old").rename(tmp_path / "new")
    with serving("--index", tmp_path / "new" / "index") as address:
        page.goto(f"{address}?q=Gaddafi")
        page.locator(".mention").press("Enter")
        expect(page.locator("#lines mark")).to_have_text("Gaddafi")
        expect(page.locator("audio")).to_have_js_property("played.length", 1)
        assert ask(address, "/api/search.csv?q=Gaddafi")[0] == 200


@pytest.mark.parametrize(
    ("header", "status"), [({"Content_Length": str(1 << 40)}, 413), ({"Cookie": "a" * (1 << 18)}, 431)]
)
def test_an_oversized_request_is_refused_before_it_is_read(site, header, status):
    assert ask(site, "/api/decisions", **header)[0] == status
