"""The table of the catch history keeps like numbers under each other."""

from dataclasses import replace
from types import SimpleNamespace

import pandas as pd

from reportgen.document.tables import history
from reportgen.language.locale import Locale
from reportgen.language.scales import mass_scale


def test_small_whole_catches_get_no_decimal_beside_large_ones():
    locale = Locale("en")
    table = pd.DataFrame({"abroad": [6.0, 1134.0, float("nan")]}, index=[1984, 1985, 1986])
    results = SimpleNamespace(tables={"catch_history": table}, series={"catch": table.abroad}, units={"catch": "t"})
    labels = SimpleNamespace(labels={"abroad": {"en": "Abroad"}})
    edition = SimpleNamespace(
        results=results,
        settings=SimpleNamespace(data=SimpleNamespace(catch_history=labels)),
        language="en",
        locale=locale,
        t=locale.t,
        scale=lambda _: replace(mass_scale(locale, 1134), is_quoted=True),
    )
    assert [row[1].text for row in history.catch_history(edition).rows[:2]] == ["6", "1,134"]
