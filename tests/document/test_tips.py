"""Each computed number in the text knows its result, and the HTML tells it without changing what is printed."""

import re
from html.parser import HTMLParser

import pytest

import reportgen
from reportgen.document.composing.compose import compose
from reportgen.document.html.page import to_html
from reportgen.document.html.tips import without_tips
from reportgen.document.quotations import quotations
from reportgen.language.edition import Edition
from reportgen.runtime.cache import Cache
from reportgen.runtime.shipped import EXAMPLES
from tests.support import write_small_stock

OWN_TEXT = """
甲{{ value("ssb", 2010) }}と**{{ mean("catch", 2005, 2009) }}**と{{ span("ssb", 2005, 2009) }}。[^a]

乙{{ percent(number("catch") / number("ssb", 2020)) }}、{{ (value_of("current_f") / 7) | round(1) }}、
β = {{ number("f") }}。

丙{{ year(when.last) }}、{{ plain(settings.status.significance) }}、{{ number(1234.5, 1) }}。

丁{{ say.narrate("biomass") }}

戊[表](https://example.org/{{ value("f") }})

己[表](https://example.org/ "{{ value("f") }}")

[^a]: 庚{{ cell("f_at_age", 2015, 2) }}。
"""


class Numbers(HTMLParser):
    """The attributes of each element that has a data-result."""

    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        if "data-result" in dict(attrs):
            self.found.append(dict(attrs))


@pytest.fixture(scope="module")
def stock(tmp_path_factory):
    folder = write_small_stock(tmp_path_factory.mktemp("tips") / "small")
    (folder / "data/caa.csv").rename(folder / "data/a&lt;'b.csv")
    settings = (folder / "stock.toml").read_text(encoding="utf-8")
    (folder / "stock.toml").write_text(settings.replace("caa.csv", "a&lt;'b.csv"), encoding="utf-8")
    (folder / "text/ja").mkdir(parents=True)
    (folder / "text/ja/introduction.md").write_text(OWN_TEXT, encoding="utf-8")
    return folder, reportgen.assess(folder, documents="assessment", quick=True)


def composed(stock, language, **options):
    folder, results = stock
    return compose(Edition.of(results, language), folder, "assessment", Cache.of(EXAMPLES), **options)


@pytest.fixture(scope="module")
def document(stock):
    return composed(stock, "ja", with_results=True)


@pytest.fixture(scope="module")
def page(stock, document):
    folder, results = stock
    return to_html(document, folder, Cache.of(EXAMPLES), edition=Edition.of(results, "ja"))


def bases(document, opening):
    return [quotation.basis for quotation in quotations(document) if quotation.text.startswith(opening)]


def test_every_number_has_the_value_that_its_name_and_place_have_in_the_results(stock, page):
    results = stock[1]
    numbers = [number for number in Numbers(page).found if "data-part" not in number]
    assert len(numbers) > 50
    for number in numbers:
        name = number["data-result"]
        if "data-row" in number:
            table = results.tables[name].rename(index=str, columns=str)
            expected = table.loc[number["data-row"], number["data-column"]]
        elif "data-year" in number:
            expected = results.series[name][int(number["data-year"])]
        else:
            expected = results.values[name]
        assert float(number["value"]) == expected


def test_a_mean_and_a_range_know_their_years(stock, document):
    series = stock[1].series
    one_year, mean, span = [basis.readings[0] for basis in bases(document, "甲")]
    assert (one_year.name, one_year.year) == ("ssb", 2010)
    assert (mean.part, mean.first, mean.last) == ("mean", 2005, 2009)
    assert mean.values == (series["catch"].loc[2005:2009].mean(),)
    assert span.values == (series["ssb"].loc[2005:2009].min(), series["ssb"].loc[2005:2009].max())


def test_arithmetic_names_its_operands(stock, document):
    results = stock[1]
    ratio, seventh, unchanged = bases(document, "乙")
    assert [(reading.name, reading.year) for reading in ratio.readings] == [("catch", 2024), ("ssb", 2020)]
    assert ratio.calculated == results.latest("catch") / results.series["ssb"][2020]
    assert seventh.calculated == results.values["current_f"] / 7
    assert unchanged.calculated is None


def test_a_year_a_setting_and_a_typed_number_are_no_results(document):
    assert bases(document, "丙") == []


def test_each_turn_that_an_authors_macro_tells_has_its_own_year(stock, document):
    told = [quotation for quotation in quotations(document) if quotation.text.startswith("丁")]
    assert len(told) > 1
    for quotation in told:
        reading = quotation.basis.readings[0]
        assert reading.name == "biomass"
        period = stock[1].series["biomass"].loc[reading.first : reading.last]
        assert quotation.printed == Edition.of(stock[1], "ja").scale("biomass").span(period.min(), period.max())
        assert set(reading.values) == {period.min(), period.max()}
        assert quotation.text[quotation.start :].startswith(quotation.printed)


def test_a_footnote_quotes_a_cell(document):
    (basis,) = bases(document, "庚")
    assert (basis.readings[0].row, basis.readings[0].column) == ("2015", "2")


def test_the_tip_tells_the_value_the_method_and_the_inputs_as_text(stock, page):
    number = next(number for number in Numbers(page).found if number["data-result"] == "ssb")
    tip = number["title"]
    assert f"ssb ({number['data-year']} 年) = {float(number['value']):,} トン" in tip
    assert "docs/methods/" in tip
    assert "data/a&lt;'b.csv" in tip
    assert "<script" not in page
    assert not re.search("<quoted|[\ufdd0-\ufdef]", page)


def test_without_its_tips_the_japanese_page_is_the_plain_one(stock, page):
    assert without_tips(page) == to_html(composed(stock, "ja"), stock[0], Cache.of(EXAMPLES))


def test_a_proposals_own_result_has_its_name_in_results_json(madai):
    edition = Edition.of(madai, "en")
    proposal = compose(edition, EXAMPLES / "madai", "reference-points", Cache.of(EXAMPLES), with_results=True)
    readings = [quotation.basis.readings[0] for quotation in quotations(proposal)]
    assert "proposal.target" in {reading.name for reading in readings}
    for reading in readings:
        if reading.name in madai.values and reading.part == "value":
            assert reading.values == (madai.values[reading.name],)
