"""What an author can write, and what they are told when it is wrong."""

import re

import pytest

import reportgen
from reportgen.document.html.page import to_html
from reportgen.document.model import Heading
from reportgen.document.office.csv_file import to_csv
from reportgen.document.tables import Cell, Grid
from reportgen.document.tables.layout import PAGE_WIDTH, lay_out
from reportgen.runtime.cache import Cache
from tests.support import append, document, edit, prose

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="40"><rect width="90" height="40"/></svg>'


def write(folder, text, name="ecology"):
    append(folder / f"text/en/{name}.md", text)


def test_own_images_and_tables_are_numbered_with_the_rest(small):
    append(small / "images/map.svg", SVG)
    append(small / "gear.csv", "Gear,Share\nTrawl,60\n")
    write(small, '# Range\nSee {{ figure("map") }} and {{ table("gear") }}.\n\n![The range](images/map.svg)\n\n')
    write(small, '{% call add_table("gear", file="gear.csv") %}Gears{% endcall %}\n')
    composed = document(small, "en")
    numbers = {(exhibit.kind, exhibit.name): exhibit.number for exhibit in composed.exhibits}
    assert (numbers["figure", "map"], numbers["figure", "growth"]) == ("Figure 2-1", "Figure 2-2")
    assert "See Figure 2-1 and Table 2-1." in prose(composed)
    assert ("2.1", "Range") in [(block.number, block.text) for block in composed.blocks if isinstance(block, Heading)]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ('{{ figure("biomas") }}', 'no figure "biomas". Did you mean "biomass"?'),
        ('{{ table("goal") }}', 'no table "goal"'),
        ('{{ equation("none") }}', 'no equation "none"'),
        ('{{ section("none") }}', 'no section "none"'),
        ('{{ cite("pope1927") }}', 'Did you mean "pope1972"?'),
        ('{{ value("abc") }}', '"abc" is not a value or series'),
        ('{{ value("ssb", 1900) }}', "Its years are 2000 to 2024"),
        ('{{ valeu("ssb") }}', 'Did you mean "value"?'),
        ('{{ value("ssb" }}', "Check that each"),
        ("{{ value }}", "is a function"),
        ("{{ name.__class__.__mro__ }}", "unsafe"),
        ('{% include "text/../../secret.md" %}', None),
    ],
)
def test_a_slip_fails_and_names_its_line(small, line, expected):
    write(small, f"First line.\n<!-- a comment\nof two lines -->\nThen {line}\n")
    with pytest.raises(reportgen.UserError) as raised:
        document(small, "en")
    if expected:
        assert "ecology.md, line 4" in str(raised.value) and expected in str(raised.value)
    else:
        assert "outside the stock folder" in str(raised.value)


def test_a_missing_section_is_marked_unless_it_is_left_out(small):
    assert "Not yet written: text/en/ecology.md" in prose(document(small, "en"))
    append(small / "stock.toml", '[report]\nomit = ["ecology", "fishery"]\n')
    composed = document(small, "en")
    assert not composed.warnings and "Ecology" not in prose(composed)
    assert next(exhibit.number for exhibit in composed.exhibits if exhibit.name == "catch") == "Figure 2-1"


def test_a_misnamed_file_is_not_ignored_in_silence(small):
    write(small, "Text.", "ecolgy")
    assert any('Did you mean "ecology"?' in warning.cure for warning in document(small, "en").warnings)


def test_flat_numbering_and_placement_beside_the_first_mention(small):
    append(small / "stock.toml", '[report]\nnumbering = "flat"\nplacement = "inline"\n')
    blocks = document(small, "en").blocks
    position = next(i for i, block in enumerate(blocks) if getattr(block, "anchor", "") == "figure-catch")
    assert blocks[position].number == "Figure 3" and "#figure-catch" in blocks[position - 1].text


def test_an_own_appendix_has_its_own_numbers_and_references(small):
    write(small, '# Survey design\nAs in {{ cite_author("pope1972") }}.\n\n$$ y = x^2 $$ (own)\n', "appendix-survey")
    write(small, '{{ section("survey") }}, {{ equation("own") }}')
    composed = document(small, "en")
    assert re.search(r"Appendix 4, Equation \(\d+\)", prose(composed))
    assert "Pope, J. G. (1972)" in composed.blocks[-1].text


def test_a_stock_overrides_a_shipped_template(small):
    append(small / "templates/en/conclusion.md", '# In short\nBiomass is {{ value("biomass") }}.')
    assert re.search(r"In short\nBiomass is \d+ t\.", prose(document(small, "en")))


def test_users_words_stay_text(small):
    hostile = "<script>*a* {{ 7*7 }} $x$ [b](c)"
    edit(small / "stock.toml", "Simulated fish", hostile)
    write(small, "{{ name }} and <b>raw</b>")
    composed = document(small, "en")
    assert f"{hostile} and <b>raw</b>" in prose(composed)
    assert "<script" not in to_html(composed, small, Cache())
    assert to_csv(Grid(["=1+1"], [[Cell("@x")], [Cell("−1", -1.0)]])).decode("utf-8-sig").split() == [
        "'=1+1",
        "'@x",
        "-1",
    ]


def test_a_missing_glyph_is_named(small):
    write(small, "A fish: \U0001f41f")
    composed = document(small, "en")
    to_html(composed, small, Cache())
    assert "U+1F41F" in composed.warnings[-1].message


def test_a_wide_table_is_split_into_blocks_and_loses_nothing():
    blocks = lay_out(Grid(["Year", *map(str, range(30))], [[Cell("2024"), *[Cell("1,234,567")] * 30]]))
    assert all(sum(block.widths) <= PAGE_WIDTH and block.grid.header[0] == "Year" for block in blocks)
    assert [heading for block in blocks for heading in block.grid.header[1:]] == [*map(str, range(30))]


def test_a_figure_that_no_text_refers_to_is_a_warning(small):
    append(small / "images/map.svg", SVG)
    write(small, "Text.\n\n![The range](images/map.svg)\n")
    assert "ecology.md, line 3: The text never refers to this figure." in str(document(small, "en").warnings[-1])
