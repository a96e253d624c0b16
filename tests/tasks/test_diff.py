import copy
from typing import get_args

import pytest
from openpyxl import Workbook
from pydantic import BaseModel

import reportgen
from reportgen.language.catalogue import Catalogue
from reportgen.language.edition import Edition
from reportgen.stock.schema import DEFINITIONS
from tests.support import PUBLISHED, append, command, edit


def test_every_kind_of_side_holds_the_same_results(small, tmp_path):
    out = reportgen.build(small, tmp_path / "out", languages="en", formats="pdf").folder
    for side in (small / "stock.toml", out, out / "results.json", out / "assessment.en.pdf"):
        assert not reportgen.diff(side, small).different
    assert command("diff", out / "assessment.en.pdf", out).returncode == 0
    append(small / "stock.toml", "[report]\nattach_results = false\nnumbering = 'flat'\n")
    same = reportgen.diff(out, small)
    assert not same.different and "report.numbering" in [setting.name for setting in same.causes.settings]
    reportgen.build(small, out, languages="en", formats="pdf")
    done = command("diff", out / "assessment.en.pdf", small)
    assert done.returncode == 0 and "ssb: Read from" in done.stdout  # as any other report is


@pytest.mark.parametrize("name", ["a.pdf", "results.json", "a.csv"])
def test_an_unreadable_side_is_an_error_that_names_it(small, tmp_path, name):
    append(tmp_path / name, "nonsense")
    done = command("diff", tmp_path / name, small)
    assert done.returncode == 2 and name in done.stderr and "Traceback" not in done.stderr


def test_a_flipped_verdict_leads_and_the_cause_is_listed(madai, madai_folder, tmp_path):
    (tmp_path / "old.json").write_bytes(madai.to_json())
    edit(madai_folder / "stock.toml", "target = 13100", "target = 20000")
    done = command("diff", tmp_path / "old.json", madai_folder)
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert done.returncode == 1 and lines[3] == "Verdicts that flipped"
    assert lines[5] == "Stock against the target above below"
    assert "Interim target reference point 13.1 thousand tonnes 20.0 thousand tonnes +52.7%" in lines
    assert (
        "Reference points, adopted values, interim target reference point 13100.0 20000.0 "
        "reference_points.adopted.target" in lines
    )


def test_threshold_version_and_another_stock(madai):
    other = copy.deepcopy(madai)
    other.values["abc"] *= 1.004
    other.stock_id, other.provenance["version"] = "other", "0.0.1"
    comparison = reportgen.diff(other, madai)
    assert comparison.different and "two different stocks" in comparison.warnings[0]
    assert comparison.causes.version.old == "0.0.1"
    assert not reportgen.diff(other, madai, threshold=0.5).different
    other.verdicts["trend"] = "decreasing"
    assert reportgen.diff(other, madai, threshold=50).different


def test_a_change_in_an_interval_or_a_table_alone_is_seen(madai):
    other = copy.deepcopy(madai)
    other.intervals["ssb"].loc[2024, "upper"] += 50
    other.tables["f_at_age"].loc[2000, "3"] *= 2
    comparison = reportgen.diff(other, madai)
    assert comparison.series[0].revised[0].name == "ssb.upper" and comparison.tables[0].largest.at == "2000, 3"


def test_the_published_table_matches_column_by_column(madai):
    comparison = reportgen.diff(PUBLISHED / "madai/series.csv", madai)
    assert len(comparison.old.series) == 9 and not comparison.unmatched_columns
    changed = {change.name: change for change in comparison.series}
    assert "catch" not in changed and max(change.size for change in changed["biomass"].revised) < 0.2


def test_a_typed_table_differs_only_beyond_its_own_rounding(madai, tmp_path):
    book, series = Workbook(), madai.series
    book.active.append(
        ["年", "資源量（千トン）", "親魚量 (トン)", "加入量（万尾）", "漁獲割合（％）", "備考", "資源量指標値"]
    )
    for year in range(2015, 2025):
        biomass, ssb, recruits, rate = (series[n][year] for n in ("biomass", "ssb", "recruitment", "exploitation_rate"))
        book.active.append(
            [f"{year}年", round(biomass / 1000, 1), round(ssb, -2), round(recruits / 10), round(rate), "", 1]
        )
    book.save(tmp_path / "old.xlsx")
    comparison = reportgen.diff(tmp_path / "old.xlsx", madai)
    assert not comparison.different and comparison.unmatched_columns == ["備考", "資源量指標値"]
    book.active["B3"].value += 0.1
    book.save(tmp_path / "old.xlsx")
    (change,) = reportgen.diff(tmp_path / "old.xlsx", madai).series
    assert [(each.name, each.at) for each in change.revised] == [("biomass", 2016)]
    with pytest.raises(reportgen.UserError, match="inputs of both sides"):
        reportgen.diff(tmp_path / "old.xlsx", madai, explain=True)


def test_a_typed_table_may_have_its_units_in_a_row_of_their_own(madai, tmp_path):
    (tmp_path / "old.csv").write_text("年,資源量,漁獲量\n,（千トン）,トン\n2023,20.3,5015\n2024,21.3,4818\n", "cp932")
    comparison = reportgen.diff(tmp_path / "old.csv", madai)
    assert comparison.old.series["biomass"].tolist() == [20_300, 21_300] and not comparison.different


def test_every_setting_has_a_name_in_words(madai):
    def keys(kind):
        if isinstance(kind, type) and issubclass(kind, BaseModel):
            for key, field in kind.model_fields.items():
                yield from (key, *keys(field.annotation))
        for inner in get_args(kind):
            yield from keys(inner)

    catalogue = Catalogue(Edition.of(madai, "ja"))
    assert not {key for kind in DEFINITIONS.values() for key in keys(kind) if not catalogue.setting_word(key)}
    assert catalogue.setting("projection.goal_year") == "将来予測・目標年"
    assert catalogue.setting("catch_at_age") == "年齢別漁獲尾数"
