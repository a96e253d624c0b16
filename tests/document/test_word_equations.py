"""TeX becomes Word's own equations, with the structure that Word's editor would give them."""

import re

import pytest
from docx.oxml.ns import qn

import reportgen
from reportgen.document.office.word_math import to_omml
from reportgen.runtime.shipped import TEMPLATES


def outline(part):
    """The equation in short: its characters, and each part by name with its signs and its arguments."""
    name = part.tag.rpartition("}")[2]
    if name == "r":
        return part.find(qn("m:t")).text.strip()
    inside = [outline(child) for child in part if not child.tag.endswith("Pr")]
    if name in ("oMath", "e", "sub", "sup", "num", "den", "deg", "lim", "fName"):
        return "".join(inside)
    signs = "".join(each.get(qn("m:val")) for each in part.findall("*/*") if each.tag.lower().endswith("chr"))
    return f"{name}{signs}<{';'.join(inside)}>"


@pytest.mark.parametrize(
    ("tex", "expected"),
    [
        (r"\hat{u}", "acc\u0302<u>"),
        (r"\bar{F}_a", "sSub<acc\u0305<F>;a>"),
        (r"\tilde N", "acc\u0303<N>"),
        (r"\overline{AB}", "bar<AB>"),
        (r"\sum_{a=1}^{A} N W + c", "nary∑<a=1;A;NW>+c"),
        (r"\sum_a x / n, \quad y", "nary∑<a;;x/n>,y"),
        (r"\sum_i \sum_j (a - b) = 1", "nary∑<i;;nary∑<j;;d()<a−b>>>=1"),
        (r"\int_0^1 x dx", "nary∫<0;1;xdx>"),
        (r"(1 - a)^2", "sSup<d()<1−a>;2>"),
        (r"\left(\frac{a}{b}\right)^n", "sSup<d()<f<a;b>>;n>"),
        (r"|a - b|^2 + |c|", "sSup<d||<a−b>;2>+d||<c>"),
        (r"P(a | b) + P(c | d)", "Pd()<a|b>+Pd()<c|d>"),
        (r"[0, 1)", "d[)<0,1>"),
        (r"a)", "a)"),
        (r"\begin{cases} a & b \\ c \end{cases}", "d{<m<mr<a;b>;mr<c;\u200b>>>"),
        (r"\exp(-M) C", "func<exp;d()<−M>>C"),
        (r"\ln \det H - \ln 2 \pi", "func<ln;func<det;H>>−func<ln;2π>"),
        (r"\max_b F", "func<limLow<max;b>;F>"),
        (r"I_{\max}", "sSub<I;max>"),
    ],
)
def test_each_part_holds_what_belongs_to_it(tex, expected):
    assert outline(to_omml(tex)) == expected


def test_names_of_functions_and_roman_letters_are_upright():
    runs = to_omml(r"a \exp(b) \operatorname{logit} p + \mathrm{C} x").iter(qn("m:r"))
    upright = [run.find(qn("m:t")).text for run in runs if run.find(f"{qn('m:rPr')}/{qn('m:nor')}") is not None]
    assert upright == ["exp", "logit", "C"]


def test_a_formula_that_lacks_a_part_is_refused():
    with pytest.raises(reportgen.UserError, match="formula"):
        to_omml(r"\frac{a}")


def test_no_equation_of_the_templates_leaves_an_empty_box():
    sources = "".join(path.read_text(encoding="utf-8") for path in (TEMPLATES / "equations").glob("*.md"))
    formulas = re.findall(r"\$\$(.+?)\$\$", sources)
    assert len(formulas) > 80
    for source in formulas:
        tex = re.sub(r"\{\{ .*? \}\}", " z ", re.sub(r"\{%.*?%\}", "", source))
        assert "\u200b" not in outline(to_omml(tex)), tex
