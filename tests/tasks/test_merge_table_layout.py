"""A change of a table's layout is listed, and the way in which a word processor restates it is not."""

import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm

import reportgen
from tests.tasks.manuscripts import needs_libreoffice, through_libreoffice
from tests.tasks.merge_desk import listed

pytestmark = pytest.mark.xdist_group("merge-desk")


def table_of_numbers(word):
    return next(table for table in word.word.tables if table.style.name == "Number Table" and len(table.rows) > 4)


def add_setting(holder, name, inner="", attributes=""):
    holder.append(parse_xml(f"<w:{name} {nsdecls('w')} {attributes}>{inner}</w:{name}>"))


def change(table, how):
    cell, below = (table.cell(row, 1)._tc.tcPr for row in (2, 3))
    if how == "a cell's border":
        add_setting(cell, "tcBorders", '<w:bottom w:val="double" w:sz="4"/>')
    elif how == "the table's border":
        add_setting(table._tbl.tblPr, "tblBorders", '<w:top w:val="nil"/>')
    elif how == "style":
        table.style = "Boxed Table"
    elif how == "shading":
        add_setting(table._tbl.tblPr, "shd", attributes='w:val="clear" w:fill="FFFF00"')
    elif how == "merge":
        add_setting(cell, "vMerge", attributes='w:val="restart"')
        add_setting(below, "vMerge")
    else:
        table.columns[1].width += Mm(3)


@pytest.mark.parametrize(
    ("how", "named"),
    [
        ("a cell's border", "borders"),
        ("the table's border", "borders"),
        ("style", "borders"),
        ("shading", "shading"),
        ("merge", "merged"),
        ("width", "column widths"),
    ],
)
def test_a_change_of_layout_is_listed(desk, how, named):
    word = desk.send()
    change(table_of_numbers(word), how)
    merged = desk.merge(word)
    assert len(merged.left) == 1 and named in listed(merged) and not merged.changed


def test_rounded_widths_and_restated_borders_are_no_change(desk):
    word = desk.send()
    table = table_of_numbers(word)
    table.columns[1].width += Mm(0.1)
    add_setting(table.cell(2, 1)._tc.tcPr, "tcBorders", '<w:start w:val="nil"/>')
    add_setting(table.cell(2, 1)._tc.tcPr, "shd", attributes='w:val="clear" w:fill="auto"')
    assert not desk.merge(word).left


@pytest.mark.slow
@needs_libreoffice
def test_only_a_real_change_is_listed_once_libreoffice_has_saved_the_file(desk):
    word = desk.send()
    change(table_of_numbers(word), "a cell's border")
    (saved,) = through_libreoffice([desk.receive(word)], desk.home / "saved")
    merged = reportgen.merge(desk.stock, saved)
    assert len(merged.left) == 1 and "not taken: borders." in listed(merged)
