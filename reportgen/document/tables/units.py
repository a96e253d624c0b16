"""The unit of a table's column, where it is not the one that sentences and axes use.

The main tables give tonnes in whole numbers, as the official reports do. Numbers of animals, the summary's table and
the projections keep the larger unit of the sentences, unless some of their values are too small for it.
"""

from collections.abc import Iterable

from reportgen.language.edition import Edition
from reportgen.language.scales import Scale, tonnes

DECIMAL_BELOW = 100  # a column whose values are all smaller gets one decimal
ROUNDS_TO_ONE = 0.995
ORIGINS = ("wild_recruitment", "hatchery_recruitment")
PROJECTED_STOCK = (".ssb", ".biomass")


def in_full(edition: Edition, name: str) -> Scale:
    """Returns the scale of a series in a main table. Any but a mass or a number of animals keeps its usual one."""
    usual = edition.scale(name)
    unit = edition.results.units[name]
    if unit not in ("t", "thousand"):
        return usual
    largest = edition.results.series[name].max()
    if unit == "thousand":
        return usual if _counts_are_even(edition, name) else edition.count_in_full(largest)
    if usual.divisor == 1:
        return usual
    return tonnes(edition.locale, 1 if largest < DECIMAL_BELOW else 0)


def _counts_are_even(edition: Edition, name: str) -> bool:
    """Tells whether a column of animals has one number of decimals in the unit that the sentences use."""
    usual = edition.scale(name)
    series = edition.results.series
    # The wild and the hatchery fish stand side by side, so they share a unit.
    together = ORIGINS if name in ORIGINS else (name,)
    values = [value for each in together if each in series for value in series[each].dropna()]
    decimals = {len(usual.cell(value).partition(".")[2]) for value in values}
    return len(decimals) <= 1


def without_fractions(edition: Edition, name: str, values: Iterable[float]) -> Scale:
    """Returns the usual scale of a result, or tonnes where that would show one of `values` as 0.030 or the like."""
    usual = edition.scale(name)
    if edition.results.units[name] != "t" or usual.divisor == 1:
        return usual
    has_fractions = any(0 < value / usual.divisor < ROUNDS_TO_ONE for value in values)
    return tonnes(edition.locale) if has_fractions else usual


def of_table(edition: Edition, name: str) -> Scale:
    """Returns the scale of a table that holds one result, and whose caption therefore gives the unit."""
    if name == "catch":
        return in_full(edition, name)
    if name in edition.results.tables and name.endswith(PROJECTED_STOCK) and ".at_age." not in name:
        return without_fractions(edition, name, edition.results.tables[name].to_numpy().ravel())
    return edition.scale(name)
