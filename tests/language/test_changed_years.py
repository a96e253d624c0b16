"""An alternative run that changes a year names it as a year, and not as a quantity such as 1,990."""

import pytest

from reportgen.language.edition import Edition
from reportgen.language.settings import changes_in_words


@pytest.mark.parametrize(
    ("changes", "english", "japanese"),
    [
        ({"model": {"first_year": 1990}}, "1990", "1990 年"),
        ({"model": {"index_rule": {"reference_years": [1990, 2010]}}}, "1990–2010", "1990～2010 年"),
        ({"recruitment": {"leave_out": [2001, 2005]}}, "2001, 2005", "2001 年、2005 年"),
        ({"projection": {"years": 30}}, "30", "30"),
    ],
)
def test_years_have_no_thousands_separator(madai, changes, english, japanese):
    for language, expected in (("en", english), ("ja", japanese)):
        (phrase,) = changes_in_words(Edition.of(madai, language), changes)
        assert expected in phrase
