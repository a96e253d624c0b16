"""Recording the diagnostics of production fits: residuals, retrospective, priors and sweeps over them."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from reportgen.advice.production.coverage import coverage_trials
from reportgen.advice.production.estimates import STATUS, Estimates, Levels, estimate
from reportgen.engines.production.estimates import unit_of
from reportgen.engines.production.inputs import MIN_YEARS, model_years, settings_of, swept
from reportgen.engines.shared.diagnostics import record_residuals, record_retrospective
from reportgen.engines.shared.run import Run
from reportgen.errors import FitError
from reportgen.models.production.diagnostics import expected_index, one_step_residuals
from reportgen.models.production.fit import ProductionFit, ProductionModel, fit_production
from reportgen.numerics.arrays import Z90
from reportgen.runtime.messages import Message, about
from reportgen.stock.schema.production import Sweep

COVERAGE_STOCKS = 300


def record_diagnostics(run: Run, fits: dict[str, ProductionFit]) -> None:
    for variant, fit in fits.items():
        _record_fit(run, variant, fit)
    _record_coverage(run, [*fits.values()])
    failed = _record_retrospectives(run, fits)
    for number, sweep in enumerate(settings_of(run.stock).model.sweep, 1):
        failed += _record_sweep(run, f"sweep.{number}", sweep, fits)
    run.note_failed(failed)


def _record_coverage(run: Run, fits: list[ProductionFit]) -> None:
    """Of each variant's own intervals, in equal numbers."""
    count, rng = -(-run.count(COVERAGE_STOCKS) // len(fits)), run.rng("coverage")
    if trials := [trial for fit in fits for trial in coverage_trials(fit, count, rng)]:
        run.results.add_value("coverage.stocks", "count", len(trials))
        for name in STATUS:
            run.results.add_value(f"coverage.{name}", "%", 100 * np.mean([trial[name] for trial in trials]))


def _refit(model: ProductionModel, near: ProductionFit) -> Estimates | None:
    with suppress(FitError):
        if all(np.isfinite(index).any() for index in model.indices.values()):
            return estimate(fit_production(model, near), Levels())
        seen = {name: index for name, index in model.indices.items() if np.isfinite(index).any()}
        return estimate(fit_production(replace(model, indices=seen)), Levels()) if seen else None
    return None


def _record_fit(run: Run, variant: str, fit: ProductionFit) -> None:
    results, years = run.results, model_years(run.stock)
    years, residuals = range(years[0], years[-1] + 2), one_step_residuals(fit).T
    for number, (index_id, observed) in enumerate(fit.model.indices.items()):
        name, seen = f"{variant}.index.{index_id}", np.flatnonzero(np.isfinite(observed))
        window = slice(seen[0], seen[-1] + 1)
        fitted = expected_index(fit.theta, fit.states[::2], number, fit.model.elapsed[index_id])
        results.add_series(f"{name}.fitted", "index", years[window], fitted[window])
        record_residuals(run, name, years[window], residuals[number, window])
    if priors := fit.model.priors:
        rows = [
            [
                median,
                *(median * np.exp([-Z90 * sd, Z90 * sd])),
                results.values[f"{variant}.{n}"],
                *results.bounds[f"{variant}.{n}"],
            ]
            for n, (median, sd) in priors.items()
        ]
        columns = ["prior", "prior_lower", "prior_upper", "estimate", "lower", "upper"]
        results.add_table(f"{variant}.priors", "parameter", priors, columns, rows)


def _record_retrospectives(run: Run, fits: dict[str, ProductionFit]) -> list[str]:
    years = model_years(run.stock)
    failed: list[str] = []
    lengths = range(
        len(years) - 1, max(len(years) - settings_of(run.stock).model.retrospective_years, MIN_YEARS) - 1, -1
    )
    peels = {variant: {n: _refit(fit.model.until(n), fit) for n in lengths} for variant, fit in fits.items()}
    for name in STATUS:
        full = {variant: run.results.series[f"{variant}.{name}"].to_numpy() for variant in fits}
        for variant, refits in peels.items():
            peeled = [refit[name][0] for refit in refits.values() if refit]
            record_retrospective(run, name, unit_of(name), years, full[variant], peeled, f"{variant}.")
        complete = [
            found for n in lengths if len(found := [p[name][0] for v in fits if (p := peels[v][n])]) == len(fits)
        ]
        means = [np.mean(found, axis=0) for found in complete]
        record_retrospective(run, name, unit_of(name), years, np.mean([*full.values()], axis=0), means)
    for variant, refits in peels.items():
        for length, refit in refits.items():
            if not refit:
                failed.append(about(variant, Message("retrospective to {last_year}", last_year=years[length - 1])))
    return failed


def _record_sweep(run: Run, prefix: str, sweep: Sweep, fits: dict[str, ProductionFit]) -> list[str]:
    """A table for each variant: by the prior's value, the parameter and the latest status, each with its bounds."""
    results, failed, holds, values = run.results, [], True, sorted(set(sweep.values))
    for variant, fit in fits.items():
        names, rows = swept([*fit.model.priors], sweep.prior), np.full((len(values), 4, 3), np.nan)
        for row, value in zip(rows, values, strict=True):
            old = fit.model.priors
            priors = {
                name: (value, old[name][1]) if sweep.vary == "median" else (old[name][0], value) for name in names
            }
            if found := _refit(replace(fit.model, priors={**old, **priors}), fit):
                row[:] = [found[names[0]], *(found[name][:, -1] for name in STATUS)]
                holds &= all((found[n][0, -1] > 1) == (results.latest(n) > 1) for n in STATUS[1:])
            else:
                failed.append(f"{variant}: priors.{sweep.prior}.{sweep.vary} = {value:g}")
        columns = [name + side for name in (names[0], *STATUS) for side in ("", ".lower", ".upper")]
        results.add_table(f"{prefix}.{variant}", "", values, columns, rows.reshape(len(values), -1))
    biomass = [results.tables[f"{prefix}.{variant}"]["biomass"] for variant in fits]
    if np.isfinite(biomass).any():
        results.add_table(f"{prefix}", "t", fits, values, biomass)
        results.verdicts[f"{prefix}.status_holds"] = "pass" if holds else "fail"
    return failed
