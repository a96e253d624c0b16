"""A start from last year's report, or from a saved frasyr fit."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
import rdata
from PIL import Image

import reportgen
from reportgen import UserError
from tests import official
from tests.support import SMALL, append, document, prose, simulate


def write(tmp_path, kind, printed=None):
    official.WRITERS[kind](path := tmp_path / f"last.{kind}", printed or official.tables())
    return path


def imported(source):
    notes = []
    return reportgen.new(source.parent / "stock", source=source, on_note=notes.append), "\n".join(notes)


@pytest.mark.parametrize("kind", official.WRITERS)
def test_a_report_gives_its_estimates_and_a_stock_that_repeats_them(tmp_path, kind):
    source = write(tmp_path, kind)
    printed = reportgen.read_results(source)
    assert printed.year == 2025 and printed.series["ssb"].index.tolist() == official.YEARS
    np.testing.assert_allclose(printed.series["ssb"], official.SSB, atol=50)
    np.testing.assert_allclose(printed.tables["numbers_at_age"], official.TRUTH.numbers, atol=50)
    assert (printed.values["limit"], printed.values["ban"]) == (120_000, 15_000)
    folder, notes = imported(source)
    assert f"data ({official.YEARS[0]}-2024) are catch, catch_at_age" in notes and "failed" not in notes
    assert "forecast, advice or trial run" in (folder / "imported.html").read_text(encoding="utf-8")
    assert "natural_mortality = 0.4" in (folder / "stock.toml").read_text(encoding="utf-8")
    assert (folder / "history/2025.json").exists()
    np.testing.assert_allclose(reportgen.assess(folder).series["ssb"], official.SSB, rtol=0.003)
    assert not [change for change in reportgen.diff(source, folder).series if change.revised]


def test_word_gives_its_text_picture_and_references(tmp_path):
    folder, _ = imported(write(tmp_path, "docx"))
    text = prose(document(folder, "ja"))
    assert "{{ 7 * 7 }}" in text and "主にまき網で漁獲される" in text and "模擬の回遊" in text
    assert "cite(" in (folder / "text/ja/ecology.md").read_text(encoding="utf-8")
    assert Image.open(folder / "images/figure2-1.png").size == (40, 30)


def test_a_weight_that_other_tables_contradict_is_pointed_out(tmp_path):
    printed = official.tables()
    printed["表 5. 年齢別平均体重（g）"][1][3] = "650"
    assert "age 0 in 2015 is printed as 650 g" in imported(write(tmp_path, "xlsx", printed))[1]


def test_indices_fisheries_and_the_tac_come_along(tmp_path):
    printed, years = official.tables(), [*map(str, official.YEARS)]
    catch = [float(row[1]) for row in printed["表 1. 資源解析結果"][1:]]
    recruits = [f"{number / 1e5:.2f}" for number in official.TRUTH.numbers[:, 0]]
    printed["表 10. 漁業種類別漁獲量（千トン）"] = [["年", "まき網", "定置網", "合計"]] + [
        [year, f"{total - 1:.1f}", "1.0", f"{total:.1f}"] for year, total in zip(years, catch, strict=True)
    ]
    printed["表 11. チューニングに用いた指標値"] = [
        ["指標値", "①", "②"],
        ["対象", "N0", "SSB"],
        *([year, value, "5.0"] for year, value in zip(years, recruits, strict=True)),
        ["b", "1.3", "1.00"],
        ["➀稚魚調査（尾/網）。"],
    ]
    printed["表 12. TAC（万トン）"] = [["", *years[-3:]], ["TAC", "9.0", "9.5", "8.0"]]
    folder, notes = imported(write(tmp_path, "xlsx", printed))
    first, second = reportgen.load(folder).definition.data.index
    assert (first.name.ja, first.measures, first.ages, first.b) == ("稚魚調査", "numbers", (0, 0), "estimate")
    assert (second.measures, second.b) == ("ssb", 1) and "failed" not in notes
    results = reportgen.assess(folder)
    assert results.series["index.稚魚調査"].tolist() == [*map(float, recruits)]
    assert results.series["tac"].tolist() == [90_000, 95_000, 80_000]
    assert results.tables["catch_by_fishery"]["定置網"].eq(1000).all()


def test_a_report_of_catch_and_one_index_starts_with_the_type_2_rule(tmp_path):
    rows = [[str(year), str(900 + 7 * (year % 5)), f"{1 + year % 3 / 10}"] for year in official.YEARS]
    printed = {"表 1. 漁獲量と資源量指標値": [["年", "漁獲量（トン）", "資源量指標値"], *rows]}
    assert "index_level" in reportgen.assess(imported(write(tmp_path, "docx", printed))[0])


def test_a_report_on_baranovs_equation_is_set_so(tmp_path):
    truth, printed = official.TRUTH, official.tables()
    catch = truth.numbers * truth.f / (truth.f + truth.m) * -np.expm1(-truth.f - truth.m)
    printed["表 2. 年齢別漁獲尾数（百万尾）"] = official.by_age(catch / 1000, 1)
    assert reportgen.load(imported(write(tmp_path, "xlsx", printed))[0]).definition.model.catch_equation == "baranov"


def test_an_abc_that_misses_the_printed_one_is_warned_of(tmp_path, monkeypatch):
    monkeypatch.setenv("REPORTGEN_LANG", "ja")
    printed = official.tables()
    printed["表 8. 管理基準値"] += [["MSY", "10.0万トン"], ["2026年のABC", "1.0万トン"]]
    folder, _ = imported(write(tmp_path, "xlsx", printed))
    assert "# CHECK: 仮の値です。" in (folder / "stock.toml").read_text(encoding="utf-8")
    assert any("printed 10,000 t" in warning for warning in reportgen.assess(folder, quick=True).warnings)


def test_a_table_continues_on_the_next_sheet(tmp_path):
    book, rows = openpyxl.Workbook(), official.by_age(official.TRUTH.catch, 0)
    for title, columns in (("表 2. 年齢別漁獲尾数（千尾）", slice(1, 7)), ("表 2.（続き）", slice(7, None))):
        sheet = book.create_sheet()
        for row in ([title], *([row[0], *row[columns]] for row in rows)):
            sheet.append(row)
    book.save(tmp_path / "last.xlsx")
    assert reportgen.read_results(tmp_path / "last.xlsx").tables["catch_at_age"].index.tolist() == official.YEARS


def test_two_candidates_are_not_guessed_between(tmp_path):
    printed = official.tables() | {"表 10. 管理基準値": [["項目", "値"], ["SBlimit", "20.0万トン"]]}
    results = reportgen.read_results(write(tmp_path, "xlsx", printed))
    assert "limit" not in results.values and any("several candidates" in n for n in results.provenance["notes"])


@pytest.mark.parametrize(("kind", "choice"), [("xlsx", 'range = "A19:M24"'), ("docx", 'title = "漁獲尾数"')])
def test_settings_point_into_a_report(tmp_path, kind, choice):
    file = write(tmp_path, kind).name
    data = (
        f'catch_at_age = {{ file = "{file}", {choice}, unit = "million" }}\nweight_at_age = 0.1\nmaturity_at_age = 1\n'
    )
    append(tmp_path / "stock.toml", SMALL[: SMALL.index("catch_at_age")] + data + SMALL[SMALL.index("natural_") :])
    np.testing.assert_allclose(reportgen.assess(tmp_path).tables["catch_at_age"], official.TRUTH.catch, atol=50)


def test_a_scan_is_refused_by_name(tmp_path):
    Image.new("RGB", (200, 300), "white").save(tmp_path / "scan.pdf")
    with pytest.raises(UserError, match=r"scan\.pdf.*is a scan"):
        reportgen.read_results(tmp_path / "scan.pdf")


def saved_fit(**arguments):
    """Selectivity and F are steady at the end, so that an untuned fit finds the truth."""
    truth = simulate(years=12)
    truth.f[-4:] = truth.f[-1]
    for year in range(8, 11):
        alive = truth.numbers[year] * np.exp(-truth.f[year] - truth.m[year])
        truth.numbers[year + 1, 1:] = np.append(alive[:-2], alive[-2:].sum())
    catch = truth.numbers * (1 - np.exp(-truth.f)) * np.exp(-truth.m / 2)

    def frame(table):
        return pd.DataFrame(table.T, pd.Index([*"01234"], dtype=object), [str(year) for year in range(2013, 2025)])

    tables = {"caa": catch, "waa": truth.weight, "maa": truth.maturity, "M": truth.m}
    given = {"tf.year": np.arange(2021.0, 2024), "Pope": np.array([True]), "tune": np.array([False])}
    given |= {"dat": {name: frame(table) for name, table in tables.items()}, **arguments}
    return {"input": given, "naa": frame(truth.numbers), "faa": frame(truth.f)}, truth


@pytest.mark.parametrize("ending", ["rds", "rda"])
@pytest.mark.parametrize("unknown", [{}, {"madara": np.array([True])}])
def test_a_saved_fit_is_refitted_or_taken_as_given(tmp_path, ending, unknown):
    fit, truth = saved_fit(**unknown)
    path = tmp_path / f"fit.{ending}"
    rdata.write_rds(path, fit) if ending == "rds" else rdata.write_rda(path, {"fit": fit})
    folder, notes = imported(path)
    assert ("no counterpart: madara" if unknown else "numbers at age is 0.0000%") in notes
    assert ("[model.given]" in (folder / "stock.toml").read_text(encoding="utf-8")) == bool(unknown)
    np.testing.assert_allclose(reportgen.assess(folder).tables["numbers_at_age"], truth.numbers, rtol=1e-6)


def test_an_unreadable_r_file_says_what_to_save(tmp_path):
    rdata.write_rds(path := tmp_path / "fit.rds", saved_fit()[0], compression=None)
    path.write_bytes(path.read_bytes()[:300])
    with pytest.raises(UserError, match=r"cut short.*saveRDS"):
        imported(path)
