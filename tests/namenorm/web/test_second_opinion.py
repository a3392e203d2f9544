"""The second opinion, from the page and its API."""

import pytest
from playwright.sync_api import expect

from tests.conftest import MIRACLES
from tests.namenorm.web.browsing import ask, downloaded, serving, unzipped


@pytest.fixture
def miracles(language_model, write, tmp_path):
    for name, text in MIRACLES.items():
        write(f"talks/{name}.txt", text)
    with serving(tmp_path / "talks") as address:
        yield address


def test_a_switch_asks_for_it_in_a_search_and_in_the_copies(page, miracles):
    page.goto(f"{miracles}?q=Merkel")
    expect(page.locator(".recording h2")).to_have_count(2)
    page.get_by_label("Second opinion").check()
    expect(page.locator(".recording h2")).to_have_text(["talks"], timeout=30_000)
    page.reload()
    expect(page.get_by_label("Second opinion")).to_be_checked()
    assert downloaded(page, "Download CSV").read_text("utf-8-sig").count("\n") == 2
    page.get_by_role("button", name="Why?").click()
    expect(page.locator(".why")).to_contain_text("second opinion")

    page.get_by_role("button", name="Confirm").click()
    expect(page.get_by_role("button", name="Change")).to_be_visible()
    page.get_by_role("link", name="Copies").click()
    expect(page.get_by_role("heading", name="0 changes")).to_be_visible(timeout=30_000)
    page.get_by_label("Second opinion").check()
    expect(page.get_by_role("heading", name="1 change in 1 file")).to_be_visible(timeout=30_000)
    copies = unzipped(downloaded(page, "Download 2 copies").read_bytes())
    assert b"Angela Merkel" in copies["talks.txt"] and b"a miracle" in copies["crash.txt"]


def test_another_language_gets_a_notice(page, language_model, write):
    with serving(
        write("talk.txt", "Le président a dit que Angela miracle est à Paris avec les autres.")
    ) as site:
        assert ask(site, "/api/search?q=Merkel")[1]["warnings"] == []
        page.goto(f"{site}?q=Merkel&second_opinion=1")
        expect(page.locator(".warning")).to_contain_text("knows only English", timeout=30_000)


def test_if_the_model_cannot_be_had_the_page_says_why_and_can_do_without(page, write, monkeypatch, tmp_path):
    monkeypatch.setenv("HF_HOME", str(tmp_path / "empty"))
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    with serving(write("talk.txt", MIRACLES["talks"])) as site:
        page.goto(f"{site}?q=Merkel&second_opinion=1")
        expect(page.locator(".notice")).to_contain_text("cannot download", timeout=30_000)
        page.get_by_label("Second opinion").uncheck()
        expect(page.locator(".recording h2")).to_have_text(["talk"])
