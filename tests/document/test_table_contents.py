"""What the tables hold: the summary's comments, whole tonnes, even decimals, explanations and imputed values."""

import copy
import re

import numpy as np
import pytest

import reportgen
from reportgen.document.html.page import plain_text
from reportgen.document.tables import TABLES
from reportgen.language.edition import DataEdition, Edition
from tests.support import ADVICE, INDEX, document, write_small_stock


@pytest.fixture(scope="module")
def assessed(tmp_path_factory):
    folder = write_small_stock(tmp_path_factory.mktemp("stock"), extra=INDEX + ADVICE)
    return folder, reportgen.assess(folder, quick=True)


@pytest.fixture
def results(assessed):
    """A simulated stock's results, which a test may change."""
    return copy.deepcopy(assessed[1])


def table(results, name, language="en"):
    return TABLES.available(Edition.of(results, language))[name]()


def column(grid, heading):
    return [row[grid.header.index(heading)].text for row in grid.rows]


def test_the_status_table_ends_in_our_notes_and_the_authors_comment(results, tmp_path):
    folder = write_small_stock(tmp_path, extra=INDEX + ADVICE)
    comment = folder / "text" / "ja" / "comment.md"
    comment.parent.mkdir(parents=True, exist_ok=True)
    comment.write_text(
        'ABCは{{ value("abc") }}（{{ table("estimates") }}）。\n\n## 見出し\n\n続き。\n', encoding="utf-8"
    )
    results.verdicts["parameters_inside"] = "fail"
    composed = document(folder, "ja", results)

    status = next(exhibit for exhibit in composed.exhibits if exhibit.name == "status")
    ours, own = status.comments
    assert ours.passage is None and ours.text.endswith("。</p>")
    assert own.passage.file == "text/ja/comment.md"
    assert Edition.of(results, "ja").show("abc") in plain_text(own.text) and 'class="mention"' in own.text
    grid = status.parts["status"][1]
    assert grid.boxed and "コメント" not in [row[0].text for row in grid.rows]
    assert table(results, "status", "ja").rows[-1][0].text == "コメント"  # the CSV file keeps our notes

    following = [plain_text(block.text).strip() for block in composed.blocks[composed.blocks.index(status) + 1 :][:2]]
    assert following == ["見出し", "続き。"]
    names = [getattr(block, "name", "") for block in composed.blocks]
    assert names.index("recent") + 1 == names.index("english-title")


def test_the_estimates_are_in_whole_tonnes_and_the_summary_avoids_fractions(results):
    results.series["biomass"][:] = 20_176.4
    results.series["ssb"][:] = 13_204.5
    assert set(column(table(results, "estimates"), "Spawning biomass\n(t)")) == {"13,205"}
    results.series["ssb"].iloc[-1] = 30
    recent = table(results, "recent")
    assert column(recent, "Spawning biomass\n(t)")[4] == "30" and column(recent, "Biomass\n(t)")[4] == "20,176"


def test_a_column_of_rates_has_the_decimals_of_its_sentences(results):
    results.series["exploitation_rate"].iloc[-2:] = [4.94, 11.26]
    rates = column(table(results, "estimates"), "Exploitation rate\n(%)")
    assert all(re.fullmatch(r"\d+\.\d", rate) for rate in rates) and rates[-2:] == ["4.9", "11.3"]
    assert Edition.of(results, "en").show("exploitation_rate") == "11.3%"


def test_an_index_that_comes_divided_by_its_mean_is_printed_once(results):
    name = f"index.{Edition.of(results, 'en').definition.data.index[0].id}"
    results.series[name] = 50 * results.series[f"{name}.relative"]
    assert len(table(results, name.replace(".", "_")).header) == 3
    results.series[name] = results.series[f"{name}.relative"].round(2)
    assert table(results, name.replace(".", "_")).header == ["Year", "Abundance index (mean = 1)"]


def test_only_recruits_that_rest_on_the_mean_hatchery_share_are_marked(results):
    years = results.series["recruitment"].index
    share = np.full(len(years), 5.0)
    share[:2] = np.nan
    hatchery = np.full(len(years), 100.0)
    hatchery[0] = 0  # nothing was released
    results.add_series("hatchery_share", "%", years, share)
    results.add_series("hatchery_recruitment", "thousand", years, hatchery)
    results.add_series("wild_recruitment", "thousand", years, results.series["recruitment"] - hatchery)
    rows = table(results, "estimates").rows
    assert [row[0].value for row in rows for cell in row if cell.text.endswith("†")] == [years[1], years[1]]
    in_csv = TABLES.available(DataEdition.of(results, "en"))["estimates"]()
    assert in_csv.rows[1][5].value == 100


@pytest.mark.parametrize(
    ("settings", "level", "explanation"),
    [
        ({}, 0, "The spawning biomass that gives MSY"),
        ({"target": "spr"}, 0, "The long-term spawning biomass when fishing at F30%SPR, a proxy for Fmsy"),
        ({"limit_msy_fraction": 0.5}, 1, "The low spawning biomass that gives 50% of MSY"),
        ({"limit": "lowest"}, 1, "Based on the lowest estimated spawning biomass"),
    ],
)
def test_a_reference_point_is_explained_by_its_settings(results, settings, level, explanation):
    results.provenance["settings"]["reference_points"] |= settings
    assert column(table(results, "reference_points"), "Explanation")[level] == explanation


def test_a_reference_point_prints_where_a_report_gave_no_biomass():
    results = reportgen.Results("report", 2025)
    results.add_value("target", "t", 42.5)
    assert Edition.of(results, "en").show("target") == "42.5 t"
