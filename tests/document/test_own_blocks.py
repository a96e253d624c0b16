"""A stock's own blocks.html that knows neither comments nor spanning headings still prints all of a table."""

from reportgen.document.html.page import plain_text, to_html
from reportgen.document.model import Document, Exhibit, Prose
from reportgen.document.tables.grid import Grid, Span, words
from reportgen.runtime.cache import Cache

EARLIER_BLOCKS = """
{% macro title(text) %}{{ text }}{% endmacro %}
{% macro render(block) %}
{% if block.kind == "table" %}
{% for sheet in block.parts | sheets(block.notes) %}{% for piece in sheet %}
<table><tr>{% for heading in piece.block.grid.header %}<th>{{ heading }}</th>{% endfor %}</tr></table>
{% endfor %}{% endfor %}
{% else %}{{ block.text | safe }}{% endif %}
{% endmacro %}
"""


def with_one_table():
    grid = Grid(["年", "下限", "上限"], [words("2024", "1", "2")], boxed=True, spans=(Span("資源量（トン）", 1, 2),))
    comments = [Prose("<p>外挿である。</p>"), Prose("<ul><li>著者の注記</li></ul>")]
    table = Exhibit("table", "status", "要約", parts={"status": ("", grid)}, anchor="status", comments=comments)
    return Document("ja", "題", "1", byline=[], authors=[], notices=[], draft="", blocks=[table])


def test_an_earlier_blocks_template_loses_no_comment_and_no_heading(tmp_path):
    (tmp_path / "templates/html").mkdir(parents=True)
    (tmp_path / "templates/html/blocks.html").write_text(EARLIER_BLOCKS, encoding="utf-8")
    document = with_one_table()
    page = to_html(document, tmp_path, Cache())
    printed = plain_text(page.partition("<main>")[2]).split()
    assert "".join(printed) == "年資源量（トン）下限資源量（トン）上限外挿である。著者の注記"
    assert document == with_one_table()  # from which the Word file is written too


def test_the_shipped_template_keeps_both_in_the_table(tmp_path):
    page = to_html(with_one_table(), tmp_path, Cache())
    table = page.partition("<main>")[2].partition("</table>")[0]
    assert table.count("資源量（トン）") == 1
    assert table.count("著者の注記") == page.count("著者の注記") == 1
