"""The shape and the terms of a type 2 report, from an observed index and from a model's relative biomass."""

import re
from dataclasses import replace

import pytest

import reportgen
from reportgen.document.html.page import plain_text
from reportgen.document.model import Heading, Prose
from reportgen.language.catalogue import Catalogue
from reportgen.language.edition import Edition
from reportgen.language.facts.index_advice import LevelRange, ranges_above_zero
from reportgen.language.headline import headline, overview
from tests.engines.test_relative_biomass import small_copy
from tests.engines.test_second_rule import BOTH_RULES, write_stock
from tests.support import append, cells, document, prose, reads_in_both_languages


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    """The folder and the results of a stock with the round herring's index as the official report prints it."""
    folder = write_stock(tmp_path_factory.mktemp("printed"), BOTH_RULES)
    append(folder / "text/ja/comment.md", "著者のコメント。\n")
    return folder, reportgen.assess(folder)


def table(composed, name):
    (exhibit,) = (each for each in composed.exhibits if (each.kind, each.name) == ("table", name))
    ((_, grid),) = exhibit.parts.values()
    return exhibit, [[cell.text for cell in row] for row in grid.rows]


def test_the_summary_tables_are_those_of_the_official_report(printed):
    folder, results = printed
    report = document(folder, "ja", results)
    headings = [plain_text(block.text) for block in report.blocks if isinstance(block, Heading)]
    assert headings[1:3] == ["要約表", "English title"]
    assert {"資源評価の方法", "資源量指標値の推移", "資源水準"} <= set(headings)

    status, (current,) = table(report, "index_status")
    assert current[1:3] == ["43.8%", "0.95"]
    assert "著者のコメント" in status.comments[-1].text
    _, recent = table(report, "recent")
    assert recent[0] == ["2020", "1.17", "23,925"]
    assert recent[-1] == ["平均", "", "27,631"]


def test_the_console_the_list_of_stocks_and_the_diff_use_the_terms_of_the_report(printed):
    _, results = printed
    edition = Edition.of(results, "ja")
    assert any("資源水準" in label for label, _ in headline(edition))
    assert "下回る（資源水準 43.8%）" in overview(edition)
    labels = [Catalogue(edition).label(name) for name in ("index_level", "target", "abc")]
    assert labels == ["資源水準", "目標水準", "算定漁獲量"]
    assert replace(edition, in_earlier_terms=True).label("index_level") == "資源量水準"


def test_the_levels_have_their_printed_multipliers(printed):
    folder, results = printed
    _, rows = table(document(folder, "ja", results), "rule_levels")
    assert [row[1:4] for row in rows] == [
        ["80.0%", "1.000", "1.27"],
        ["56.0%", "0.887", "1.05"],
        ["43.8%", "0.801", "0.95"],
    ]


def test_the_second_rule_is_higher_at_the_levels_that_the_official_report_gives(printed):
    folder, results = printed
    assert "has the higher α at levels of about 28–80%" in prose(document(folder, "en", results))


def test_the_past_marks_the_years_in_which_the_official_report_finds_the_cap(printed):
    folder, results = printed
    _, rows = table(document(folder, "en", results), "rule_past")
    assert [row[0] for row in rows if "†" in row[-1]] == ["1999", "2010", "2018"]


def test_the_advice_is_a_calculated_catch_until_the_rule_is_adopted(printed, tmp_path):
    folder, results = printed
    proposed = document(folder, "ja", results)
    assert "算定漁獲量（ABC 試算値）は 22,144 トン" in prose(proposed)
    assert "資源量水準" not in prose(proposed) + cells(proposed)

    write_stock(tmp_path, 'status = "adopted"\n' + BOTH_RULES)
    adopted = document(tmp_path, "ja", reportgen.assess(tmp_path))
    assert "算定漁獲量" not in prose(adopted) + cells(adopted)
    assert [row[0] for row in table(adopted, "index_status")[1]][:2] == ["目標水準", "限界水準"]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("second_rule = { cap_percent = 5 }", "is raised to the least that the cap allows"),
        ("beta = 2\nsecond_rule = true", "is lowered to the most that the cap allows"),
        ("ban_share = 0.6\nsecond_rule = true", "The cap does not lift a fishing ban"),
        ("second_rule = { deltas = [0.5, 0.4, 0.4] }", "is about the same as under the base rule, or lower"),
        ("past_from = 2000\ncap_percent = 10", "The range of α is"),
    ],
)
def test_each_outcome_of_a_rule_has_its_sentence(tmp_path, settings, words):
    write_stock(tmp_path, settings + "\n")
    assert words in reads_in_both_languages(tmp_path, reportgen.assess(tmp_path))[1]


def test_the_summary_gives_the_period_of_a_record_in_an_index_that_starts_after_the_catch(tmp_path):
    write_stock(tmp_path, "")
    values = [1.0, 1.3, 1.6, 2.0, 1.7, 1.4, 1.1, 0.8, 0.5, 0.3]
    rows = "".join(f"{year},{value}\n" for year, value in enumerate(values, start=2015))
    (tmp_path / "index.csv").write_text("year,value\n" + rows, encoding="utf-8")
    lead = document(tmp_path, "ja", reportgen.assess(tmp_path)).blocks[1]
    assert "2015 年以降で最低" in plain_text(lead.text)


def test_a_range_ends_where_the_difference_crosses_zero_and_must_show_in_print():
    levels = [0, 20, 40, 60, 80, 100]
    assert ranges_above_zero(levels, [0, -0.1, 0.3, 0.1, -0.1, 0.1]) == [LevelRange(25, 70), LevelRange(90, 100)]
    assert ranges_above_zero(levels, [0, 0.0001, -0.1, -0.1, 0, 0]) == []


@pytest.mark.slow
def test_a_model_behind_the_index_keeps_its_msy_to_an_appendix(tmp_path):
    folder = small_copy(tmp_path / "stock")
    results = reportgen.assess(folder)
    reads_in_both_languages(folder, results)
    report = document(folder, "en", results)
    first_appendix = next(n for n, block in enumerate(report.blocks) if getattr(block, "style", "") == "appendix")
    main_text = " ".join(block.text for block in report.blocks[:first_appendix] if isinstance(block, Prose))
    assert "divided by the mean over the period" in main_text
    assert not re.search("Bmsy|Fmsy|Kobe", main_text)
    assert "variant_kobe_m2" in [exhibit.name for exhibit in report.exhibits]
    built = reportgen.build(folder, tmp_path / "out", languages="en", formats="html")
    assert "figures/en/variant_kobe_m2.svg" in built.files
