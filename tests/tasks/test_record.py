"""What was published stays the record of a past assessment."""

import docx
import pytest

import reportgen
from reportgen.results import Results
from tests.support import ADVICE, append, contents, document, edit, prose, simulate

YEARS = range(2000, 2025)


def write_report(path, *sentences):
    """A simulated report of 2025, whose printed spawning biomass is not what its tables by age give."""
    truth, word = simulate(recruits=100_000), docx.Document()
    for line in ("令和7（2025）年度マアジ架空系群の資源評価", *sentences):
        word.add_paragraph(line)
    ages = ["0歳", "1歳", "2歳", "3歳", "4歳以上"]
    tables = {
        "表1. 年齢別漁獲尾数（千尾）": (ages, truth.catch.round(1)),
        "表2. 年齢別平均体重（g）": (ages, (1000 * truth.weight).round(1)),
        "表3. 資源解析結果": (["親魚量（トン）"], [[60_000 + 100 * number] for number in range(len(YEARS))]),
    }
    for caption, (headings, values) in tables.items():
        word.add_paragraph(caption)
        table = word.add_table(0, len(headings) + 1)
        for row in (["年", *headings], *([year, *row] for year, row in zip(YEARS, values, strict=True))):
            for cell, text in zip(table.add_row().cells, row, strict=True):
                cell.text = str(text)
    word.save(path)
    return path


def test_an_imported_record_is_quoted_after_one_year_and_kept_after_two(tmp_path):
    report = write_report(tmp_path / "report.docx", "資源量の推移から、動向は横ばいと判断した。")
    old = reportgen.new(tmp_path / "old", source=report)
    made = reportgen.next_year(old, tmp_path / "new")
    assert contents(made.folder)["history/2025.json"] == contents(old)["history/2025.json"]
    assert any("history/2025.json stays the record" in line for line in made.review)
    assert not reportgen.diff(made.folder / "history/2025.json", report).different
    assert not reportgen.diff(made.folder / "history/refit-2025.json", old).different

    append(made.folder / "stock.toml", '\n[status.overrule.trend]\nverdict = "decreasing"\nreason = "a test"\n')
    results = reportgen.assess(made.folder)
    assert results.series["history.previous.ssb"].to_dict() == {2024: 62_400}
    text = prose(document(made.folder, "en", results))
    assert "62.4 thousand tonnes in the previous assessment" in text and 'from "stable" to "decreasing"' in text
    assert [(flip.old, flip.new) for flip in reportgen.diff(report, made.folder).verdicts] == [("stable", "decreasing")]

    later = reportgen.next_year(made.folder, tmp_path / "later").folder
    assert contents(later)["history/2025.json"] == contents(old)["history/2025.json"]
    table = reportgen.assess(later).tables["history.ssb"]
    assert table.index.tolist() == [2025, 2026, 2027] and table.loc[2025, 2024] == 62_400


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("2025.csv", "年,親魚量（トン）\n2023,300\n2024,310\n"),
        ("assessments.csv", "assessment,year,SSB (t)\n2025,2023,300\n2025,2024,310\n"),
    ],
)
def test_a_typed_record_is_kept_and_no_older_one_is_quoted_as_it(small, tmp_path, name, text):
    append(small / "history" / name, text)
    append(small / "history/2023.csv", "年,資源量（トン）\n2021,500\n2022,510\n")
    results = reportgen.assess(reportgen.next_year(small, tmp_path / "new").folder)
    assert results.series["history.previous.ssb"].to_dict() == {2024: 310}
    assert "history.previous.biomass" not in results


def test_stored_results_are_kept_though_the_data_were_revised_since(small, tmp_path):
    published = reportgen.assess(small).to_json()
    (small / "history").mkdir()
    (small / "history/2025.json").write_bytes(published)
    edit(small / "stock.toml", "0.4", "0.3")
    assert contents(reportgen.next_year(small, tmp_path / "new").folder)["history/2025.json"] == published


def test_typed_values_that_another_file_overrides_are_named(small):
    append(small / "history/2024.csv", "年,親魚量（トン）\n2022,300\n2023,310\n")
    append(small / "history/assessments.csv", "assessment,year,SSB (t)\n2024,2022,300\n2024,2023,311\n")
    assert not reportgen.load(small).warnings
    edit(small / "history/assessments.csv", "311", "400")
    assert "other values for the assessment of 2024" in reportgen.load(small).warnings[0].message


def test_no_verdict_is_called_unchanged_that_the_record_lacks(small):
    append(small / "stock.toml", ADVICE)
    printed = Results("", 2024, verdicts={"trend": reportgen.assess(small, quick=True).verdicts["trend"]})
    printed.add_series("ssb", "t", [2022, 2023], [300, 310])
    append(small / "history/2024.json", printed.to_json().decode())
    text = prose(document(small, "en"))
    assert "previous assessment" in text and "No verdict has changed" not in text and "Every verdict" not in text


@pytest.mark.parametrize(
    ("sentences", "expected"),
    [
        (["水準：低位　動向：減少"], {"level": "low", "trend": "decreasing"}),
        (["親魚量の動向は、直近5年の値から「増加」と判断される。"], {"trend": "increasing"}),
        (["加入量の動向は減少と判断した。", "昨年度は、動向は増加と判断した。"], {}),
        (["動向：増加", "動向：減少"], {}),
    ],
)
def test_only_a_plain_verdict_on_the_stock_is_read(tmp_path, sentences, expected):
    assert reportgen.read_results(write_report(tmp_path / "report.docx", *sentences)).verdicts == expected
