"""Where WeasyPrint lacks Pango."""

import shlex
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

import reportgen
from reportgen.document import pdf
from reportgen.document.pdf import browser
from reportgen.document.pdf.browser import NotPrinted, find_browser
from tests.layout import opened, page_texts
from tests.support import append, command, edit, write_small_stock

STAND_IN = Path(__file__).with_name("stand_in_browser.py")


@pytest.fixture(autouse=True)
def _no_pango(monkeypatch):
    monkeypatch.setattr(pdf, "_weasyprint", lambda: None)


@pytest.mark.skipif(not find_browser(), reason="needs Edge or Chrome")
def test_a_browser_prints_the_pdf(small, tmp_path):
    built = reportgen.build(small, tmp_path / "資源 評価", languages="ja", quick=True)
    path = built.folder / "assessment.ja.pdf"
    printed = opened(path.read_bytes())
    assert "Skia" in str(printed.docinfo.Producer) and "/StructTreeRoot" in printed.Root and printed.open_outline().root
    assert round(printed.pages[0].mediabox[2]) == 595 and "模擬魚" in page_texts(path.read_bytes())[0]
    assert reportgen.read_results(str(path)).to_json() == built.results.to_json()


class Office:
    """A machine whose only browsers are stand-ins."""

    def __init__(self, folder, monkeypatch):
        self.folder = folder
        self.log = folder / "started.txt"
        self.monkeypatch = monkeypatch
        folder.mkdir()
        self.log.touch()
        for variable in ("REPORTGEN_BROWSER", "PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA"):
            monkeypatch.delenv(variable, raising=False)
        monkeypatch.setattr(browser, "ON_MAC", ())
        self.install()

    def program(self, behaviour):
        words = [sys.executable, str(STAND_IN), behaviour, str(self.log)]
        if sys.platform == "win32":
            path = self.folder / f"{behaviour}.cmd"
            path.write_text("@" + " ".join(f'"{word}"' for word in words) + " %*\n")
        else:
            path = self.folder / behaviour
            path.write_text(f'#!/bin/sh\nexec {shlex.join(words)} "$@"\n')
            path.chmod(0o755)
        return str(path)

    def install(self, *behaviours, patience=browser.PATIENCE_SECONDS):
        self.monkeypatch.setattr(browser, "COMMANDS", [self.program(behaviour) for behaviour in behaviours])
        self.monkeypatch.setattr(browser, "PATIENCE_SECONDS", patience)

    def started(self):
        return [line.split()[0] for line in self.log.read_text().splitlines()]

    def still_running(self):
        running = []
        for line in self.log.read_text().splitlines():
            try:
                if str(self.log) in psutil.Process(int(line.split()[1])).cmdline():
                    running.append(line)
            except psutil.Error:
                continue
        return running


@pytest.fixture
def office(tmp_path, monkeypatch):
    office = Office(tmp_path / "office", monkeypatch)
    yield office
    assert not office.still_running()


def page_count(content):
    return len(page_texts(content))


@pytest.mark.parametrize("behaviour", ["prints", "prints_and_stays", "prints_and_fails", "hands_over"])
def test_the_pdf_is_taken_once_it_is_whole_and_the_browser_is_ended(office, behaviour):
    office.install(behaviour)
    assert page_count(pdf.to_pdf("", {})) == 1


@pytest.mark.parametrize("behaviour", ["prints_slowly", "thinks_first"])
def test_a_browser_that_makes_progress_is_waited_for(office, behaviour, monkeypatch):
    monkeypatch.setattr(browser, "WORKING_SECONDS", 0.02)
    office.install(behaviour, patience=3)
    assert page_count(pdf.to_pdf("", {})) == 1


@pytest.mark.parametrize(
    ("behaviour", "said"),
    [
        ("hangs", "wrote nothing"),
        ("writes_nothing", "wrote nothing"),
        ("writes_half", "only part"),
        ("writes_rubbish", "only part"),
        ("fails", "stopped with an error"),
    ],
)
def test_a_browser_that_gives_no_pdf_is_ended_and_policy_is_named(office, behaviour, said):
    office.install(behaviour, patience=2)
    with pytest.raises(NotPrinted, match=f"(?s)company policy.*{behaviour}.*{said}"):
        pdf.to_pdf("", {})


def test_a_browser_that_is_busy_for_ever_is_ended(office, monkeypatch):
    monkeypatch.setattr(browser, "LONGEST_SECONDS", 1)
    office.install("spins")
    with pytest.raises(NotPrinted, match="had not finished"):
        pdf.to_pdf("", {})


def test_the_next_browser_is_tried_and_then_goes_first(office):
    office.install("writes_half", "fails", "prints", patience=9)
    assert page_count(pdf.to_pdf("", {})) == page_count(pdf.to_pdf("", {})) == 1
    assert office.started() == ["writes_half", "fails", "prints", "prints"]


@pytest.mark.parametrize("count", [1, 2, 4])
def test_the_browsers_together_get_less_than_30_seconds_without_progress(monkeypatch, count):
    waits = []

    def wait_in_vain(_browser, _html, patience):
        waits.append(patience)
        raise browser._BrowserFailed

    monkeypatch.setattr(browser, "_print", wait_in_vain)
    monkeypatch.setattr(browser, "time", SimpleNamespace(monotonic=lambda: sum(waits)))
    with pytest.raises(NotPrinted):
        browser.print_with_any(["edge"] * count, "", {})
    assert len(waits) == count and sum(waits) < 30


def test_the_users_own_window_of_the_browser_is_left_open(office, tmp_path):
    with subprocess.Popen([sys.executable, STAND_IN, "helper", tmp_path / "own.txt"]) as window:
        try:
            office.install("prints_and_stays")
            pdf.to_pdf("", {})
            assert window.poll() is None
        finally:
            window.kill()


def test_a_mistyped_browser_is_named_as_the_cause(monkeypatch):
    monkeypatch.setenv("REPORTGEN_BROWSER", "msegde")
    with pytest.raises(reportgen.UserError, match='REPORTGEN_BROWSER names "msegde"'):
        pdf.to_pdf("", {})


def test_without_any_printer_the_other_formats_are_written(office, small, tmp_path):
    with pytest.raises(reportgen.BuiltWithoutPdf, match="Install Microsoft Edge or Google Chrome") as raised:
        reportgen.build(small, tmp_path / "out", languages="en", formats="pdf,docx,xlsx", quick=True)
    written = {path.name for path in raised.value.built.folder.glob("[!.]*.*")}
    assert written == {"assessment.en.html", "assessment.en.docx", "assessment.en.xlsx", "results.json"}
    assert "outdated" not in str(raised.value)


def test_a_failure_is_met_once_in_a_build_and_is_not_remembered_by_the_next(office, small, tmp_path):
    office.install("fails")
    with pytest.raises(reportgen.BuiltWithoutPdf):
        reportgen.build(small, tmp_path / "out", quick=True)
    assert office.started() == ["fails"]
    office.install("prints")
    assert {"assessment.ja.pdf", "assessment.en.pdf"} <= set(reportgen.build(small, tmp_path / "out", quick=True).files)


def test_the_command_fails_names_the_old_pdf_and_still_says_what_it_kept(
    office, small, tmp_path, monkeypatch, two_cores
):
    out = tmp_path / "out"
    monkeypatch.setenv("REPORTGEN_BROWSER", office.program("prints"))
    assert command("build", small, "--quick", "--out", out).returncode == 0
    append(small / "text/en/ecology.md", "A new sentence.")
    append(out / "assessment.en.html", "my note")
    monkeypatch.setenv("REPORTGEN_BROWSER", office.program("fails"))
    done = command("build", small, "--quick", "--out", out)
    assert done.returncode == 2 and "company policy" in done.stderr and "Traceback" not in done.stderr
    assert "assessment.en.pdf: This PDF is outdated" in done.stderr and "assessment.en.edited-1.html" in done.stderr
    assert "A new sentence." in (out / "assessment.en.html").read_text(encoding="utf-8")


def test_a_comparison_is_written_without_its_pdf(office, small, tmp_path):
    comparison = reportgen.diff(small, small)
    office.install("prints")
    reportgen.write_comparison(comparison, tmp_path / "out", languages="en", formats="pdf")
    office.install("fails")
    with pytest.raises(reportgen.UserError, match=r"(?s)policy.*comparison\.en\.pdf: This PDF is outdated"):
        reportgen.write_comparison(comparison, tmp_path / "out", languages="en", formats="pdf")
    assert (tmp_path / "out/comparison.en.html").exists()


def test_each_of_many_stocks_is_written_without_its_pdf(office, small, tmp_path):
    other = write_small_stock(tmp_path / "other", years=12)
    edit(other / "stock.toml", '"small"', '"other"')
    for outcome in reportgen.build_many([small, other], tmp_path / "out", languages="en", quick=True):
        assert outcome.built is None and "No PDF was made" in outcome.errors[0].message
        assert (outcome.without_pdf.folder / "assessment.en.html").exists()
