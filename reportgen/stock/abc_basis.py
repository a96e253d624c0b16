"""What an assessment's ABC rests on, gathered from its results, so that two assessments can be set side by side.

A *basis* is a table of plain numbers, which lets last year's travel with a stock's inputs. It has a row for the ABC's
year and for the next years that the assessment forecast. What the results do not tell is missing from it. Its columns:

    catch               the ABC in the first row, and the forecast catch under the rule in the others
    is_set              1 where that catch is fixed by a setting
    beta, cut           β, and the share of it that the rule leaves at that year's spawning biomass
    ssb, biomass, fmsy  the stock that the rule reads, and a production model's Fmsy
    recent_catch, multiplier    of a rule without a model
    catch_time          when Pope's approximation takes the catch; it is missing for Baranov's equation
    last                the last year of data
    numbers:3, f:3, weight:3, m:3    at each age: the numbers, the reference F, the weight in the catch, and M
    survivors of 2024:3    N·exp(−F) at each age, in each of the last years of data
"""

from typing import Any

import numpy as np
import pandas as pd

from reportgen.results import FORECAST, Results
from reportgen.stock.printed.forecast import printed_forecast

YEARS_AHEAD = 2  # beyond the ABC's year, which serves a stock that is assessed every second year too
USUAL_RECENT_YEARS = 5
SAME_WITHIN = 0.01  # what the rounding of a printed multiplier may account for
BY_AGE = "abc_by_age."


def abc_basis(results: Results, settings: dict[str, Any]) -> pd.DataFrame:
    """Returns the basis of these results, which is empty if they have no ABC. A printed report has no `settings`."""
    if "abc" not in results.values or "abc" not in results.years:
        return pd.DataFrame()
    first = results.years["abc"]
    if "multiplier" in results.values:
        rows = {first: _by_multiplier(results)}
    elif settings.get("model", {}).get("kind") == "production":
        rows = {first: _by_production(results, settings)}
    else:
        rows = _by_projection(results, settings)
    rows[first]["catch"] = results.values["abc"]
    return pd.DataFrame.from_dict(rows, orient="index", dtype=float)


def at_age(row: pd.Series, quantity: str) -> pd.Series:
    """Returns one quantity of a basis's row by the ages' labels. It is empty unless every age has a value."""
    prefix = f"{quantity}:"
    found = row[[column for column in row.index if column.startswith(prefix)]]
    if found.isna().any():
        return found.iloc[:0]
    return found.rename(lambda column: column.removeprefix(prefix))


def _columns(quantity: str, by_age: pd.Series) -> dict[str, float]:
    """Names each age's value as a column of the basis, such as "weight:3". `at_age` reads them back."""
    return {f"{quantity}:{age}": float(value) for age, value in by_age.items()}


def _by_multiplier(results: Results) -> dict[str, float]:
    """Returns the multiplier of a type 2 or 3 rule, and the mean catch that it multiplies."""
    multiplier = results.values["multiplier"]
    if "recent.catch" in results.values:
        return {"multiplier": multiplier, "recent_catch": results.values["recent.catch"]}
    if "catch" in results.series:
        # A report's mean is not read, so the usual one is taken if it gives the printed ABC.
        mean_catch = float(results.series["catch"].iloc[-USUAL_RECENT_YEARS:].mean())
        if np.isclose(multiplier * mean_catch, results.values["abc"], rtol=SAME_WITHIN):
            return {"multiplier": multiplier, "recent_catch": mean_catch}
    return {}


def _by_production(results: Results, settings: dict[str, Any]) -> dict[str, float]:
    """Returns the factors of ABC = β·cut·Fmsy·B, where B is the biomass at which the rule gives the ABC.

    Where a limit on the change of the catch may have set the ABC, or β is 0, B is the last year's biomass instead.
    """
    values = results.values
    if not {"projection.beta", "fmsy", "limit", "ban"} <= values.keys():
        return {}
    beta, limit, ban = values["projection.beta"], values["limit"], values["ban"]
    highest_f = beta * values["fmsy"]
    has_change_limit = (settings.get("mse") or {}).get("change_limit_percent")
    if has_change_limit or highest_f == 0:
        biomass = results.latest("biomass")
    elif values["abc"] == 0:
        biomass = min(results.latest("biomass"), ban)
    elif values["abc"] >= highest_f * limit:
        biomass = values["abc"] / highest_f
    else:
        # Under the limit, B·(B − ban) = ABC·(limit − ban) / (β·Fmsy).
        product = values["abc"] * (limit - ban) / highest_f
        biomass = (ban + np.sqrt(ban**2 + 4 * product)) / 2
    return {"beta": beta, "cut": _cut(results, biomass), "fmsy": values["fmsy"], "biomass": biomass}


def _cut(results: Results, stock: float) -> float:
    """Returns the share of β that the rule leaves: 1 from the limit up, and 0 from the ban level down."""
    limit = results.values.get("limit", np.nan)
    ban = results.values.get("ban", np.nan)
    if stock >= limit:
        return 1.0
    return float(np.clip((stock - ban) / (limit - ban), 0, 1))


def _by_projection(results: Results, settings: dict[str, Any]) -> dict[int, dict[str, float]]:
    """Returns the rows of an assessment whose ABC is the catch of a projection."""
    first = results.years["abc"]
    last = results.years["last"]
    forecast = printed_forecast(results) if results.is_printed else results
    projection = settings.get("projection") or {}
    catches = forecast.series.get(f"{FORECAST}catch", pd.Series(dtype=float)).dropna()
    later_years = [year for year in catches.index if first < year <= first + YEARS_AHEAD]
    spawners = forecast.series.get(f"{FORECAST}ssb", pd.Series(dtype=float))
    estimated_spawners = results.series.get("ssb", pd.Series(dtype=float))
    set_years = {int(year) for year in projection.get("catch_by_year", {})}

    rows = {}
    for year in (first, *later_years):
        # With a lag, the rule reads the spawning biomass of an earlier year, which may be a year of data.
        year_read = year - projection.get("rule_lag", 0)
        spawners_read = spawners.get(year_read, estimated_spawners.get(year_read, np.nan))
        row = {
            "catch": catches.get(year, np.nan),
            "is_set": float(year in set_years),
            "beta": _beta(forecast, projection, year),
            "cut": _cut(results, spawners_read),
            "ssb": spawners.get(year, np.nan),
            "catch_time": _catch_time(settings),
            "last": last,
        }
        row |= _forecast_by_age(forecast, settings, year, row["beta"] * row["cut"])
        for past in range(last - YEARS_AHEAD, last + 1):
            row |= _columns(f"survivors of {past}", _after_fishing(results, past))
        rows[year] = row
    return rows


def _beta(forecast: Results, projection: dict[str, Any], year: int) -> float:
    """Returns the β of one year, from the settings or else as a report prints it."""
    by_year = {int(own_year): beta for own_year, beta in projection.get("beta_by_year", {}).items()}
    by_year |= dict(forecast.series.get("beta_by_year", {}))
    return float(by_year.get(year, forecast.values.get("projection.beta", np.nan)))


def _catch_time(settings: dict[str, Any]) -> float:
    """Returns when in the year Pope's approximation takes the catch, or NaN for Baranov's equation."""
    model = settings.get("model", {})
    if model.get("kind") == "state_space" or model.get("catch_equation") == "baranov":
        return np.nan
    return float(model.get("catch_time", 0.5))


def _after_fishing(results: Results, year: int) -> pd.Series:
    """Returns N·exp(−F) at each age in a year of data, or nothing if either is not known."""
    numbers = _row(results, "numbers_at_age", year)
    f = _row(results, "f_at_age", year)
    if list(numbers.index) != list(f.index):
        return pd.Series(dtype=float)
    return numbers * np.exp(-f)


def _row(results: Results, name: str, year: int) -> pd.Series:
    """Returns one year of a table by age, or nothing if the results lack it."""
    table = results.tables.get(name)
    if table is None or year not in table.index:
        return pd.Series(dtype=float)
    return table.T[year].rename(str)


def _forecast_by_age(forecast: Results, settings: dict[str, Any], year: int, pressure: float) -> dict[str, float]:
    """Returns the columns by age of one year, in which the reference F is multiplied by `pressure`."""
    biology = forecast.tables.get("biology", pd.DataFrame()).rename(index=str)
    numbers = _row(forecast, f"{BY_AGE}numbers", year)
    weight = _row(forecast, f"{BY_AGE}weight", year)
    if numbers.empty and not forecast.is_printed and {"weight", "m", "current_f"} <= set(biology.columns):
        numbers = _carried_forward(forecast, biology, year)
        weight = _assumed_catch_weight(forecast, settings, numbers, year)

    reference_f = biology.get("ftarget", biology.get("fmsy", pd.Series(dtype=float)))
    periods = (settings.get("projection") or {}).get("period", ())
    has_stated_f = any(period.get("f_at_age") and period["from_year"] <= year for period in periods)
    forecast_f = _row(forecast, f"{BY_AGE}f", year)
    # Where the settings state the F, or no reference F is recorded, it is worked back from the forecast's F.
    if (has_stated_f or reference_f.empty) and pressure > 0 and not forecast_f.empty:
        reference_f = forecast_f / pressure

    columns = _columns("numbers", numbers) | _columns("weight", weight) | _columns("f", reference_f)
    return columns | _columns("m", biology.get("m", pd.Series(dtype=float)))


def _carried_forward(results: Results, biology: pd.DataFrame, year: int) -> pd.Series:
    """Works out the mean numbers at age of a year, for results of a release that did not record them.

    The last estimates are aged year by year, at the forecast's mean F and with its mean recruits.
    """
    last = results.years["last"]
    recruits = results.series.get(f"{FORECAST}recruitment")
    f_over_fmsy = results.series.get(f"{FORECAST}f_over_fmsy")
    after_fishing = _after_fishing(results, last)
    if recruits is None or f_over_fmsy is None or list(after_fishing.index) != list(biology.index):
        return pd.Series(dtype=float)
    m = biology["m"].to_numpy()
    has_plus_group = biology.index[-1].endswith("+")
    survivors = after_fishing.to_numpy() * np.exp(-m)
    numbers = survivors
    for coming in range(last + 1, year + 1):
        numbers = np.array([recruits[coming], *survivors[:-1]])
        if has_plus_group:
            numbers[-1] += survivors[-1]
        if coming == last + 1:
            # The year before management is fished in the pattern of current F.
            f = biology["current_f"] * f_over_fmsy[coming] * results.values["fmsy"] / results.values["current_f"]
        else:
            f = biology["fmsy"] * f_over_fmsy[coming]
        survivors = numbers * np.exp(-f.to_numpy() - m)
    return pd.Series(numbers, biology.index)


def _assumed_catch_weight(results: Results, settings: dict[str, Any], numbers: pd.Series, year: int) -> pd.Series:
    """Works out a year's weights in the catch, for results of a release that did not record them."""
    weight = results.tables["biology"]["weight"].rename(str)
    if "projection.weights" in results.tables:
        weight = results.tables["projection.weights"].loc[:year].iloc[-1].rename(str)
    if settings.get("data", {}).get("catch_weight_at_age"):
        years = settings["reference_points"]["biology_years"]
        per_fish = results.tables["catch_weight_at_age"] / results.tables["catch_at_age"]
        return per_fish.iloc[-years:].mean().rename(str).fillna(weight)
    if "density_weight" in results.tables and not numbers.empty:
        # Weights that follow the numbers are known only through the biomass that they gave.
        return weight * results.series[f"{FORECAST}biomass"][year] / (numbers * weight).sum()
    return weight
