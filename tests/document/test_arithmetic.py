"""Calculating with results and with the author's own tables, on results whose values are set here."""

import openpyxl
import pandas as pd
import pytest

import reportgen
from reportgen.document.composing.compose import ready_to_run
from reportgen.document.composing.replacements import with_placeholders
from reportgen.document.composing.templating import located, tidy
from reportgen.document.composing.tracing import without_spans
from reportgen.language.edition import Edition
from reportgen.results import Results
from reportgen.runtime.cache import Cache
from reportgen.runtime.shipped import EXAMPLES
from tests.support import write_small_stock

LAST_VALUES = {
    "catch": (4000, 5000),
    "biomass": (20000, 25000),
    "ssb": (10000, 10030),
    "recruitment": (4000, 5000),
    "exploitation_rate": (16, 20),
}
PREFECTURES = (
    "県,漁獲量（千トン）,努力量（網）,体重（g）,割合,隻数\n"
    "長崎,1.25,400,200,25%,3\n島根,3.75,1600,300,75%,9\n休漁,0,0,-,0%,0\n"
)


@pytest.fixture(scope="module")
def stock(tmp_path_factory):
    folder = write_small_stock(tmp_path_factory.mktemp("arithmetic") / "small")
    (folder / "tables").mkdir()
    (folder / "tables/by-prefecture.csv").write_text(PREFECTURES, encoding="utf-8")
    (folder / "tables/years.csv").write_text("年,定置網,まき網\n2023年,100,300\n2024年*,150,350\n", encoding="utf-8")
    book = openpyxl.Workbook()
    for row in (
        ["県", "漁獲量（トン）", None, "金額（万円）", None],
        [None, 2023, 2024, 2023, 2024],
        ["長崎", 8, 9, 2, 3],
    ):
        book.active.append(row)
    for merged in ("A1:A2", "B1:C1", "D1:E1"):
        book.active.merge_cells(merged)
    book.save(folder / "tables/merged.xlsx")
    tables = (
        '{% call add_table("pref", file="tables/by-prefecture.csv") %}県別{% endcall %}\n\n'
        '{% call add_table("gear", file="tables/years.csv") %}漁法別漁獲量（トン）{% endcall %}\n'
    )
    for language in ("ja", "en"):
        (folder / "text" / language).mkdir(parents=True)
        (folder / "text" / language / "other.md").write_text(tables, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def results(stock):
    made = Results.from_json(reportgen.assess(stock, quick=True).to_json())
    for name, (earlier, last) in LAST_VALUES.items():
        made.series[name] = pd.Series(float(earlier), made.series[name].index)
        made.series[name].iloc[-1] = last
    return made


@pytest.fixture
def run(stock, results):
    def markdown(source, language="ja", name="text/ja/a.md"):
        jinja = ready_to_run(Edition.of(results, language), stock, "assessment", Cache.of(EXAMPLES)).jinja
        with located([]):
            code = jinja.compile(source, name=name, filename=str(stock / name))
            return tidy(jinja.template_class.from_code(jinja, code, jinja.make_globals(None)).render())

    return markdown


@pytest.mark.parametrize(
    ("expression", "printed"),
    [
        ('(number("catch") / number("catch", when.last - 1)) | percent', "125%"),
        ('(number("catch") / number("catch", 2023) - 1) | percent(1)', "25.0%"),
        ('(number("ssb") / number("ssb", 2023)) | percent', "100.3%"),
        ('number("ssb") / number("ssb", 2023)', "1.003"),
        ('number("catch") / number("biomass")', "0.20"),
        ('number("catch", 2023) - number("catch")', "−1,000 トン"),
        ('(number("catch", 2023) - number("catch")) | abs', "1,000 トン"),
        ('number("ssb") - number("ssb", 2023)', "30 トン"),
        ('0.8 * number("biomass")', "20.0 千トン"),
        ('number("exploitation_rate") * number("biomass")', "5.0 千トン"),
        ('number("exploitation_rate") - number("exploitation_rate", 2023)', "4.0%"),
        ('number("exploitation_rate") | percent', "20%"),
        ('number("biomass") / number("recruitment")', "5.00 kg"),
        ('[number("catch"), number("catch", 2023)] | sum / 2', "4,500 トン"),
        ('[number("catch"), number("catch", 2023)] | min', "4,000 トン"),
        ('(number("catch") / 3) | round(-2)', "1,700 トン"),
        ('(number("catch") / number("catch", 2023)) | round(1)', "1.3"),
        ('(number("catch") / number("catch", 2023)) ** 0.5', "1.12"),
        ('"増" if number("catch") > number("catch", 2023) > 3999 else "減"', "増"),
        ('number(number("catch") / 1000, 1)', "5.0"),
        ("number(1234.56, 1)", "1,234.6"),
        ("percent(0.125)", "12.5%"),
        ("(2 / 3) | percent", "67%"),
        ('(number("pref", "長崎", "漁獲量") / number("catch")) | percent', "25%"),
        ('number("pref", "長崎", "漁獲量") / number("pref", "長崎", "努力量")', "3.13 トン/網"),
        ('number("pref", "島根", "体重") - number("pref", "長崎", "体重")', "100 g"),
        ('number("pref", "長崎", "体重") * number("recruitment")', "1,000 トン"),
        ('number("pref", "島根", "割合") * number("catch")', "3,750 トン"),
        ('number("pref", "長崎", "隻数") / number("pref", "島根", "隻数")', "0.33"),
        ('number("gear", when.last, "定置網") + number("gear", when.last, "まき網")', "500 トン"),
        ('number("merged", "長崎", ["漁獲量", 2024])', "9 トン"),
    ],
)
def test_a_calculation_keeps_its_unit(run, expression, printed):
    assert without_spans(run("{{ " + expression + " }}")) == printed


@pytest.mark.parametrize("language", ["ja", "en"])
def test_a_number_prints_as_its_value_or_its_cell_does(run, language):
    for name in LAST_VALUES:
        pair = run(f'{{{{ number("{name}") }}}}|{{{{ value("{name}") }}}}', language)
        assert len(set(without_spans(pair).split("|"))) == 1
    pair = run('{{ number("f_at_age", 2024, 1) }}|{{ cell("f_at_age", 2024, 1) }}', language)
    assert len(set(without_spans(pair).split("|"))) == 1


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        ('value("catch") / value("catch", 2023)', "Use number"),
        ('2 * value("catch")', "Use number"),
        ('value("catch") | percent', "Use number"),
        ('number("catch") + number("recruitment")', "not in the same unit"),
        ('number("catch") > number("exploitation_rate")', "not in the same unit"),
        ('(number("pref", "長崎", "隻数") / number("catch")) | percent', "put the unit in the heading"),
        ('number("catch") / number("pref", "休漁", "漁獲量")', "divides by zero"),
        ('number("pref", "休漁", "体重")', "is not a number"),
        ('number("pref", "長崎県", "漁獲量")', '"長崎"'),
        ('number("merged", "長崎", 2024)', "more than one column"),
        ('number("prf", "長崎", "漁獲量")', '"pref"'),
        ('number("f_at_age")', "row and its column"),
        ('number("catch", 1900)', "no value for 1900"),
    ],
)
def test_a_calculation_without_a_meaning_is_refused_with_its_cure(run, expression, words):
    with pytest.raises(reportgen.UserError) as raised:
        run("{{ " + expression + " }}")
    assert words in str(raised.value)
    assert raised.value.problems[0].place


def test_a_calculation_in_a_template_is_handed_over_live(run):
    template = '{% set before = number("catch", when.last - 1) %}{{ (number("catch") / before) | percent }}'
    handed_over = with_placeholders(run(template, name="ja/a.md"), "ja")
    assert "when.last - 1" in handed_over
    assert without_spans(run(handed_over)) == "125%"


def test_check_finds_a_wrong_name_without_a_fit(small):
    (small / "tables").mkdir()
    (small / "tables/pref.csv").write_text(PREFECTURES, encoding="utf-8")
    (small / "text/ja").mkdir(parents=True)
    right = '{{ (number("pref", "長崎", "漁獲量") / number("catch")) | percent }} {{ number("f_at_age", 2024, 1) }}'
    (small / "text/ja/catch.md").write_text(right, encoding="utf-8")
    assert not reportgen.check(small).errors
    (small / "text/ja/catch.md").write_text('{{ number("cach") }}', encoding="utf-8")
    (small / "text/ja/other.md").write_text('{{ number("pref", "鳥取", "漁獲量") }}', encoding="utf-8")
    assert sorted(error.message[:5] for error in reportgen.check(small).errors) == ['"cach', '"鳥取" ']
