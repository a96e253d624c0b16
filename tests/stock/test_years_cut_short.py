"""Years that lost their last digit in a narrow column are restored, but only where nothing else fits."""

import pytest

from reportgen.stock.reading.finding import find_tables
from tests.stock.test_placed_cells import page_of, rows


def years_read(labels):
    lines = [f"{label}|{31 + number * number}|{5 + number}.5" for number, label in enumerate(labels)]
    tables = find_tables(page_of(rows(1, "年|漁獲量（トン）|CPUE", *lines)))
    return [year for table in tables if table.by_year for year in table.keys]


@pytest.mark.parametrize("first_whole", [2011, 2016])
def test_years_cut_short_are_restored(first_whole):
    years = list(range(1997, 2016))
    assert years_read([year if year >= first_whole else year // 10 for year in years]) == years


def test_cut_years_with_one_missing_are_not_guessed():
    years = [year for year in range(1997, 2016) if year != 2004]
    assert years_read([year if year > 2010 else year // 10 for year in years]) == list(range(2011, 2016))
