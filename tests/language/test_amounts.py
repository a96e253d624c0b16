"""An amount has a unit that suits its size, and the same digits wherever it is printed."""

import re
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.language.edition import Edition
from reportgen.language.locale import Locale
from reportgen.language.scales import Scale, count_scale, mass_scale
from tests.stored.test_release import stored

RELEASE = Path(__file__).parents[1] / "stored/d92691a"
JA, EN = Locale("ja"), Locale("en")
MULTIPLES = {"": 1, "千": 10**3, "万": 10**4, "億": 10**8, "thousand": 10**3, "million": 10**6, "billion": 10**9}
AMOUNT = re.compile(r"([\d,.]+) ?(千|万|億|thousand|million|billion|)")
seeded = settings(derandomize=True, max_examples=300, deadline=None, database=None)
stock_sizes = st.floats(1.7, 7.3).map(lambda power: 10**power)  # from 50 t to 20 million tonnes
shares = st.floats(-3.5, 0.5).map(lambda power: 10**power)
locales = st.sampled_from([JA, EN])
scales = st.sampled_from([mass_scale, count_scale])


def read(amount):
    digits, multiple = AMOUNT.match(amount).groups()
    return Decimal(digits.replace(",", "")) * MULTIPLES[multiple]


@seeded
@given(scales, stock_sizes, shares)
def test_both_languages_print_one_number_that_is_close_to_the_value(make, largest, share):
    value = largest * share
    ja, en = (read(make(locale, largest).amount(value)) for locale in (JA, EN))
    assert ja == en
    assert float(en) == pytest.approx(value * (1000 if make is count_scale else 1), rel=0.05, abs=0.5)


@seeded
@given(scales, locales, stock_sizes, shares)
def test_a_multiple_is_never_of_a_fraction_or_of_thousands(make, locale, largest, share):
    digits, multiple = AMOUNT.match(make(locale, largest).amount(largest * share)).groups()
    number = float(digits.replace(",", ""))
    assert not multiple or number >= 1
    assert multiple not in ("千", "thousand", "million") or number < 1000


@seeded
@given(locales, stock_sizes, shares)
def test_a_sentence_agrees_with_its_column(locale, largest, share):
    scale = replace(mass_scale(locale, largest), is_quoted=True)
    value = max(10, largest * share)
    assert read(scale.cell(value)) * MULTIPLES[scale.multiple] == read(scale.amount(value))


@seeded
@given(locales, stock_sizes, shares, st.lists(st.floats(-0.01, 0.01), min_size=4, max_size=4))
def test_printed_values_keep_their_order_beside_one_that_a_verdict_gives_more_digits(locale, largest, share, gaps):
    rival, judged, *others = (largest * share * (1 + gap) for gap in gaps)
    scale = replace(mass_scale(locale, largest), judged=judged, rivals=(rival,))
    assert scale.amount(judged) == scale.amount(judged, (rival,))
    printed = [read(scale.amount(value)) for value in sorted([judged, *others])]
    assert printed == sorted(printed)


@seeded
@given(locales, stock_sizes, shares, st.floats(1e-6, 0.1))
def test_two_amounts_that_a_verdict_compares_never_look_equal(locale, largest, share, gap):
    scale = mass_scale(locale, largest)
    low, high = largest * share, largest * share * (1 + gap)
    assert read(scale.amount(low, (high,))) < read(scale.amount(high, (low,)))


@seeded
@given(scales, locales, stock_sizes, shares, shares)
def test_the_ends_of_a_range_have_the_digits_that_they_have_alone(make, locale, largest, one, other):
    scale = make(locale, largest)
    ends = sorted([largest * one, largest * other])
    printed = scale.span(*ends).split(locale.dash)
    alone = [AMOUNT.match(scale.amount(end))[1] for end in ends]
    # In English, 692 thousand may become the 0.692 of a range that ends in millions.
    moved = "0." + alone[0].replace(".", "")
    assert AMOUNT.match(printed[0])[1] in (alone[0], moved) and AMOUNT.match(printed[-1])[1] == alone[1]


@pytest.mark.parametrize(
    ("largest", "ends", "ja", "en"),
    [
        (5e3, (57, 740), "57～740 トン", "57–740 t"),
        (5e3, (57, 4960), "57 トン～5.0 千トン", "57 t–5.0 thousand tonnes"),
        (5e3, (0, 4960), "0～5.0 千トン", "0–5.0 thousand tonnes"),
        (5e6, (692_000, 1_422_000), "69.2 万～142.2 万トン", "0.692–1.422 million tonnes"),
        (5e6, (28_000, 2_780_000), "2.8 万～278.0 万トン", "28 thousand–2.780 million tonnes"),
    ],
)
def test_a_range_whose_ends_differ_in_size_gives_each_its_unit(largest, ends, ja, en):
    assert [mass_scale(locale, largest).span(*ends) for locale in (JA, EN)] == [ja, en]


def test_a_small_count_and_a_small_percentage():
    assert [count_scale(locale, 18_000).amount(4.2) for locale in (JA, EN)] == ["4.2 千尾", "4.2 thousand fish"]
    assert Scale(EN, 0, "%", at_least=2).span(0.7, 28.8) == "0.70–29%"


def test_the_highest_value_is_not_below_a_last_year_that_has_more_digits():
    results = stored(RELEASE, "vpa")
    results.values["target"] = 13_120.0
    results.series["ssb"][:] = 9_000.0
    results.series["ssb"].iloc[-2:] = [13_148.0, 13_140.0]
    edition = Edition.of(results, "en")
    assert edition.show("ssb") == "13.14 thousand tonnes"
    assert edition.scale("ssb").span(9_000, 13_148) == "9.0–13.15 thousand tonnes"
    assert edition.scale("ssb").cell(13_148) == "13.15"
