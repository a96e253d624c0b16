"""A unit is understood wherever it is written, or else the reading stops and asks."""

import openpyxl
import pytest

import reportgen
from reportgen import UserError
from reportgen.stock.files import DataFolder
from reportgen.stock.printed.assessments import read_assessments
from reportgen.stock.schema.ages import CountAtAge, WeightAtAge
from reportgen.stock.schema.base import CountSeries, MassSeries, Source
from reportgen.stock.tables import read_input
from tests.stock.styled import WRITERS
from tests.support import edit

VALUES = "2021,1.653\n2022,1.61\n2023,1.57\n"
ACROSS = "項目,単位,2021,2022,2023\n漁獲量,{},1.653,1.61,1.57\n"


def read(folder, text, kind=MassSeries, file="t.csv", **source):
    (folder / file).write_text(text, encoding="utf-8")
    return read_input(DataFolder(folder), kind(file=file, **source))


def with_heading(heading):
    return f'year,"{heading}"\n{VALUES}'


@pytest.mark.parametrize(
    ("heading", "tonnes"),
    [
        *(
            (heading, 1653)
            for heading in (
                "漁獲量（1,000トン）", "漁獲量 千トン", "漁獲量千㌧", "漁獲量/千トン", "漁獲量【×10³トン】",
                "Catch ('000 t)", "Catch (000s tonnes)", "Catch, 1 000 t", "catch_1000t", "landings_kt",
                "Catch in thousands of metric tons", "Catch (kilotonnes/year)", "漁獲量（単位：千屯）",
            )
        ),
        *((heading, 0.001653) for heading in ("catch_kg", "CatchKg", "catch.kg", "漁獲量（キロ）", "漁獲量㎏")),
        *((heading, 16530) for heading in ("漁獲量（1万トン）", "Catch (10,000 t)", "catch_ten_thousand_t")),
        *(
            (heading, 1.653)
            for heading in ("漁獲量", "漁獲量（千葉県）", "広尾", "尾鷲", "10トン未満", "G", "四万十川", "t")
        ),
    ],
)  # fmt: skip
def test_a_unit_in_a_heading_is_parsed_from_its_parts(tmp_path, heading, tonnes):
    table = read(tmp_path, with_heading(heading))
    assert (table.series[2021], table.warnings) == (pytest.approx(tonnes), ())


@pytest.mark.parametrize(
    "text",
    [
        f"漁獲量の推移 千トン\n年,漁獲量\n{VALUES}",
        f"# unit: 1000 t\nyear,catch\n{VALUES}",
        f"単位,千トン\n年,漁獲量\n{VALUES}",
        f"年,漁獲量,,単位：千トン\n{VALUES}",
        f"年,漁獲量\n,1000 t\n{VALUES}",
        f"年,漁獲量\n{VALUES}\n出典：県\n数値の単位は千トンである。\n",
        f"year,catch\n{VALUES}Catches are given in thousand tonnes.\n",
        f"年,漁獲量\n{VALUES}（千トン）\n",
        "年,漁獲量,単位\n2021,1.653,千トン\n2022,1.61,〃\n2023,1570,トン\n",
        "年,漁獲量\n2021,1.653（千トン）\n2022,1610トン\n2023,1.57千トン\n",
        ACROSS.format("千トン"),
        ACROSS.format("1000 t"),
    ],
)
def test_a_unit_is_found_wherever_it_stands(tmp_path, text):
    table = read(tmp_path, text)
    assert (table.series.tolist(), table.warnings) == (pytest.approx([1653, 1610, 1570]), ())


def test_a_sheets_name_or_a_note_outside_the_range_gives_the_unit(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "漁獲量（千トン）"
    for sheet in (book.active, book.create_sheet("plain")):
        for row in (["年", "漁獲量"], [2021, 1.653], [2022, 1.61]):
            sheet.append(row)
    book["plain"].append(["単位：万トン"])
    book.save(tmp_path / "t.xlsx")
    named = read_input(DataFolder(tmp_path), MassSeries(file="t.xlsx", sheet="漁獲量（千トン）"))
    cropped = read_input(DataFolder(tmp_path), MassSeries(file="t.xlsx", sheet="plain", range="A1:B3"))
    assert (named.series[2021], cropped.series[2021]) == pytest.approx((1653, 16530))


@pytest.mark.parametrize("sentence", ["漁獲量の推移を下に示す。単位は千トンである。", "漁獲量を千トン単位で示す。"])
def test_a_sentence_of_a_report_gives_the_unit(tmp_path, sentence):
    WRITERS["docx"](tmp_path / "t.docx", [[sentence], ["年", "漁獲量"], ["2021", "1.653"], ["2022", "1.61"]])
    assert read_input(DataFolder(tmp_path), MassSeries(file="t.docx")).series[2021] == pytest.approx(1653)


@pytest.mark.parametrize(
    "text",
    [
        *map(with_heading, ["漁獲量（千貫）", "漁獲量（千連）", "Catch (Mt)", "Catch (M t)", "Catch (thou. t)"]),
        *map(
            with_heading, ["Catch (×1000)", "Catch/1000", "Catch (t x 1000)", "catch_k", "漁獲量（千）", "Catch (lb)"]
        ),
        f"単位：かご\n年,漁獲量\n{VALUES}",
        f"年,漁獲量\n{VALUES}漁獲量は千トン、加入量は百万尾\n",
        f"year,catch\n{VALUES}Rounded to the nearest thousand tonnes.\n",
        "年,漁獲量,単位\n2021,1.653,箱\n2022,1.61,箱\n",
        ACROSS.format("かご"),
    ],
)
def test_what_looks_like_a_unit_and_is_not_understood_is_asked_for(tmp_path, text):
    with pytest.raises(UserError, match=r'is not understood\. Say in stock.toml .* unit = "…": kg, t, thousand_t'):
        read(tmp_path, text)
    assert read(tmp_path, text, unit="thousand_t").series[2021] == pytest.approx(1653)


def test_a_files_name_raises_a_doubt_and_settles_none(tmp_path):
    with pytest.raises(UserError, match='"kg" may be the unit'):
        read(tmp_path, with_heading("catch"), file="catch_kg.csv")
    assert read(tmp_path, with_heading("catch (t)"), file="catch_kg.csv").series[2021] == 1.653


def test_a_scale_that_the_setting_leaves_out_is_warned_of(tmp_path):
    table = read(tmp_path, with_heading("Catch (×1000)"), unit="t")
    assert '"×1000" stands by the table' in table.warnings[0].message


def test_a_title_that_disagrees_with_the_only_heading_is_warned_of(tmp_path):
    table = read(tmp_path, f"漁獲量（千トン）\n年,漁獲量（トン）\n{VALUES}")
    assert table.series[2021] == 1.653 and 'although "千トン"' in table.warnings[0].message


def test_one_cell_with_a_unit_does_not_scale_the_others(tmp_path):
    with pytest.raises(UserError, match='"千トン" may be the unit'):
        read(tmp_path, "年,漁獲量\n2021,1653\n2022,1610\n2023,1.57千トン\n")


@pytest.mark.parametrize("setting", [{}, {"unit": "t"}])
@pytest.mark.parametrize(
    "text",
    [
        *map(with_heading, ["漁獲量（千尾）", "漁獲尾数", "catch_numbers", "Catch (million fish)", "金額（百万円）"]),
        f"漁獲量（万尾）\n年,合計\n{VALUES}",
        "年,漁獲量,単位\n2021,1.653,千尾\n2022,1.61,千尾\n",
    ],
)
def test_counts_are_never_a_weight(tmp_path, text, setting):
    with pytest.raises(UserError, match="says that these numbers are not weights"):
        read(tmp_path, text, **setting)


def test_a_table_by_age_of_the_other_quantity_is_refused(tmp_path):
    body = "\n年,1歳,2歳\n2021,5,6\n2022,7,8\n"
    with pytest.raises(UserError, match="are not counts"):
        read(tmp_path, "年齢別漁獲量（トン）" + body, CountAtAge, unit="thousand")
    with pytest.raises(UserError, match="are not weights"):
        read(tmp_path, "年齢別漁獲尾数" + body, WeightAtAge, unit="g")


def test_each_column_takes_its_own_kind_of_unit_from_a_shared_title(tmp_path):
    text = "漁獲量（千トン）、放流尾数（万尾）、体重（g）と努力量（千網）\n年,漁獲量,放流\n2021,1.653,5\n2022,1.6,6\n"
    assert read(tmp_path, text, column="漁獲量").series[2021] == pytest.approx(1653)
    assert read(tmp_path, text, CountSeries, column="放流").series[2021] == 50


def test_an_index_whose_unit_changes_is_refused(tmp_path):
    with pytest.raises(UserError, match=r"cell B3: 1\.6 is not in the unit of kg/網"):
        read(tmp_path, "年,CPUE,単位\n2021,1500,kg/網\n2022,1.6,トン/網\n", Source)


@pytest.mark.parametrize(
    "text",
    [
        "過去の評価（単位：千トン）\n評価年度,年,漁獲量\n2024,2021,1.653\n2024,2022,1.61\n",
        "評価年度,年,漁獲量\n,,千トン\n2024,2021,1.653\n2024,2022,1.61\n",
        "assessment,year,catch ('000 t)\n2024,2021,1.653\n2024,2022,1.61\n",
        "評価年度,年,漁獲量,単位\n2024,2021,1.653,千トン\n2024,2022,1610,トン\n",
        "評価年度,年,漁獲量\n2024,2021,1.653\n2024,2022,1.61\n単位は千トンである。\n",
    ],
)
def test_history_goes_through_the_same_code(tmp_path, text):
    (tmp_path / "assessments.csv").write_text(text, encoding="utf-8")
    assert read_assessments(tmp_path / "assessments.csv")[2024].series["catch"].tolist() == pytest.approx([1653, 1610])


def test_a_typed_table_of_results_does_too(tmp_path):
    path = tmp_path / "2024.csv"
    path.write_text(f"資源評価の結果 万トン\n年,資源量\n{VALUES}", encoding="utf-8")
    assert reportgen.read_results(path).series["biomass"][2021] == pytest.approx(16530)
    path.write_text(f"資源評価の結果（万貫）\n年,資源量\n{VALUES}", encoding="utf-8")
    with pytest.raises(UserError, match=r"万貫.*Write the unit in the heading"):
        reportgen.read_results(path)


AGES = "2021,500,310,120\n2022,480,290,133\n"


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        *(
            (MassSeries, with_heading(heading))
            for heading in ("小型船（10トン）", "Catch (Mg)", "Catch (Gg)", "Catch 1.000 t")
        ),
        (MassSeries, f"表1. 沖底（100トン）の漁獲量\n年,漁獲量\n{VALUES}"),
        (MassSeries, f"年,漁獲量\n{VALUES}注：漁獲量は1000で割った値\n"),
        (CountAtAge, f"Catch at age (×10-3)\n年,0歳,1歳,2+\n{AGES}"),
        (CountAtAge, f"年齢別漁獲尾数（実数）\n年,0歳,1歳,2+\n{AGES}"),
        (CountAtAge, f"年,0歳（百万尾）,1歳,2+\n{AGES}"),
        (CountAtAge, f"年,0歳,1歳,2+\n,,,（百万尾）\n{AGES}"),
        (WeightAtAge, f"体重（kg/千尾）\n年,0歳,1歳,2+\n{AGES}"),
    ],
)
def test_a_unit_that_could_be_meant_otherwise_is_asked_for(tmp_path, kind, text):
    with pytest.raises(UserError, match="is not understood"):
        read(tmp_path, text, kind)


@pytest.mark.parametrize(
    ("kind", "text", "source", "first"),
    [
        (MassSeries, "年,2021,2022\n漁獲量,1.653,1.61,千トン\n", {}, 1653),
        (MassSeries, "year,catch,catch_unit\n2021,1653,kg\n2022,1610,kg\n", {"column": "catch"}, 1.653),
        (MassSeries, "年,漁獲量（日）,漁獲量（韓）\n2021,5,6\n2022,7,8\n", {"column": "漁獲量（日）"}, 5),
        (MassSeries, f"集計単位：暦年\n年,漁獲量（100トン）\n{VALUES}", {}, 165.3),
        (MassSeries, f"加入尾数は減少し、体重（g）は増えた。\n年,漁獲量\n{VALUES}", {}, 1.653),
        (CountAtAge, f"年齢別漁獲尾数（105尾）\n年,0歳,1歳,2+\n{AGES}", {}, 50_000),
        (CountAtAge, f"年齢別漁獲尾数百万\n年,0歳,1歳,2+\n{AGES}", {}, 500_000),
        (CountAtAge, f"年齢別漁獲尾数（本）\n年,0歳,1歳,2+\n{AGES}", {}, 0.5),
        (WeightAtAge, f"平均体重（gr）\n年,0歳,1歳,2+\n{AGES}", {}, 0.5),
    ],
)
def test_rarer_forms_are_read(tmp_path, kind, text, source, first):
    table = read(tmp_path, text, kind, **source)
    assert (table.series[2021], table.warnings) == (pytest.approx(first), ())


@pytest.mark.parametrize(("kind", "title"), [(CountAtAge, "年齢組成（%）"), (WeightAtAge, "平均体長（mm）")])
def test_shares_and_lengths_are_neither_counts_nor_weights(tmp_path, kind, title):
    with pytest.raises(UserError, match="says that these numbers are not"):
        read(tmp_path, f"{title}\n年,0歳,1歳,2+\n{AGES}", kind)


def test_a_column_of_weights_may_stand_among_counts_until_it_is_used(tmp_path):
    folder = tmp_path / "stage"
    reportgen.new(folder, model="stage")
    assert not reportgen.check(folder).errors  # its catch by grade shares a file with total_t
    edit(folder / "data/catch.csv", "large", "large_t")
    edit(folder / "stock.toml", '[[model.grade]]\nid = "large"', '[[model.grade]]\nid = "large_t"')
    assert any("are not counts" in error.message for error in reportgen.check(folder).errors)
