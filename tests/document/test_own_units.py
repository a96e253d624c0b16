"""A ratio or a tally in an author's table does not take the unit of the weights around it."""

import pytest
from jinja2 import Environment

from reportgen.document.composing.own_numbers import OwnTables
from reportgen.errors import UserError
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


def test_a_number_whose_unit_is_in_doubt_mixes_only_with_its_like(tmp_path):
    (tmp_path / "tables").mkdir()
    table = "県,漁獲量,単位\n長崎,1.5,千トン\n島根,4.5,千トン\n"
    (tmp_path / "tables/a.csv").write_text(table, encoding="utf-8")
    (tmp_path / "tables/b.csv").write_text("県,漁獲量（トン）\n長崎,6\n", encoding="utf-8")
    tables = OwnTables(tmp_path, Locale("ja"), Environment())
    in_doubt, in_tonnes = tables.number("a", "長崎", "漁獲量"), tables.number("b", "長崎", "漁獲量")
    assert str(in_tonnes) == "6 トン"
    assert str(in_doubt / tables.number("a", "島根", "漁獲量")) == "0.33"
    with pytest.raises(UserError, match="which unit"):
        in_doubt / in_tonnes
