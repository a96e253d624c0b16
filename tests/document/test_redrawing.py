"""A figure is drawn again only if something that it read has changed, and the kept ones equal fresh ones."""

import json
import shutil

import pytest

import reportgen
from reportgen import rendering
from reportgen.figures.keeping.reads import Answers, watched
from reportgen.figures.keeping.versions import KEPT_VERSIONS, KeptFigures
from reportgen.language.edition import Edition
from reportgen.results import Results
from reportgen.runtime import workers
from reportgen.runtime.cache import Cache
from tests.support import ADVICE, INDEX, append, contents, edit, write_small_stock

FEW = "catch,indices,control_rule"
QUICK = "bootstrap = 0\nretrospective_years = 0\n"


@pytest.fixture
def drawn(tmp_path, monkeypatch):
    """The names of the figures that are drawn, with a cache of the test's own."""
    names = []
    draw = rendering._draw

    def noting(results_json, figure):
        names.append(figure.name)
        return draw(results_json, figure)

    monkeypatch.setenv("REPORTGEN_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(workers, "core_count", lambda: 1)
    monkeypatch.setattr(rendering, "_draw", noting)
    return names


def test_each_change_redraws_what_reads_it_and_gives_a_cold_builds_bytes(tmp_path, drawn):
    indices = INDEX + INDEX.replace("survey", "other")
    stock = write_small_stock(tmp_path / "stock", years=10, extra=QUICK + indices + ADVICE + "beta = 0.8\n")
    toml = stock / "stock.toml"

    def check(step, must_draw, must_keep, language="en"):
        drawn.clear()
        reportgen.draw_figures(stock, tmp_path / step, only=FEW, languages=language)
        assert set(must_draw) <= set(drawn) and not set(must_keep) & set(drawn), step
        reportgen.draw_figures(stock, tmp_path / f"{step}-cold", only=FEW, languages=language, cache=False)
        assert contents(tmp_path / step) == contents(tmp_path / f"{step}-cold"), step

    reportgen.draw_figures(stock, tmp_path / "first", only=FEW, languages="en")
    edit(toml, "beta = 0.8", "beta = 0.6")
    check("beta", ["control_rule"], ["catch", "indices"])
    edit(stock / "data/index.csv", "2024,", "2024,1")
    check("datum", ["indices", "control_rule"], [])
    edit(toml, 'id = "survey"', 'id = "survey"\nname = "Trawl survey"')
    check("name", ["indices"], [])
    append(toml, "[report.figures.catch]\ny_range = [0, 900]\n")
    check("range", ["catch"], ["indices", "control_rule"])
    edit(toml, "[report.figures", "[report]\nsimulated = true\n[report.figures")
    check("simulated", [], [])
    check("language", FEW.split(","), [], language="ja")

    drawn.clear()
    reportgen.draw_figures(shutil.copytree(stock, tmp_path / "copy"), tmp_path / "copied", only=FEW, languages="ja")
    assert drawn == []


def edition_with(counted_as=None, **values):
    results = Results("test", 2025)
    results.add_series("biomass", "t", [2023, 2024], [10, values.pop("biomass", 20)])
    for name, value in values.items():
        results.add_value(name, "t", value)
    edition = Edition.of(results, "en")
    report = edition.definition.report.model_copy(update={"counted_as": counted_as})
    return Edition(results, edition.definition.model_copy(update={"report": report}), "en")


@pytest.mark.parametrize(
    ("read", "noticed", "passed_over"),
    [
        (lambda e: e.results.values["abc"], {"abc": 1 + 1e-15}, {"abc": 1, "limit": 2}),
        (lambda e: "limit" in e.results, {"abc": 1, "limit": 2}, {"abc": 2}),
        (lambda e: e.results.values.get("limit"), {"abc": 1, "limit": 2}, {"abc": 2}),
        (lambda e: list(e.results.values), {"limit": 1}, {"abc": 2}),
        (lambda e: e.results.values | {}, {"abc": 2}, {"abc": 1, "biomass": 5}),
        (lambda e: e.definition.report.counted_as, {"abc": 1, "counted_as": "crabs"}, {"abc": 2}),
        (lambda e: e.definition.model_dump(warnings=False), {"abc": 1, "counted_as": "crabs"}, {"abc": 2}),
        (lambda e: e.mass, {"abc": 1, "biomass": 2e6}, {"abc": 2}),
    ],
)
def test_every_kind_of_read_is_noted_even_if_an_earlier_figure_made_it_first(read, noticed, passed_over):
    edition = edition_with(abc=1)
    read(edition)
    noted = set()
    read(watched(edition, noted))
    reads = sorted(noted)
    before = Answers(edition).fingerprint(reads)
    assert Answers(edition_with(**noticed)).fingerprint(reads) != before
    assert Answers(edition_with(**passed_over)).fingerprint(reads) == before


def test_what_ifs_do_not_push_out_a_base_case_in_use_and_the_cache_stays_bounded(tmp_path, monkeypatch):
    monkeypatch.setenv("REPORTGEN_CACHE", str(tmp_path))
    reads = [("value", "", "results", "values", "abc")]

    def kept_for(abc):
        return KeptFigures(edition_with(abc=abc), Cache(tmp_path))

    for abc in range(2 * KEPT_VERSIONS):
        kept_for(abc).keep("figure", "recipe", reads, json.dumps(abc).encode())
        assert kept_for(0).find("figure", "recipe") == b"0"
    assert kept_for(1).find("figure", "recipe") is None
    assert kept_for(0).find("figure", "another recipe") is None
    assert len(list(tmp_path.rglob("figure.[0-9]*"))) == KEPT_VERSIONS
