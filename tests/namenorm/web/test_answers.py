from playwright.sync_api import expect

from tests.namenorm.asking.conftest import SPEECH, asked, code_for
from tests.namenorm.web.browsing import serving


def test_an_answer_is_reviewed_and_corrected_as_a_models(page, write):
    talk = write("talk.txt", SPEECH["sport"])
    answers = write("answers.txt", f"Qaddafi -> Kadhafy {code_for('Qaddafi', asked(talk))}\n")
    with serving(talk, "--answers", answers) as site:
        page.goto(f"{site}review?spelling=Qaddafi")
        expect(page.locator(".question")).to_contain_text("from a model's answer in answers.txt, line 1")
        page.get_by_role("link", name="Copies", exact=True).click()
        expect(page.locator(".change").filter(has_text="Qaddafi")).to_contain_text("Kadhafy", timeout=30_000)
