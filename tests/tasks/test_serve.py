import http.client
import re
import shutil
import subprocess
import sys
import threading

import pytest

from reportgen import pipeline
from reportgen.tasks.serve import serve
from tests.support import append, edit

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "msedge"))), None)


@pytest.fixture
def port(small):
    arguments = [sys.executable, "-m", "reportgen", "serve", str(small), "--port", "0", "--lang", "en"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        (watchdog := threading.Timer(180, process.kill)).start()  # so that a server that never answers fails the test
        yield int(re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())[1])
        watchdog.cancel()
        process.terminate()


def test_only_the_build_is_served(port):
    def status(path, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", port)
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status

    assert [status(path) for path in ("/", "/results.json", "/figures/en/catch.svg")] == [200] * 3
    assert [status(path) for path in ("/stock.toml", "/data/caa.csv", "/../stock.toml")] == [404] * 3
    assert status("/", Host="elsewhere.invalid") == 403


@pytest.mark.skipif(not BROWSER, reason="needs Chromium, Chrome or Edge")
def test_the_page_reloads_on_save_and_shows_errors(small, port):
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=90_000)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=BROWSER).new_page()
        page.goto(f"http://127.0.0.1:{port}/")
        expect(page.locator("h1")).to_contain_text("Simulated fish")
        append(small / "text/en/ecology.md", "It lives on sand.")
        expect(page.locator("main")).to_contain_text("It lives on sand.")
        edit(small / "stock.toml", '"vpa"', '"<b>vpa"')
        expect(page.get_by_role("alert")).to_contain_text('"<b>vpa" is not a kind of model')
        expect(page.locator("main")).to_contain_text("It lives on sand.")
        edit(small / "stock.toml", '"<b>vpa"', '"vpa"')
        expect(page.get_by_role("alert")).to_have_count(0)


def test_data_outside_are_watched_and_no_error_ends_the_preview(small, monkeypatch):
    outside = shutil.move(small / "data/maa.csv", small.parent / "maa.csv")
    edit(small / "stock.toml", "data/maa.csv", "../maa.csv")
    monkeypatch.setattr(pipeline, "preview", lambda *_, **__: 1 / 0)
    errors = []

    def on_build(url, snapshot):
        errors.append(snapshot.errors[0].message)
        if len(errors) == 2:
            raise KeyboardInterrupt
        edit(outside, "1.0", "100")

    with pytest.raises(KeyboardInterrupt):
        serve(small, port=0, allow_outside=True, on_build=on_build)
    assert "ZeroDivisionError" in errors[0] and errors[1] == "100 is above 1."
