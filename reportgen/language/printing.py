"""The unit and the digits of each result, as its declaration in the catalogue asks for them.

A result that is not declared, as from an older release, prints as others in its unit do. Callers ask through `Edition`.
"""

import math
import re
from dataclasses import replace
from typing import TYPE_CHECKING

import pandas as pd

from reportgen.catalogue.declaring import COMPARED_BY_UNIT, UNITS, ComparedWith, Prints
from reportgen.catalogue.lookup import find
from reportgen.language.rounding import decimals_for
from reportgen.language.scales import Scale

if TYPE_CHECKING:
    from reportgen.language.edition import Edition

REFERENCE_POINTS = ("target", "limit", "ban", "biomass_msy")
BOUNDARIES = ("level_boundary.lower", "level_boundary.upper")
_IN_DETAIL = re.compile(r"at_(age|length|stage)")
DECIMALS = {Prints.WHOLE_NUMBER: 0, Prints.TWO_DECIMALS: 2, Prints.THREE_DECIMALS: 3, Prints.AS_SET: 2}


def how_it_prints(name: str, unit: str) -> Prints:
    """Return how a result that is recorded in this unit is printed."""
    found = find(name)
    if found and found.result.prints and found.result.unit == unit:
        return found.result.prints
    return UNITS.get(unit, Prints.TWO_DECIMALS)


def scale(edition: "Edition", name: str) -> Scale:
    """Return the unit and the digits in which this edition shows a result."""
    results = edition.results
    if name not in results and edition.variants:
        # A model that only supplies an index has no combined estimates. Its variants' all print alike.
        return _declared_scale(edition, f"{next(iter(edition.variants))}.{name}")
    plain = _declared_scale(edition, name)
    if name in results.values:
        judged = results.values[name]
    elif name in results.series and results.series[name].notna().any():
        judged = results.latest(name)
    else:
        # Of the tables, sentences quote those of masses by year, and not those by age, length or stage.
        return replace(plain, is_quoted=results.units[name] == "t" and not _IN_DETAIL.search(name))
    quoted = replace(plain, is_quoted=plain.at_least > 0)
    if not math.isfinite(judged):
        return quoted
    return replace(quoted, judged=float(judged), rivals=rivals(edition, name))


def _declared_scale(edition: "Edition", name: str) -> Scale:
    locale = edition.locale
    prints = how_it_prints(name, edition.results.units[name])
    if edition.variants and edition.measure == "index_level" and name in (edition.judged, "averaged_index"):
        prints = Prints.TWO_DECIMALS  # a model's relative biomass, which is near 1
    match prints:
        case Prints.AS_MASS:
            return edition.mass
        case Prints.AS_RECORDED_CATCH:
            return edition.catch_scale
        case Prints.AS_YIELD if edition.measure == "index_level":
            return edition.catch_scale  # a type 2 report gives it to the tonne, like the catches that it multiplies
        case Prints.AS_YIELD:
            return replace(edition.catch_scale, significant=3)
        case Prints.AS_NUMBERS:
            return edition.count_scale
        case Prints.WHOLE_PERCENT:
            if _has_percent_below(edition, name, 9.95):
                return Scale(locale, 1, "%", at_least=1)
            return Scale(locale, 0, "%", at_least=2)
        case Prints.TENTHS_OF_PERCENT:
            return Scale(locale, 1, "%", at_least=1 if _has_percent_below(edition, name, 0.995) else 2)
        case Prints.AS_LEVEL:
            return Scale(locale, 1, "%")
        case Prints.AS_PROBABILITY:
            return Scale(locale, 0, "%")
        case Prints.THREE_FIGURES:
            return Scale(locale, 12, significant=3)
        case Prints.PER_KG:
            return _scale_per_kg(edition, edition.results.series[name])
        case Prints.AS_TYPED | Prints.IN_UNIT_OF_INDEX | Prints.IN_UNIT_OF_EFFORT:
            series = edition.results.series[name]
            return Scale(locale, _typed_decimals(series, _enough_decimals(series)), _own_unit(edition, name, prints))
    return Scale(locale, DECIMALS[prints])


def _has_percent_below(edition: "Edition", name: str, small: float) -> bool:
    """Whether the column of this percentage, with its forecast, has a value so small that it needs another decimal.

    Tables and sentences then give every value of the quantity one decimal, so that 4.9 does not stand above 11.
    """
    series = edition.results.series
    quantity = name.rpartition(".")[2]
    column = series.get(quantity, series.get(name))
    if column is None:
        return False
    values = column.tolist()
    forecast = series.get(f"projection.rule.{quantity}")
    if forecast is not None:
        values += forecast.loc[: edition.results.years["abc"]].tolist()
    return any(0 < value < small for value in values)


def _scale_per_kg(edition: "Edition", series: pd.Series) -> Scale:
    for_the_largest = max(1, decimals_for(series.max(), 3))
    enough = min(_enough_decimals(series), for_the_largest)
    noun = edition.t("{fish} per kg", fish=edition.count_scale.noun)
    return Scale(edition.locale, _typed_decimals(series, enough), noun)


def _enough_decimals(series: pd.Series) -> int:
    """Three figures of a middling value, unless that gives the largest more than four."""
    return max(0, min(decimals_for(series.median(), 3), decimals_for(series.max(), 4)))


def _typed_decimals(series: pd.Series, at_most: int) -> int:
    """The fewest decimals that show every value exactly, so that no zeros are added to what the author typed."""
    for decimals in range(at_most):
        largest_error = (series - series.round(decimals)).abs().max()
        if largest_error < 1e-12 * series.max():
            return decimals
    return at_most


def _own_unit(edition: "Edition", name: str, prints: Prints) -> str:
    """The unit that the settings give to an index or to a series of effort."""
    found = find(name)
    if found and prints is Prints.IN_UNIT_OF_INDEX:
        return edition.index_unit(found.ids["index"])
    if found and prints is Prints.IN_UNIT_OF_EFFORT:
        units = {effort.id: effort.unit_name[edition.language] for effort in edition.definition.data.effort}
        return str(units[found.ids["effort"]])
    return ""


def show(edition: "Edition", name: str, value: float | None) -> str:
    """Return a number with its unit. By default it is the result's value, or the latest of its series."""
    results = edition.results
    if value is None:
        value = results.values[name] if name in results.values else results.latest(name)
    unit = results.units[name]
    if how_it_prints(name, unit) is Prints.AS_SET:
        return repr(value)
    if _is_of_an_earlier_year(edition, name, value):
        return scale(edition, name).amount(value)  # as its table has it: only the last year has a verdict
    return scale(edition, name).amount(value, rivals(edition, name))


def _is_of_an_earlier_year(edition: "Edition", name: str, value: float) -> bool:
    series = edition.results.series.get(name)
    return series is not None and bool((series.dropna().iloc[:-1] == value).any())


def rivals(edition: "Edition", name: str) -> tuple[float, ...]:
    """Return the values that a verdict compares this quantity with, and which it must not look equal to."""
    compared_with = COMPARED_BY_UNIT.get(edition.results.units[name])
    found = find(name)
    if compared_with is None and found:
        compared_with = found.result.compared_with
    if compared_with is not None:
        return _values_of(edition, compared_with)
    # Which series the verdicts are on depends on the engine.
    values: tuple[float, ...] = ()
    if name == edition.judged:
        values += _recorded(edition, BOUNDARIES)
    if name == edition.measure:
        values += _recorded(edition, REFERENCE_POINTS)
    return values


def _values_of(edition: "Edition", compared_with: ComparedWith) -> tuple[float, ...]:
    results, status = edition.results, edition.definition.status
    match compared_with:
        case ComparedWith.ONE:
            return (1.0,)
        case ComparedWith.SIGNIFICANCE:
            return (status.significance,)
        case ComparedWith.CRITERIA:
            return edition.probability_thresholds
        case ComparedWith.MOHN_RHO_GUIDELINE:
            return status.mohn_rho_within
        case ComparedWith.CATCH_RULE_LEVELS:
            return (results.values["neutral_level"], results.values["steeper_level"])
        case ComparedWith.JUDGED_SERIES:
            return _latest(edition, edition.judged)
        case ComparedWith.STOCK:
            return _latest(edition, edition.measure)
        case ComparedWith.STOCK_AND_OUTLOOK:
            return (*_latest(edition, edition.measure), *_recorded(edition, ("abc_biomass",)))
        case ComparedWith.REFERENCE_POINTS:
            return _recorded(edition, REFERENCE_POINTS)


def _latest(edition: "Edition", name: str) -> tuple[float, ...]:
    """The last value of a series, if there is one. A printed report may have given reference points alone."""
    return (edition.results.latest(name),) if name in edition.results.series else ()


def _recorded(edition: "Edition", names: tuple[str, ...]) -> tuple[float, ...]:
    """The values of those of these results that the stock has."""
    return tuple(edition.results.values[name] for name in names if name in edition.results)
