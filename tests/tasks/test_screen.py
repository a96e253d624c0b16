"""The report and its live preview in Chromium, on a phone and on a laptop."""

import threading
from contextlib import contextmanager

import pytest

import reportgen
from reportgen.document.html.page import to_html
from reportgen.errors import Problem, UserError
from reportgen.runtime.cache import Cache
from reportgen.tasks.preview import Preview
from tests.support import ADVICE, INDEX, document, write_small_stock
from tests.tasks.test_serve import BROWSER

pytestmark = pytest.mark.skipif(not BROWSER, reason="needs Chromium, Chrome or Edge")
PHONE = {"width": 390, "height": 800}
LAPTOP = {"width": 1280, "height": 800}
OVERFLOWING = "[...document.querySelectorAll('.scroll')].filter(box => box.scrollWidth > box.clientWidth + 1)"


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    """The pages without their figures, which are slow to draw."""
    folder = write_small_stock(tmp_path_factory.mktemp("screen") / "small", extra=INDEX + ADVICE)
    results = reportgen.assess(folder, quick=True)
    return {language: to_html(document(folder, language, results), folder, Cache()) for language in ("ja", "en")}


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER)


@pytest.mark.parametrize("language", ["ja", "en"])
def test_tables_and_contents(browser, reports, language, tmp_path):
    from playwright.sync_api import expect

    (tmp_path / "page.html").write_text(reports[language], encoding="utf-8")
    page = browser.new_page(viewport=LAPTOP)
    page.goto((tmp_path / "page.html").as_uri())
    assert page.evaluate(f"{OVERFLOWING}.length") == 0
    listed = page.evaluate("[...document.querySelectorAll('.exhibits li a')].map(link => link.hash.slice(1))")
    exhibits = page.evaluate("[...document.querySelectorAll('figure, .table[id]:has(.caption)')].map(one => one.id)")
    assert listed and sorted(listed) == sorted(exhibits)

    page.set_viewport_size(PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    scrolled = page.evaluate(f"""{OVERFLOWING}.filter(box => !box.querySelector('.again')).map(box => {{
        box.scrollLeft = 1000;
        const offset = cell => Math.abs(cell.getBoundingClientRect().left - box.getBoundingClientRect().left);
        return Math.max(offset(box.querySelector('th')), offset(box.querySelector('td')));
    }})""")
    assert scrolled and max(scrolled) < 2
    page.wait_for_function("""() => [...document.querySelectorAll('.scroll')].every(box =>
        (getComputedStyle(box, '::before').visibility == 'visible') == (box.scrollWidth > box.clientWidth))""")

    page.evaluate("scrollTo(0, 9000)")
    expect(page.locator(".to-contents")).to_be_in_viewport()
    page.click(".to-contents")
    page.locator(".exhibits li a").last.click()
    expect(page.locator(f"#{listed[-1]} .caption").first).to_be_in_viewport()


@contextmanager
def serving(port=0):
    with Preview(port) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def test_the_preview_says_when_it_is_out_of_date_and_survives_a_restart(browser, reports):
    from playwright.sync_api import expect

    page = browser.new_page(viewport=PHONE)
    status = page.get_by_role("status")

    def fail():
        expect(status).to_contain_text("out of date: the report is being built again")
        raise UserError(Problem("A wrong key."))

    with serving() as server:
        port = server.server_port
        page.goto(f"http://127.0.0.1:{port}/assessment.en.html")
        expect(status).to_have_text("The report is being built.")
        server.rebuild(lambda: ({"assessment.en.html": reports["en"].encode()}, []))
        expect(page.locator("main")).to_be_visible()
        expect(status).to_have_count(0)

        server.rebuild(fail)
        expect(status).to_contain_text("out of date: it shows the last build before the error")
        page.locator("nav .level1 a").nth(2).click()
        bar = page.locator("#preview").bounding_box()
        assert page.locator(":target").bounding_box()["y"] >= bar["y"] + bar["height"]
    expect(status).to_contain_text("out of date: the preview has stopped")

    with serving(port) as server:
        files = {"digest.ja.html": b"<body>", "assessment.ja.html": reports["ja"].encode()}
        for _ in range(2):  # as many builds as the last server made
            server.rebuild(lambda: (files, []))
        expect(page.locator("html")).to_have_attribute("lang", "ja")
        assert "/assessment.ja.html#" in page.url
        expect(status).to_have_count(0)
