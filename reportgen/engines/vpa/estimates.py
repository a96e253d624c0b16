"""Recording what a cohort analysis says about the past."""

import numpy as np
import pandas as pd

from reportgen.advice.hatchery import split_recruits
from reportgen.engines.diagnostics import record_residuals
from reportgen.engines.observations import record_observations
from reportgen.engines.run import Run
from reportgen.engines.vpa.inputs import AgeData
from reportgen.models.vpa.tuning import VpaFit

QUANTITIES = {"biomass": "t", "ssb": "t", "recruitment": "thousand"}


def record_estimates(run: Run, data: AgeData, fit: VpaFit) -> None:
    results, years, lag = run.results, data.years, data.ages[0]
    caught = data.array("catch_at_age")
    _record_catch(run, data, caught)
    for name, unit in QUANTITIES.items():
        results.add_series(name, unit, years, getattr(fit, name))
    results.add_series("f", "per year", years, fit.f.mean(axis=1))
    results.add_series("exploitation_rate", "%", years, 100 * results.series["catch"][list(years)] / fit.biomass)
    results.add_series("ssb_share", "%", years, 100 * fit.ssb / fit.biomass)
    results.add_value("first_age", "age", lag)
    results.add_table("numbers_at_age", "thousand", years, data.age_labels, fit.numbers)
    results.add_table("f_at_age", "per year", years, data.age_labels, fit.f)
    results.add_table("biomass_at_age", "t", years, data.age_labels, fit.numbers * fit.cohorts.weight)
    _record_origins(run, data, fit)
    wild = results.series.get("wild_recruitment", results.series["recruitment"]).to_numpy()
    if lag < len(years):
        spawned = slice(len(years) - lag)
        results.add_series("recruits_per_spawner", "per kg", years[spawned], wild[lag:] / fit.ssb[spawned])
    for index, fitted in zip(data.definition.data.index, fit.indices, strict=True):
        name = f"index.{index.id}"
        seen = np.flatnonzero(np.isfinite(fitted.residuals))
        window = slice(seen[0], seen[-1] + 1)
        results.add_series(f"{name}.fitted", "index", years[window], fitted.predicted[window])
        record_residuals(run, name, years[window], fitted.residuals[window])
        for parameter in ("q", "b", "sigma"):
            results.add_value(f"{name}.{parameter}", "parameter", getattr(fitted, parameter))
    if fit.filled_zeros:
        results.add_value("filled_zeros", "count", fit.filled_zeros)
        run.warn(
            f"Catch at age is zero in {fit.filled_zeros} cell(s) of the last year or the two oldest ages. Each was "
            "fitted as half the smallest catch at that age, and the report says so."
        )
    _record_growth(run, data)


def _record_catch(run: Run, data: AgeData, caught: np.ndarray) -> None:
    results, years, landed = run.results, data.years, caught * data.catch_weight
    stated = run.stock.inputs.get("catch")
    record_observations(run, years, stated.series if stated else pd.Series(landed.sum(axis=1), list(years)))
    results.add_series("catch_numbers", "thousand", years, caught.sum(axis=1))
    results.add_table("catch_at_age", "thousand", years, data.age_labels, caught)
    results.add_table("catch_weight_at_age", "t", years, data.age_labels, landed)
    shares = [100 * table[-1] / table[-1].sum() for table in (caught, landed)]
    results.add_table("catch_composition", "%", data.age_labels, ["numbers", "weight"], np.column_stack(shares))


def _record_origins(run: Run, data: AgeData, fit: VpaFit) -> None:
    results, inputs = run.results, run.stock.inputs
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
    if growth := data.definition.data.growth:
        ages = np.arange(0, 2 * data.ages[-1] + 0.1, 0.25)
        length = np.maximum(0, -growth.l_infinity * np.expm1(-growth.k * (ages - growth.t0)))
        weight = growth.weight_a * length**growth.weight_b / 1000
        run.results.add_table("growth", "", ages, ["length", "weight"], np.column_stack([length, weight]))
