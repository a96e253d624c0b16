"""Recording what a model by age says about the past."""

import numpy as np
import pandas as pd

from reportgen.advice.by_age.hatchery import split_recruits
from reportgen.engines.shared.by_age.inputs import AgeData
from reportgen.engines.shared.observations import record_observations
from reportgen.engines.shared.run import Run
from reportgen.models.by_age import StockByAge
from reportgen.numerics.arrays import Floats

QUANTITIES = {"biomass": "t", "ssb": "t", "recruitment": "thousand"}


def record_estimates(run: Run, data: AgeData, fit: StockByAge) -> None:
    """Records the catch, and the fit's biomass, spawning biomass, recruits and F, in total and by age."""
    results = run.results
    years = data.years
    lag = data.ages[0]
    caught = np.where(np.isnan(data.catch), fit.cohorts.catch, data.catch)
    _record_catch(run, data, np.nan_to_num(caught))
    for name, unit in QUANTITIES.items():
        results.add_series(name, unit, years, getattr(fit, name))
    results.add_series("f", "per year", years, fit.mean_f)
    results.add_series("exploitation_rate", "%", years, 100 * results.series["catch"][list(years)] / fit.biomass)
    results.add_series("ssb_share", "%", years, 100 * fit.ssb / fit.biomass)
    results.add_value("first_age", "age", lag)
    results.add_table("numbers_at_age", "thousand", years, data.age_labels, data.shown(fit.numbers))
    results.add_table("f_at_age", "per year", years, data.age_labels, data.shown(fit.f))
    results.add_table("biomass_at_age", "t", years, data.age_labels, data.shown(fit.numbers * fit.cohorts.weight))
    _record_origins(run, data, fit)
    wild = results.series.get("wild_recruitment", results.series["recruitment"]).to_numpy()
    if lag < len(years):
        spawned = slice(len(years) - lag)
        results.add_series("recruits_per_spawner", "per kg", years[spawned], wild[lag:] / fit.ssb[spawned])
    _record_growth(run, data)


def main_series(fit: StockByAge, years: range) -> dict[str, pd.Series]:
    """Gives the biomass, spawning biomass, recruits and mean F of a refit, to be shown beside the base fit's."""
    series = {name: pd.Series(getattr(fit, name), years) for name in QUANTITIES}
    series["f"] = pd.Series(fit.mean_f, years)
    return series


def _record_catch(run: Run, data: AgeData, caught: Floats) -> None:
    """Records the catch in numbers and in weight. `caught` is by year and age, with the model's in any gaps."""
    results = run.results
    years = data.years
    landed = caught * data.catch_weight
    stated = run.stock.inputs.get("catch")
    record_observations(run, years, stated.series if stated else pd.Series(landed.sum(axis=1), list(years)))
    results.add_series("catch_numbers", "thousand", years, caught.sum(axis=1))
    results.add_table("catch_at_age", "thousand", years, data.age_labels, data.catch)
    results.add_table(
        "catch_weight_at_age", "t", years, data.age_labels, np.where(np.isnan(data.catch), np.nan, landed)
    )
    last = years.index(data.fished_years[-1])
    shares = [100 * table[last] / table[last].sum() for table in (caught, landed)]
    results.add_table("catch_composition", "%", data.age_labels, ["numbers", "weight"], np.column_stack(shares))


def _record_origins(run: Run, data: AgeData, fit: StockByAge) -> None:
    """Records the releases of hatchery fish, and splits the recruits into wild and hatchery ones."""
    results = run.results
    inputs = run.stock.inputs
    release_years = [year - data.ages[0] for year in data.years]
    released = np.full(len(data.years), np.nan)
    if "releases" in inputs:
        releases = inputs["releases"].series
        results.add_series("releases", "thousand", releases.index, releases)
        released = releases.reindex(release_years).to_numpy()
    if "hatchery_share" in inputs:
        share = inputs["hatchery_share"].series.reindex(release_years).to_numpy()
        origins = split_recruits(fit.recruitment, share / 100, released)
        results.add_series("wild_recruitment", "thousand", data.years, origins.wild)
        results.add_series("hatchery_recruitment", "thousand", data.years, origins.hatchery)
        results.add_series("hatchery_share", "%", data.years, share)
        results.add_value("mean_hatchery_share", "%", 100 * origins.mean_share)
        if np.isfinite(origins.efficiency).any():
            results.add_series("stocking_efficiency", "", data.years, origins.efficiency)


def _record_growth(run: Run, data: AgeData) -> None:
    """Records length and weight by quarter of a year of age. The weight in kg is a × length^b / 1000."""
    growth = data.definition.data.growth
    if growth:
        ages = np.arange(0, 2 * data.ages[-1] + 0.1, 0.25)
        length = np.maximum(0, [*map(growth.length, ages)])
        weight = growth.weight_a * length**growth.weight_b / 1000
        run.results.add_table("growth", "", ages, ["length", "weight"], np.column_stack([length, weight]))
