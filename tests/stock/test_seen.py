"""A value is what a reader sees on the line, and every row is read or named, in each format."""

import copy
import random
from decimal import Decimal

import docx
import openpyxl
import pikepdf
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from openpyxl.chart import BarChart
from openpyxl.styles import Font, PatternFill

from reportgen import UserError
from reportgen.stock.authored import read_text_table
from reportgen.stock.cells import Cell
from reportgen.stock.files import DataFolder
from reportgen.stock.reading.number_formats import displayed
from reportgen.stock.records import read_records
from reportgen.stock.schema.base import MassSeries
from reportgen.stock.tables import read_input
from tests.stock.styled import WRITERS

CATCH = dict(zip(range(2012, 2022), [1803, 1836, 726, 1463, 2780, 2144, 2241, 3002, 1848, 1653], strict=True))


def clean():
    return [
        ["Table 1. Landings"],
        ["Year", "Catch (t)", "Effort"],
        *([str(y), str(c), "500"] for y, c in CATCH.items()),
    ]


def read(path, **source):
    return read_input(DataFolder(path.parent), MassSeries(file=path.name, **{"column": "Catch", **source}))


def written(folder, kind, rows, **options):
    WRITERS[kind](path := folder / f"t.{kind}", rows, **options)
    return path


def spoiled(rng):
    """The rows, and whether a reader could not tell one of the numbers either."""
    (caption, header, *body), is_faulty = clean(), rng.random() < 0.3
    for row in body:
        note, old = rng.choice(["1", "12", "2)", "1,2"]), str(rng.randrange(100, 9999))
        value = rng.choice([row[1], f"{int(row[1]):,}", f"{row[1]}.0"])
        row[1] = rng.choice([
            value, value, f"{value}*", [(value, ""), (note, "raised")], [(note, "raised"), (value, "")],
            [(old, "struck"), (value, "")], [(value, ""), (old, "hidden")], [(value, "twice")],
        ])  # fmt: skip
        row[0] = rng.choice([row[0]] * 4 + [f"{row[0]}(prelim.)", f"{row[0]}*", [(row[0], ""), (note, "raised")]])
    if is_faulty:
        row = rng.choice([body[0], body[-1], rng.choice(body)])
        column, text = rng.choice([(0, "#REF!"), (0, "2O21"), (0, ""), (1, "12\n726"), (1, "#DIV/0!"), (1, "1,65")])
        row[column] = text
    if rng.random() < 0.5:
        at = rng.randrange(2, len(body))
        body[at:at] = [["Table 1. (continued)"], *[header] * rng.randrange(2)]
    return [caption, header, *body], is_faulty


@pytest.mark.parametrize("kind", WRITERS)
def test_a_spoiled_table_reads_as_the_clean_one_or_is_refused_by_its_cell(tmp_path, kind):
    for seed in range(60):
        rows, is_faulty = spoiled(random.Random(seed))
        path = written(tmp_path, kind, rows)
        if is_faulty:
            with pytest.raises(UserError) as raised:
                read(path)
            assert raised.value.problems[0].place.startswith(("cell", "table", "page")), (seed, raised.value)
        else:
            table = read(path)
            assert (table.series.to_dict(), table.warnings) == (CATCH, ()), seed


@pytest.mark.parametrize("kind", ["csv", "xlsx", "docx"])
@pytest.mark.parametrize("at", [0, 4, 9])
def test_years_across_lose_no_column(tmp_path, kind, at):
    caption, *rows = clean()
    rows[at + 1][0] += "（見込み）"
    table = read(written(tmp_path, kind, [caption, *zip(*rows, strict=True)]))
    assert (table.series.to_dict(), table.provisional) == (CATCH, (2012 + at,))
    rows[at + 1][0] = "#REF!"
    with pytest.raises(UserError, match='"#REF!" is not a year'):
        read(written(tmp_path, kind, [caption, *zip(*rows, strict=True)]))


@pytest.mark.parametrize(
    ("text", "digits"),
    [
        *(
            (text, "1653")
            for text in ("1653¹", "1653①", "①1653", "1653¹⁾", "1653注1", "1,653※2", "1653₁", "1653\n(暫定)")
        ),
        *((text, None) for text in ("16¹53", "①", "¹⁶⁵³", "1\t653", "1,\n653", "1653½", "1653 1)")),
        ("1.653×10³", "1.653e3"),
        ("1610³", "1610"),
        ("-¹", "nan"),
    ],
)
def test_marks_are_no_digits(text, digits):
    assert Cell(text, 0, 0).digits() == digits


@pytest.mark.parametrize(
    "text", ["2020（参考）", "2020注1", "2020年¹", "2020¹年", "令和2年（見込み）", "2020②", "2020暫定"]
)
def test_a_year_with_a_note_is_a_year(text):
    assert Cell(text, 0, 0).year == 2020


@pytest.mark.parametrize("kind", WRITERS)
def test_a_row_that_is_not_a_year_is_named(tmp_path, kind):
    table = read(written(tmp_path, kind, [*clean(), ["Mean", "1950", "500"]]))
    assert table.series.to_dict() == CATCH and '"Mean" line up' in table.warnings[0].message
    with pytest.raises(UserError, match="2021 is repeated"):
        read(written(tmp_path, kind, [*clean(), ["2021", "1950", "500"]]))


@pytest.mark.parametrize("kind", ["xlsx", "docx", "pdf"])
def test_a_struck_row_is_left_out_with_a_warning(tmp_path, kind):
    rows = clean()
    rows.insert(5, [[(text, "struck")] for text in ("2015", "9999", "500")])
    table = read(written(tmp_path, kind, rows))
    assert table.series.to_dict() == CATCH and "2015, 9999" in table.warnings[0].message


def workbook(folder, change):
    book = openpyxl.Workbook()
    for row in [("Year", "Catch"), *CATCH.items()]:
        book.active.append(row)
    change(book.active)
    book.save(folder / "t.xlsx")
    return folder / "t.xlsx"


@pytest.mark.parametrize(
    ("times", "code"),
    [
        (1e3, "#,##0,"),
        (1e6, "0.0,,"),
        (1e-3, '0.000"千トン"'),
        (1e3, '#,##0" kg"'),
        (1, '0.0,"千t"'),
        (1, "0!.0,万"),
        (1, "#,##0_);[Red](#,##0)"),
    ],
)
def test_a_number_format_is_honoured(tmp_path, times, code):
    def change(sheet):
        for cell in sheet["B"][1:]:
            cell.value, cell.number_format = cell.value * times, code

    assert read(workbook(tmp_path, change)).series.to_dict() == pytest.approx(CATCH)


def test_a_unit_in_a_format_must_agree_with_the_setting(tmp_path):
    path = workbook(tmp_path, lambda sheet: setattr(sheet["B3"], "number_format", '0"千トン"'))
    with pytest.raises(UserError, match=r'in 千トン, but stock\.toml has unit = "t"'):
        read(path, unit="t")


@pytest.mark.parametrize(
    ("number", "code", "shown"),
    [
        ("1666.666666666667", "#,##0", "1,667"), ("0.3333", "0.0%", "33.3%"), ("2.5", "0", "3"), ("1.5", "0.0#", "1.5"),
        ("1666.666666666667", "General", "1666.666667"), ("-12", '0;"▲"0', "▲12"), ("0", '0;-0;"-"', "-"),
        ("-0.04", "0.0", "0.0"), ("1653000", '#,##0,"千尾"', "1,653千尾"), ("12345", "0.00E+00", "1.23E+04"),
    ],
)  # fmt: skip
def test_numbers_show_as_in_excel(number, code, shown):
    assert displayed(Decimal(number), code) == shown


def test_an_authors_table_is_as_excel_shows_it(tmp_path):
    def change(sheet):
        sheet["B2"], sheet["B2"].number_format = 5000 / 3, "#,##0"

    workbook(tmp_path, change)
    assert read_text_table(tmp_path, "t.xlsx", None)[1] == ["2012", "1,667"]


def test_far_cells_hidden_rows_and_charts(tmp_path):
    def change(sheet):
        sheet["XFD1048576"], sheet.row_dimensions[11].hidden = 1, True
        sheet["A12"], sheet["B12"] = 2022, 9
        sheet["A12"].font = sheet["B12"].font = Font(strike=True)
        sheet.parent.create_chartsheet("Graph").add_chart(BarChart())

    table = read(path := workbook(tmp_path, change))
    assert table.series.to_dict() == CATCH
    assert [(w.place, w.message.split(": ")[1]) for w in table.warnings] == [
        ("cell A12", "2022, 9."),
        ("cell A11", "2021."),
    ]
    with pytest.raises(UserError, match="is a chart"):
        read(path, sheet="Graph")


def test_a_formatted_cell_beside_a_logbook(tmp_path):
    path = workbook(tmp_path, lambda sheet: setattr(sheet["H4"], "fill", PatternFill("solid", fgColor="FFFF00")))
    assert read_records(path, None, {"Year": "year", "Catch": "amount"}).Catch.tolist() == [*CATCH.values()]


def test_a_huge_table_is_refused_unsearched(tmp_path):
    (tmp_path / "t.csv").write_text(("1," * 999 + "1\n") * 3000)
    with pytest.raises(UserError, match="over 2,000,000 cells"):
        read(tmp_path / "t.csv")


def wrap(element, *tags):
    outer = parse_xml(f"<w:{tags[0]} {nsdecls('w')}/>")
    element.addprevious(inner := outer)
    for tag in tags[1:]:
        inner.append(inner := parse_xml(f"<w:{tag} {nsdecls('w')}/>"))
    inner.append(element)


def deleted_rows(caption, table):
    for _ in range(2):
        table.tr_lst[4].addnext(row := copy.deepcopy(table.tr_lst[4]))
        row.get_or_add_trPr().append(parse_xml(f"<w:del {nsdecls('w')}/>"))


def box_after_the_table(caption, table):
    table.addnext(caption)
    wrap(caption, "p", "r", "pict", "txbxContent")


@pytest.mark.parametrize(
    "change",
    [
        lambda caption, table: wrap(table.tr_lst[3].tc_lst[1], "sdt", "sdtContent"),
        lambda caption, table: wrap(table.tr_lst[-1], "sdt", "sdtContent"),
        lambda caption, table: wrap(caption, "p", "r", "pict", "txbxContent"),
        lambda caption, table: wrap(table, "p", "r", "pict", "txbxContent"),
        lambda caption, table: wrap(table, "tbl", "tr", "tc"),
        deleted_rows,
        box_after_the_table,
    ],
)
def test_words_containers_are_read(tmp_path, change):
    rows = [
        ["表1. 漁獲量（千トン）"],
        ["Year", "Catch", "Effort"],
        *([y, str(int(c) / 1000), e] for y, c, e in clean()[2:]),
    ]
    document = docx.Document(path := written(tmp_path, "docx", rows))
    change(*(document.element.body.find(qn(tag)) for tag in ("w:p", "w:tbl")))
    document.save(path)
    assert read(path).series.to_dict() == pytest.approx(CATCH)


def test_a_pdf_may_be_turned_or_locked(tmp_path):
    path = written(tmp_path, "pdf", clean(), rotate=90)
    assert read(path).series.to_dict() == CATCH
    with pikepdf.open(path, allow_overwriting_input=True) as pdf:
        pdf.save(path, encryption=pikepdf.Encryption(user="secret", owner="secret"))
    with pytest.raises(UserError, match="needs a password"):
        read(path)
