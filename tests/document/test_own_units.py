"""A ratio or a tally in an author's table does not take the unit of the weights around it."""

import pytest
from jinja2 import Environment

from reportgen.document.composing.own_numbers import OwnTables
from reportgen.language.locale import Locale


@pytest.mark.parametrize(
    ("table", "row", "column", "printed"),
    [
        ("県,漁獲量（トン）\n長崎,1200\n前年比（%）,98\n", "前年比", "漁獲量", "98%"),
        ("県,2023,2024\n長崎,1200,1224\n前年比,98,102\n", "前年比", 2024, "102"),
        ("県,漁獲量,割合,隻数\n長崎,1200,25,30\n", "長崎", "割合", "25"),
        ("県,漁獲量,割合,隻数\n長崎,1200,25,30\n", "長崎", "隻数", "30"),
        ("県,漁獲量,割合,隻数\n長崎,1200,25,30\n", "長崎", "漁獲量", "1,200 トン"),
    ],
)
def test_only_weights_are_in_tonnes(tmp_path, table, row, column, printed):
    (tmp_path / "text/ja").mkdir(parents=True)
    (tmp_path / "a.csv").write_text(table, encoding="utf-8")
    text = '{% call add_table("a", file="a.csv") %}県別漁獲量（トン）{% endcall %}'
    (tmp_path / "text/ja/other.md").write_text(text, encoding="utf-8")
    assert str(OwnTables(tmp_path, Locale("ja"), Environment()).number("a", row, column)) == printed
