"""Recording what a cohort analysis says about the past."""

import numpy as np
import pandas as pd

from reportgen.advice.hatchery import split_recruits
from reportgen.engines.diagnostics import record_residuals
from reportgen.engines.observations import record_observations, warn_of_later_values
from reportgen.engines.run import Run
from reportgen.engines.vpa.inputs import AgeData
from reportgen.models.vpa.cohorts import numbers_after
from reportgen.models.vpa.tuning import VpaFit

QUANTITIES = {"biomass": "t", "ssb": "t", "recruitment": "thousand"}


def record_estimates(run: Run, data: AgeData, fit: VpaFit) -> None:
    results, years, lag = run.results, data.years, data.ages[0]
    _record_catch(run, data)
    for name, unit in QUANTITIES.items():
        results.add_series(name, unit, years, getattr(fit, name))
    results.add_series("f", "per year", years, fit.mean_f)
    results.add_series("exploitation_rate", "%", years, 100 * results.series["catch"][list(years)] / fit.biomass)
    results.add_series("ssb_share", "%", years, 100 * fit.ssb / fit.biomass)
    results.add_value("first_age", "age", lag)
    results.add_table("numbers_at_age", "thousand", years, data.age_labels, data.shown(fit.numbers))
    results.add_table("f_at_age", "per year", years, data.age_labels, data.shown(fit.f))
    results.add_table("biomass_at_age", "t", years, data.age_labels, data.shown(fit.numbers * fit.cohorts.weight))
    _record_layout(run, data, fit)
    _record_origins(run, data, fit)
    wild = results.series.get("wild_recruitment", results.series["recruitment"]).to_numpy()
    if lag < len(years):
        spawned = slice(len(years) - lag)
        results.add_series("recruits_per_spawner", "per kg", years[spawned], wild[lag:] / fit.ssb[spawned])
    for index, fitted in zip(data.definition.fitted_indices, fit.indices, strict=True):
        name, years = f"index.{index.id}", data.index_years(index)
        cure = "" if data.has_year_after else "To fit the year after the catch, set model.year_after = true."
        warn_of_later_values(run, index.id, years[-1], cure)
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


def _record_layout(run: Run, data: AgeData, fit: VpaFit) -> None:
    results, ages = run.results, np.array(data.ages)
    if data.oldest.min() < len(ages) - 1:
        results.add_series("plus_group_age", "age", data.years, ages[data.oldest])
    if after := fit.cohorts.after:
        results.years["after"] = data.years[-1] + 1
        numbers = numbers_after(fit.cohorts, fit.numbers[None], fit.f[None])[0]
        ssb = fit.spawned[-1] if fit.cohorts.ssb_lag else (numbers * after.weight * after.maturity).sum()
        if fit.cohorts.ssb_lag or not fit.cohorts.spawning_time:  # or it depends on an F that is not known yet
            results.add_value("year_after.ssb", "t", ssb)
    if data.given_recruits and not data.definition.model.given:
        results.add_series("given_recruits", "thousand", data.given_recruits, [*data.given_recruits.values()])


def _record_catch(run: Run, data: AgeData) -> None:
    results, years, caught = run.results, data.years, np.nan_to_num(data.catch)
    landed = caught * data.catch_weight
    stated = run.stock.inputs.get("catch")
    record_observations(run, years, stated.series if stated else pd.Series(landed.sum(axis=1), list(years)))
    results.add_series("catch_numbers", "thousand", years, caught.sum(axis=1))
    results.add_table("catch_at_age", "thousand", years, data.age_labels, data.catch)
    results.add_table("catch_weight_at_age", "t", years, data.age_labels, data.shown(landed))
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
        length = np.maximum(0, [*map(growth.length, ages)])
        weight = growth.weight_a * length**growth.weight_b / 1000
        run.results.add_table("growth", "", ages, ["length", "weight"], np.column_stack([length, weight]))
