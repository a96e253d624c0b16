"""Simulated stocks of every size, laid out."""

import pytest

import reportgen
from reportgen import rendering
from reportgen.document.pdf import lay_out_pages
from reportgen.figures import FIGURES
from reportgen.language.edition import Edition
from tests.layout import drawn_with_faults, page_faults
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
    built = reportgen.build(folder, tmp_path, languages=language, formats="html", documents=["assessment", "digest"])
    report, digest = (
        lay_out_pages((tmp_path / f"{name}.{language}.html").read_text(encoding="utf-8")).pages
        for name in ("assessment", "digest")
    )
    assert not [*page_faults(report), *page_faults(digest)] and len(digest) <= 2
    assert faults == [[]] * len(FIGURES.available(Edition.of(built.results, language)))
