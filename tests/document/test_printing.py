"""Where WeasyPrint lacks Pango."""

import io
import threading
from pathlib import Path

import pytest
from pypdf import PdfReader

import reportgen
from reportgen.document import pdf
from reportgen.document.pdf import browser
from reportgen.document.pdf.browser import find_browser


@pytest.fixture(autouse=True)
def _no_pango(monkeypatch):
    monkeypatch.setattr(pdf, "_weasyprint", lambda: None)


@pytest.mark.skipif(not find_browser(), reason="needs Edge or Chrome")
def test_a_browser_prints_the_pdf(small, tmp_path):
    built = reportgen.build(small, tmp_path / "資源 評価", languages="ja", quick=True)
    path = built.folder / "assessment.ja.pdf"
    printed = PdfReader(io.BytesIO(path.read_bytes()))
    assert "Skia" in printed.metadata.producer and "/StructTreeRoot" in printed.root_object and printed.outline
    assert round(printed.pages[0].mediabox.width) == 595 and "模擬魚" in printed.pages[0].extract_text()
    assert reportgen.read_results(str(path)).to_json() == built.results.to_json()


def test_without_a_browser_the_cure_is_named_before_any_work(small, tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "find_browser", lambda: None)
    steps = []
    with pytest.raises(reportgen.UserError, match=r"Install Microsoft Edge or Google Chrome.*--format html"):
        reportgen.build(small, tmp_path / "out", languages="en", quick=True, progress=lambda *step: steps.append(step))
    assert not steps and not (tmp_path / "out").exists()


def test_a_mistyped_browser_is_named_as_the_cause(monkeypatch):
    monkeypatch.setenv("REPORTGEN_BROWSER", "msegde")
    with pytest.raises(reportgen.UserError, match='REPORTGEN_BROWSER names "msegde"'):
        pdf.to_pdf("", {})


def test_a_browser_that_exits_before_the_file_is_whole_is_waited_for(monkeypatch):
    def relaunch(command, **_):
        assert {"--do-not-de-elevate", "--edge-skip-compat-layer-relaunch"} <= set(command)
        path = Path(next(flag for flag in command if flag.startswith("--print-to-pdf=")).partition("=")[2])
        path.write_bytes(b"%PDF half")
        threading.Timer(0.3, path.write_bytes, [b"%PDF whole %%EOF\n"]).start()

    monkeypatch.setattr(browser.subprocess, "run", relaunch)
    monkeypatch.setattr(browser, "_packed", lambda content, _: content)
    assert b"whole" in browser.print_with("edge", "", {})
