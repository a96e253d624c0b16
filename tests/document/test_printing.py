"""Where WeasyPrint lacks Pango."""

import io

import pytest
from pypdf import PdfReader

import reportgen
from reportgen.document import pdf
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


def test_without_a_browser_the_html_is_written_and_the_cure_is_named(small, tmp_path, monkeypatch):
    monkeypatch.setenv("REPORTGEN_BROWSER", str(tmp_path / "none"))
    with pytest.raises(reportgen.UserError, match="Install Microsoft Edge or Google Chrome"):
        reportgen.build(small, tmp_path / "out", languages="en", quick=True)
    assert [path.name for path in (tmp_path / "out").glob("assessment.*")] == ["assessment.en.html"]
