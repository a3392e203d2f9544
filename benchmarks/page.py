"""How long a person waits for the page on the podcast, in a real browser: for names, and in the review."""

import itertools
import json
import statistics
import tempfile
import time
from pathlib import Path
from urllib.request import urlopen

from playwright.sync_api import sync_playwright

import namenorm
from benchmarks.common import parser, print_header, print_row, timed
from tests.namenorm.web.browsing import chromium, serving

REVIEWED, READING_TIME = 50, 0.5
KEYS = "ssdsr"
PAINTED = """async (selector) => {
    while (!document.querySelector(selector)) await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    return performance.now() / 1000;
}"""
WATCH_THE_REVIEW = """() => {
    window.waits = [];
    let pressed;
    addEventListener("keydown", (event) => (pressed = event.timeStamp));
    const note = () => requestAnimationFrame(() => waits.push((performance.now() - pressed) / 1000));
    new MutationObserver(note).observe(document.getElementById("content"), { childList: true });
}"""


def first_screen(browser, address, selector):
    """The seconds from asking for an address to its first painting, with nothing in the browser's cache."""
    with browser.new_context() as context:
        page = context.new_page()
        time.sleep(READING_TIME)  # the tab's own process is starting
        page.goto(address, wait_until="commit")
        seconds = page.evaluate(PAINTED, selector)
        page.wait_for_selector("[aria-busy=true]", state="detached")
        return seconds


def review(browser, site):
    """The seconds from each key to the painting of the next spelling, with its context."""
    page = browser.new_page()
    page.goto(f"{site}review")
    page.wait_for_selector(".question")
    page.evaluate(WATCH_THE_REVIEW)
    for number, key in zip(range(1, REVIEWED + 1), itertools.cycle(KEYS)):
        time.sleep(READING_TIME)
        page.keyboard.press(key)
        page.wait_for_function("(number) => waits.length === number", arg=number)
    return page.evaluate("waits")


def answer(address):
    with urlopen(address) as reply:
        return json.load(reply)


def main():
    episodes = parser(__doc__).parse_args().data / "podcast" / "episodes"
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        namenorm.index(episodes, index := Path(scratch, "index"))
        browser = playwright.chromium.launch(executable_path=chromium())
        with serving("--index", index) as site:
            print_header("Wait", "Seconds")
            directory, warming = timed(lambda: answer(f"{site}api/names"))
            print_row("The directory, when the server has just started", f"{warming:.2f}")
            print_row("The directory", f"{first_screen(browser, site, 'tbody a'):.2f}")
            for name in (name["name"] for name in directory["names"] if name["mentions"] > 1000):
                seconds = first_screen(browser, f"{site}?q={name}", ".mention")
                total = answer(f"{site}api/search?q={name}")["total"]
                print_row(f"{name}, with {total:,} mentions", f"{seconds:.2f}")
            typed = directory["names"][0]["name"].lower()
            seconds = first_screen(browser, f"{site}?q={typed}", ".mention")
            print_row(f"Typed as {typed}, for which no search was prepared", f"{seconds:.2f}")
            waits = review(browser, site)
            print_row(
                f"After each of {len(waits)} keys in the review: the median",
                f"{statistics.median(waits):.2f}",
            )
            print_row("The longest of those", f"{max(waits):.2f}")
            preview, seconds = timed(lambda: answer(f"{site}api/copies"))
            print_row(f"The copies, with {preview['changes']:,} changes", f"{seconds:.0f}")


if __name__ == "__main__":
    main()
