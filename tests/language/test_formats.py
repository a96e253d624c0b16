import math
from pathlib import Path

import pandas as pd
import pytest
from babel.messages.extract import extract_from_dir
from hypothesis import given, settings
from hypothesis import strategies as st

import reportgen
from reportgen.language.locale import Locale, catalogue
from reportgen.language.narrative import spell, tell
from reportgen.language.scales import Scale, count_scale, mass_scale, tonnes

JA, EN = Locale("ja"), Locale("en")
seeded = settings(derandomize=True, max_examples=200, deadline=None, database=None)


@pytest.mark.parametrize(
    ("value", "decimals", "text"),
    [(2.5, 0, "3"), (2.675, 2, "2.68"), (-2.5, 0, "−3"), (-0.04, 1, "0.0"), (6725, -1, "6,730"), (math.nan, 1, "–")],
)
def test_rounding_is_half_up_as_in_a_spreadsheet(value, decimals, text):
    assert EN.number(value, decimals) == text


@pytest.mark.parametrize(
    ("largest", "value", "ja", "en"),
    [
        (50, 12.34, "12.3 トン", "12.3 t"),
        (2000, 1234.5, "1,235 トン", "1,235 t"),
        (24_000, 13_750, "13.8 千トン", "13.8 thousand tonnes"),
        (24_000, 42, "42 トン", "42 t"),
        (24_000, 0.85, "0.85 トン", "0.85 t"),
        (24_000, 0.0004, "<0.01 トン", "<0.01 t"),
        (24_000, 204, "200 トン", "200 t"),
        (24_000, 998, "1.0 千トン", "1.0 thousand tonnes"),
        (24_000, 0, "0 トン", "0 t"),
        (500_000, 8_460, "8.5 千トン", "8.5 thousand tonnes"),
        (500_000, 24_000, "2.4 万トン", "24 thousand tonnes"),
        (5e6, 4_996_000, "499.6 万トン", "4.996 million tonnes"),
    ],
)
def test_the_unit_follows_the_size_of_the_stock(largest, value, ja, en):
    assert [mass_scale(locale, largest).amount(value) for locale in (JA, EN)] == [ja, en]


def test_counts_ranges_and_three_figures():
    assert [count_scale(x, 18_000).amount(16_591) for x in (JA, EN)] == ["1,659 万尾", "16.59 million fish"]
    assert [mass_scale(x, 2e4).span(5000, 7100) for x in (JA, EN)] == ["5.0 千～7.1 千トン", "5.0–7.1 thousand tonnes"]
    assert [tonnes(EN, significant=3).amount(x) for x in (6726, 999.6, 12.34, 0)] == [
        "6,730 t",
        "1,000 t",
        "12.3 t",
        "0 t",
    ]


def test_years():
    assert [JA.fiscal_year(y) for y in (2025, 2019, 2018)] == [
        "令和7（2025）年度",
        "令和元（2019）年度",
        "平成30（2018）年度",
    ]
    assert [Locale(x, fishing_years=True).year(2021) for x in ("ja", "en")] == ["2021 年漁期", "the 2021 fishing year"]


@seeded
@given(st.floats(-1e12, 1e12), st.integers(0, 6))
def test_a_printed_number_is_within_half_a_digit(value, decimals):
    printed = float(EN.number(value, decimals).replace(",", "").replace("−", "-"))
    assert abs(printed - value) <= 0.5 * 10**-decimals + 1e-14 * abs(value)
    assert printed != 0 or "−" not in EN.number(value, decimals)


@seeded
@given(st.floats(1e-7, 0.1), st.sampled_from([-1, 1]))
def test_a_ratio_never_looks_like_one_unless_it_is(gap, side):
    assert math.copysign(1, float(Scale(EN).amount(1 + side * gap, (1.0,))) - 1 or -side) == side


def series(*values):
    return pd.Series(values, range(2000, 2000 + len(values)), float)


def test_a_story_has_the_peak_the_trough_and_the_recent_run():
    story = tell(series(5, 9, 7, 2, 3, 4))
    assert [(p.year, p.record, p.move) for p in story.turns] == [(2001, "highest", "rose"), (2003, "lowest", "fell")]
    assert (story.run, story.run_since, story.latest.move, story.latest.record) == (2, 2004, "rose", "")
    assert [p.year for p in tell(series(10, 4, 8, 1)).turns] == [2001, 2002]
    assert tell(series(3, 3, 3)).flat
    assert spell(series(2, 0.5, 3, 4), 1) == 2002


@seeded
@given(st.lists(st.integers(0, 6), min_size=1, max_size=12))
def test_a_story_never_contradicts_its_series(values):
    story = tell(series(*values))
    for before, turn in zip([story.start, *story.turns], story.turns, strict=False):
        assert before.year < turn.year < story.latest.year
        assert turn.value > before.value if turn.move == "rose" else turn.value < before.value
    for point in (story.start, *story.turns, story.latest):
        assert point.value == {"highest": max(values), "lowest": min(values), "": point.value}[point.record]


def test_every_message_has_its_japanese_with_the_same_fields():
    found = extract_from_dir(Path(reportgen.__file__).parent, keywords={"t": None, "N_": None})
    for message in (entry[2] for entry in found):
        assert catalogue("ja")[message].count("{") == message.count("{"), message


@pytest.mark.parametrize(("catch", "ja"), [(800_000, "80.0 万トン"), (812_345, "81.2345 万トン"), (500, "500 トン")])
def test_a_catch_that_is_set_keeps_the_unit_of_the_others_and_every_tonne(catch, ja):
    assert mass_scale(JA, 1e6).exact(catch) == ja
