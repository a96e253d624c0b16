"""What a report forecast under its rule, by which next year's ABC can be explained.

It is kept apart from the report's estimates, in the provenance, because a comparison does not go through it cell by
cell.
"""

import json
import re

import pandas as pd

from reportgen.results import FORECAST, Results
from reportgen.stock.cells import normalise
from reportgen.stock.printed.names import BY_AGE, match_by_age
from reportgen.stock.printed.projections import find_projections
from reportgen.stock.printed.readings import age_columns, factor_of, is_estimates, read_columns
from reportgen.stock.printed.report import Report
from reportgen.stock.printed.values import find_betas

KEY = "forecast"
SAME_WITHIN = 0.01  # what the rounding of a printed catch may account for
SUM_WITHIN = 0.03  # and of a sum of rounded catches at age


def printed_forecast(results: Results) -> Results:
    """Returns the forecast that was kept with a report's results. It is empty if none was."""
    if KEY not in results.provenance:
        return Results("", results.year)
    return Results.from_json(json.dumps(results.provenance[KEY]).encode())


def keep_forecast(results: Results, report: Report) -> None:
    """Adds the report's forecast to its results, as far as it prints one that gives its ABC."""
    if "abc" not in results.values or "abc" not in results.years:
        return
    forecast = Results("", results.year)
    _add_totals(forecast, report, results.years["abc"], results.values["abc"])
    if f"{FORECAST}catch" in forecast:
        _add_tables_by_age(forecast, report, results.years["abc"])
        results.provenance[KEY] = json.loads(forecast.to_json())


def _add_totals(forecast: Results, report: Report, abc_year: int, abc: float) -> None:
    """Adds β, and the catch and the spawning biomass of that β, from the tables that have a column for each β."""
    tables = {name: reading.values for name, reading in find_projections(report.tables).items()}
    catches = tables.get("projection.catch")
    if catches is None or abc_year not in catches.index:
        return
    beta, beta_by_year = find_betas(report.pages)
    betas = [label for label in catches.columns if label != "current_f"]
    candidates = [label for label in betas if abs(catches[label][abc_year] - abc) <= SAME_WITHIN * abc]
    if beta is None and len(candidates) == 1:
        beta = float(candidates[0])
    if beta is None or str(beta) not in candidates:
        return
    forecast.add_value("projection.beta", "beta", beta)
    forecast.add_series("beta_by_year", "beta", beta_by_year, list(beta_by_year.values()))
    for quantity in ("catch", "ssb"):
        table = tables.get(f"projection.{quantity}")
        if table is not None and str(beta) in table:
            column = table[str(beta)]
            # A value that all β share is printed once, in a cell across their columns.
            is_shared = table.notna().sum(axis=1) == 1
            column = column.where(~is_shared, table.max(axis=1))
            forecast.add_series(FORECAST + quantity, "t", column.index, column)


def _add_tables_by_age(forecast: Results, report: Report, abc_year: int) -> None:
    """Adds the numbers, F and weight at age of the scenario whose catches at age add up to the rule's catch."""
    expected = forecast.series[f"{FORECAST}catch"].loc[abc_year : abc_year + 1]
    for scenario in _scenarios_by_age(report, abc_year):
        if not {"numbers_at_age", "f_at_age", "catch_at_age", "catch_weight_at_age"} <= scenario.keys():
            continue
        totals = scenario["catch_weight_at_age"].sum(axis=1).reindex(expected.index)
        if not ((totals - expected).abs() <= SUM_WITHIN * expected).all():
            continue
        numbers = scenario["numbers_at_age"]
        caught = scenario["catch_at_age"]
        weight = scenario["catch_weight_at_age"] / caught.where(caught > 0)
        if "biomass_at_age" in scenario:
            weight = weight.fillna(scenario["biomass_at_age"] / numbers)
        ages = [*map(str, numbers.columns[:-1]), f"{numbers.columns[-1]}+"]
        tables = {"numbers": (numbers, "thousand"), "f": (scenario["f_at_age"], "per year"), "weight": (weight, "kg")}
        for name, (table, unit) in tables.items():
            forecast.add_table(f"abc_by_age.{name}", unit, numbers.index, ages, table.reindex_like(numbers))
        m = _natural_mortality(report, [int(age) for age in numbers.columns])
        if m is not None:
            forecast.add_table("biology", "", ages, ["m"], m)
        return


def _scenarios_by_age(report: Report, abc_year: int) -> list[dict[str, pd.DataFrame]]:
    """Returns the forecasts by age, with those under one caption together as one scenario."""
    by_caption: dict[str, dict[str, pd.DataFrame]] = {}
    for table in report.tables:
        if not table.by_year or table.stray or is_estimates(table) or abc_year not in table.keys:
            continue
        name = next(filter(None, map(match_by_age, table.titles)), None)
        columns = age_columns(table)
        if not name or not columns:
            continue
        unit = BY_AGE[name][0]
        factor = 1.0 if name == "f_at_age" else factor_of(unit, *table.titles, table.corner)
        if factor:
            scenario = by_caption.setdefault(table.caption, {})
            scenario.setdefault(name, read_columns(table, name, columns, factor).values)
    return list(by_caption.values())


def _natural_mortality(report: Report, ages: list[int]) -> pd.Series | None:
    """Returns M from the table of biological parameters, if the report has one on these ages."""
    for table in report.tables:
        if table.by_year or table.keys != ages:
            continue
        for column, heading in enumerate(table.headings):
            without_notes = re.sub(r"\(注\d*\)", "", normalise(" ".join(heading)))
            if match_by_age(without_notes) == "natural_mortality":
                return read_columns(table, "natural_mortality", {"value": column}, 1.0).values["value"]
    return None
