"""A cached build equals a fresh one, whatever was edited."""

import os
from functools import cache
from pathlib import Path

import pytest

import reportgen
from reportgen import rendering
from reportgen.engines import assessment
from tests.support import INDEX, append, contents, edit, write_small_stock

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="40"><rect width="90" height="40"/></svg>'


def build(stock, out, **options):
    return reportgen.build(stock, out, languages="en", formats="html", **options)


def change_a_cell(stock):
    """Of the same size and date, so that only the content tells."""
    path = stock / "data/index.csv"
    before = path.stat()
    edit(path, "2024,0" if "2024,0" in path.read_text() else "2024,1", "2024,2")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


EDITS = {
    "cell": change_a_cell,
    "setting": lambda stock: edit(stock / "stock.toml", "= 0.4", "= 0.3"),
    "layout": lambda stock: append(stock / "stock.toml", '[report]\nnumbering = "flat"\n'),
    "text": lambda stock: append(stock / "text/en/ecology.md", "\nMore."),
    "new text": lambda stock: append(stock / "text/en/other.md", "Another matter."),
    "image": lambda stock: edit(stock / "map.svg", "<rect", '<rect fill="red"'),
    "template": lambda stock: append(stock / "templates/en/conclusion.md", "# Our own conclusion"),
    "history": lambda stock: append(stock / "history/2024.csv", "year,biomass\n2022,300\n2023,310\n"),
}


def test_a_cached_build_equals_a_fresh_one_after_each_kind_of_edit(tmp_path, monkeypatch):
    stock = write_small_stock(tmp_path / "stock", years=10, extra="bootstrap = 0\nretrospective_years = 0\n" + INDEX)
    append(stock / "map.svg", SVG)
    append(stock / "text/en/ecology.md", 'See {{ figure("map") }}.\n\n![Range](map.svg)\n')
    monkeypatch.setattr(rendering, "_draw", cache(rendering._draw))  # it reads nothing but its arguments
    build(stock, tmp_path / "cached")
    fits, compute = [], assessment.compute
    monkeypatch.setattr(assessment, "compute", lambda run: fits.append(run) or compute(run))
    for kind, change in EDITS.items():
        change(stock)
        fits.clear()
        assert "assessment.en.html" in build(stock, tmp_path / "cached").changed, kind
        assert bool(fits) == (kind in ("cell", "setting", "history")), kind
        build(stock, tmp_path / kind, cache=False)
        assert contents(tmp_path / "cached") == contents(tmp_path / kind), kind


@pytest.mark.parametrize("damage", [lambda data: data[: len(data) // 2], lambda data: data.replace(b"1", b"7")])
def test_a_damaged_cache_is_rebuilt(small, tmp_path, monkeypatch, damage):
    monkeypatch.setenv("REPORTGEN_CACHE", str(tmp_path / "cache"))
    build(small, tmp_path / "out")
    entries = [path for path in Path(tmp_path / "cache").rglob("*") if path.is_file()]
    for path in entries:
        path.write_bytes(damage(path.read_bytes()))
    assert entries and build(small, tmp_path / "out").changed == ()


def test_figures_says_what_changed_and_removes_only_its_own(tmp_path):
    stock, out = write_small_stock(tmp_path / "stock", years=10, extra=INDEX), tmp_path / "out"
    reportgen.draw_figures(stock, out, languages="en")
    append(out / "figures/en/mine.svg", SVG)
    change_a_cell(stock)
    changed = reportgen.draw_figures(stock, out, languages="en").changed
    assert "figures/en/biomass.svg" in changed and "figures/en/catch.svg" not in changed
    edit(stock / "stock.toml", INDEX, "")
    built = reportgen.draw_figures(stock, out, languages="en", only="catch", formats="png,pdf")
    assert "figures/en/index_survey.svg" in built.removed and (out / "figures/en/mine.svg").exists()
    assert (out / "figures/en/catch.png").read_bytes().startswith(b"\x89PNG")
