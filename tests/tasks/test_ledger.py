"""Every number of a report is accounted for, and its reading is held against the report's own sums."""

import docx
import numpy as np
import pytest
from PIL import Image

import reportgen
from reportgen import UserError
from tests import official
from tests.support import command
from tests.tasks.test_importing import imported, write

CATCH, SERIES = "表 2. 年齢別漁獲尾数（百万尾）", "表 1. 資源解析結果"
YEARS = [*map(str, official.YEARS)]


def pair(tmp_path, kind, old, new):
    for side in ("old", "new"):
        (tmp_path / side).mkdir()
    return write(tmp_path / "old", kind, old), write(tmp_path / "new", kind, new)


def with_odd_column(last):
    printed = official.tables()
    printed[SERIES] = [
        [*row, cell] for row, cell in zip(printed[SERIES], ["謎の量", *["7"] * (len(YEARS) - 1), last], strict=True)
    ]
    return printed


@pytest.mark.parametrize("kind", official.WRITERS)
def test_reports_differ_where_a_column_that_is_not_understood_does(tmp_path, kind):
    old, new = pair(tmp_path, kind, with_odd_column("644"), with_odd_column("1,288"))
    comparison = reportgen.diff(old, new)
    assert [(c.row, c.column, c.old, c.new) for c in comparison.unread] == [(YEARS[-1], "謎の量", "644", "1,288")]
    assert comparison.different and not reportgen.diff(old, old).different


def test_the_terminal_shows_such_cells_as_printed(tmp_path):
    rows = [["項目", "値"], ["平均体長", "31.5"], ["寿命", "12"]]
    old, new = (official.tables() | {"表 10. その他": [*rows[:2], ["寿命", age]]} for age in ("12", "15"))
    done = command("diff", *pair(tmp_path, "docx", old, new))
    assert done.returncode == 1 and "the same" not in done.stdout and "寿命" in done.stdout


def test_one_report_in_two_formats_is_the_same(tmp_path):
    assert not reportgen.diff(*(write(tmp_path, kind, with_odd_column("9")) for kind in ("docx", "xlsx"))).different


@pytest.mark.parametrize(
    ("row", "label"), [(-1, "高齢魚"), (-1, "4歳魚～"), (1, "当歳魚"), (-1, "その他"), (1, "小型魚")]
)
def test_an_odd_age_is_read_where_that_adds_up(tmp_path, row, label):
    printed = official.tables()
    for title in (title for title in printed if "年齢別" in title):
        printed[title][row][0] = label
    results = reportgen.read_results(write(tmp_path, "xlsx", printed))
    np.testing.assert_allclose(results.tables["numbers_at_age"], official.TRUTH.numbers, atol=50)


def test_a_part_under_a_caption_of_its_own_carries_a_table_on(tmp_path):
    printed = official.tables()
    rows = printed.pop(CATCH)
    parts = {CATCH: [row[:9] for row in rows], "表 2b. 近年": [[row[0], *row[9:]] for row in rows]}
    results = reportgen.read_results(write(tmp_path, "docx", printed | parts))
    np.testing.assert_allclose(results.tables["catch_at_age"], official.TRUTH.catch, atol=50)


def test_a_sum_that_fails_is_said_before_what_is_to_confirm(tmp_path):
    printed = official.tables()
    printed[SERIES][-1][2] = f"{2 * float(printed[SERIES][-1][2]):.1f}"
    notes = imported(write(tmp_path, "xlsx", printed))[1]
    assert (
        notes.index("failed a check") < notes.index(f"in {YEARS[-1]}, but biomass is printed") < notes.index("Confirm")
    )


def test_data_that_end_years_before_the_title_are_refused(tmp_path):
    with pytest.raises(UserError, match=f"end in {YEARS[5]}, but the report is of 2025"):
        imported(write(tmp_path, "docx", {SERIES: official.tables()[SERIES][:7]}))


def test_few_lines_are_printed_and_the_page_has_every_cell(tmp_path):
    rows = [["年", *(f"調査{n}指標値" for n in range(4))], *([year, *["<b>1（2）"] * 2, "1.5", "2"] for year in YEARS)]
    for row in rows[1:6]:
        row[1:3] = ["3", "4"]
    folder, notes = imported(
        write(tmp_path, "xlsx", official.tables() | {"表 10. 指標値": rows, "表 11. 指標値": rows})
    )
    page = (folder / "imported.html").read_text(encoding="utf-8")
    assert len(notes.splitlines()) <= 24 and 'The cell "<b>1（2）"' in notes and "more in imported.html" in notes
    assert page.count('<td class="UNKNOWN">&lt;b&gt;1（2）') == 4 * (len(YEARS) - 5)


def test_pasted_tables_are_counted_and_compared(tmp_path):
    sides = pair(tmp_path, "docx", None, None)
    for path, colour in zip(sides, ("red", "blue"), strict=True):
        Image.new("RGB", (9, 9), colour).save(picture := path.with_suffix(".png"))
        word = docx.Document(path)
        word.add_paragraph("表 12. 月別漁獲量")
        word.add_picture(str(picture))
        word.save(path)
    assert "1 table(s) are pasted pictures, which cannot be read. Try the report's PDF." in imported(sides[0])[1]
    assert [change.table for change in reportgen.diff(*sides).unread] == ["表 12. 月別漁獲量"]


def test_hatchery_tables_go_by_the_year_of_release(tmp_path):
    rows = [["放流年", "放流数（万尾）", "混入率（%）"], *([year, "233.3", "1.1"] for year in YEARS)]
    results = reportgen.assess(imported(write(tmp_path, "xlsx", official.tables() | {"表 10. 種苗": rows}))[0])
    assert results.latest("releases") == pytest.approx(2333) and results.latest("hatchery_share") == 1.1


def test_a_report_of_a_production_model_starts_as_one_with_all_its_indices(tmp_path):
    rows = [[year, str(900 + 7 * n), f"{1 + n % 3 / 10}", f"{3 + n % 4}"] for n, year in enumerate(YEARS)]
    printed = {"表 1. 余剰生産モデルの入力値": [["年", "漁獲量（トン）", "標準化CPUE", "産卵量"], *rows]}
    definition = reportgen.load(imported(write(tmp_path, "docx", printed))[0]).definition
    assert definition.model.kind == "production"
    assert [index.name.en for index in definition.data.index] == ["standardised CPUE", "egg production"]


def test_known_species_and_areas_get_their_english():
    from reportgen.tasks.importing.english import english, english_area

    assert english("species", "マイワシ") == "Japanese sardine" and english_area("どこか系群") == ""
    assert english_area("日本海西部・東シナ海系群") == "Western Sea of Japan and East China Sea stock"
