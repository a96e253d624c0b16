"""Simulated stocks of every size, laid out."""

import re

import pypdfium2
import pytest

import reportgen
from reportgen import rendering
from reportgen.document.pdf import lay_out_pages
from reportgen.document.pdf.browser import find_browser
from reportgen.figures import FIGURES
from reportgen.language.edition import Edition
from tests.layout import HAS_PANGO, by_browser, drawn_with_faults, needs_printer, page_faults, printed_faults
from tests.support import ADVICE, INDEX, simulate, write_small_stock


@pytest.mark.parametrize(("tonnes", "language"), [(10, "en"), (1e4, "ja"), (1e7, "en")])
def test_nothing_overflows_overlaps_or_is_stranded(tmp_path, tonnes, language, monkeypatch):
    faults = []

    def render(draw, _):
        svg, found = drawn_with_faults(draw)
        faults.append(found)
        return svg

    monkeypatch.setattr(rendering, "render", render)
    recruits = 1000 * tonnes / simulate(years=45).biomass.max()
    extra = (
        INDEX + INDEX.replace('"survey"', '"other"\nname = "standardised CPUE of the offshore trawl fishery"') + ADVICE
    )
    folder = write_small_stock(tmp_path / "stock", extra=extra, years=45, recruits=recruits)
    built = reportgen.build(
        folder, tmp_path, languages=language, formats="html", documents=["assessment", "digest"], cache=False
    )
    pages = [tmp_path / f"{name}.{language}.html" for name in ("assessment", "digest")]
    if HAS_PANGO:
        report, digest = (lay_out_pages(page.read_text(encoding="utf-8")).pages for page in pages)
        assert not [*page_faults(report), *page_faults(digest)] and len(digest) <= 2
    if find_browser() and (tonnes > 10 or not HAS_PANGO):
        report, digest = map(by_browser, pages)
        assert not [*printed_faults(report), *printed_faults(digest)] and len(pypdfium2.PdfDocument(digest)) <= 2
    for name, least in (("kobe", 100), ("stock_recruit", 90), ("projection", 150)):
        svg = (tmp_path / f"figures/{language}/{name}.svg").read_text(encoding="utf-8")
        assert float(re.search(r'height="([\d.]+)pt"', svg)[1]) / 72 * 25.4 > least
    assert faults == [[]] * len(FIGURES.available(Edition.of(built.results, language)))


@needs_printer
def test_a_long_table_says_that_it_is_continued_and_latin_words_can_be_searched(tmp_path):
    folder = write_small_stock(tmp_path / "stock", extra=INDEX + ADVICE, years=90, ages=9)
    reportgen.build(folder, tmp_path, languages="ja", formats="pdf", quick=True)
    pages = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(tmp_path / "assessment.ja.pdf")]
    assert sum("（続き）" in page[:80] for page in pages) >= 3
    text = "".join(pages[:5])
    assert "SBmsy" in text and not re.search(r"\b[A-Za-z] [A-Za-z] [A-Za-z]\b|\b\d \d \d\b", text)
