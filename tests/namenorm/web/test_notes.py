from playwright.sync_api import expect

from tests.namenorm.notes.documents import HEARD, LINE, NAME, SPEECH
from tests.namenorm.web.browsing import MARKUP, serving


def test_the_page_lists_and_corrects_noted_names_with_their_source(page, write):
    notes = write(f"notes/{MARKUP}.txt", LINE)
    with serving(write("talk.txt", SPEECH), "--notes", notes.parent) as site:
        page.goto(site)
        expect(page.get_by_role("row").filter(has_text=NAME)).to_contain_text(f"{MARKUP}.txt, line 1")
        page.get_by_role("link", name="Copies").click()
        change = page.locator(".change").filter(has_text=HEARD.split()[1])
        expect(change).to_contain_text(f"spelling from {MARKUP}.txt, line 1", timeout=30_000)
