"""Several plain indices share one table, and a revised percentage is told by its two values."""

import pandas as pd
import pytest

import reportgen
from reportgen.document.tables import TABLES
from reportgen.language.edition import Edition
from reportgen.language.facts.indexing import Indexing
from reportgen.language.facts.past import Past
from tests.language.facts.advice_editions import edition
from tests.support import INDEX, append, document, prose


def test_plain_indices_have_a_column_each_and_keep_their_own_names(small):
    append(small / "data/other.csv", "year,other\n2020,10\n2021,30\n2023,20\n2024,40\n")
    other = '\n[[data.index]]\nid = "other"\nfile = "data/other.csv"\n'
    append(small / "stock.toml", INDEX + other)
    append(small / "text/en/indices.md", 'Mine is {{ table("index_other") }}.')
    results = reportgen.assess(small, quick=True)
    composed = document(small, "en", results)

    (table,) = (each for each in composed.exhibits if (each.kind, each.name) == ("table", "indices"))
    (_, grid), (_, relative) = table.parts.values()
    assert [cell.value for cell in relative.rows[-1]][2] == pytest.approx(40 / 25)
    printed = pd.DataFrame([[cell.value for cell in row] for row in grid.rows]).set_index(0)
    survey = pd.read_csv(small / "data/index.csv")["survey"]
    assert list(printed[1]) == pytest.approx(list(survey))
    assert printed[2].dropna().to_dict() == {2020: 10, 2021: 30, 2023: 20, 2024: 40}
    assert f"Mine is {table.number}." in prose(composed)
    assert {"indices", "index_survey", "index_other"} <= set(TABLES.available(Edition.of(results, "en")))

    results.add_series("nominal_index.other", results.units["index.other"], [2024], [35.0])
    assert not Indexing(Edition.of(results, "en")).share_one_table


def test_a_percentage_is_not_told_as_a_share_of_itself():
    facts = Past(edition(series={f"history.revised.{name}": {2022: 100} for name in ("biomass", "index_level")}))
    assert facts.revised_as_shares == ["biomass"]
    assert facts.revised_percentages == ["index_level"]
