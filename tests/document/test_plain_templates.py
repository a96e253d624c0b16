"""The shipped templates hold sentences. What decides between them is a named fact, worked out in Python."""

import pytest
from jinja2 import Environment, nodes

from reportgen.runtime.shipped import TEMPLATES

MOST_CHOICES_IN_A_LINE = 2
WORKING_OUT = (
    nodes.And,
    nodes.Or,
    nodes.Add,
    nodes.Sub,
    nodes.Mul,
    nodes.Div,
    nodes.Filter,
    nodes.Test,
    nodes.CondExpr,
)
PAGES = sorted(path for folder in ("ja", "en", "equations", "documents") for path in (TEMPLATES / folder).rglob("*.md"))


def is_plain(condition):
    """A plain condition asks one thing: a fact or a setting, its opposite, or whether it is a named case."""
    if isinstance(condition, nodes.Not):
        return is_plain(condition.node)
    if isinstance(condition, nodes.Compare):
        (operand, *more) = condition.ops
        names_a_case = isinstance(operand.expr, nodes.Const) and isinstance(operand.expr.value, str)
        return not more and operand.op in ("eq", "ne") and names_a_case and is_plain(condition.expr)
    parts = [condition, *condition.find_all(nodes.Node)]
    return not any(isinstance(part, (*WORKING_OUT, nodes.Compare)) for part in parts)


def faults(path):
    tree = Environment().parse(path.read_text(encoding="utf-8"))
    choices = [node for node in tree.find_all((nodes.If, nodes.CondExpr, nodes.For)) if node.test is not None]
    found = [f"line {node.test.lineno}: a condition works something out" for node in choices if not is_plain(node.test)]
    for node in tree.find_all(nodes.Assign):
        if any(node.find_all((nodes.And, nodes.Or, nodes.Compare))):
            found.append(f"line {node.lineno}: a variable works something out")
    lines = [node.test.lineno for node in choices]
    crowded = sorted({line for line in lines if lines.count(line) > MOST_CHOICES_IN_A_LINE})
    return found + [f"line {line}: too many choices in one line" for line in crowded]


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.relative_to(TEMPLATES).as_posix())
def test_a_template_only_asks_for_named_facts(path):
    assert faults(path) == []


def test_a_condition_that_works_something_out_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text('{% if status.is_low %}{% endif %}\n{% if value_of("abc") > 0 %}{% endif %}', encoding="utf-8")
    assert faults(page) == ["line 2: a condition works something out"]
