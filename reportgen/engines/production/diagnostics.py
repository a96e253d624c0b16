"""Recording the diagnostics of production fits: residuals, retrospective, priors and sweeps over them."""

import math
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
    """Records each variant's residuals, priors and refits. Advice by biomass adds the diagnostics of all together."""
    for variant, fit in fits.items():
        _record_fit(run, variant, fit)
    if _advises_by_biomass(run):
        _record_coverage(run, [*fits.values()])
    failed = _record_retrospectives(run, fits)
    for number, sweep in enumerate(settings_of(run.stock).model.sweep, 1):
        failed += _record_sweep(run, f"sweep.{number}", sweep, fits)
    run.note_failed(failed)


def _advises_by_biomass(run: Run) -> bool:
    """Says whether the variants are combined for advice by biomass, and do not only supply an index."""
    return settings_of(run.stock).model.advise_by == "biomass"


def _record_coverage(run: Run, fits: list[ProductionFit]) -> None:
    """Records how often the intervals hold the truth in stocks simulated from each variant, in equal numbers."""
    count = math.ceil(run.count(COVERAGE_STOCKS) / len(fits))
    rng = run.rng("coverage")
    trials = [trial for fit in fits for trial in run.kept(_coverage_trials, fit, count, rng)]
    if trials:
        run.results.add_value("coverage.stocks", "count", len(trials))
        for name in STATUS:
            run.results.add_value(f"coverage.{name}", "%", 100 * np.mean([trial[name] for trial in trials]))


def _coverage_trials(fit: ProductionFit, count: int, rng: np.random.Generator) -> list[dict[str, bool]]:
    """Gives all the trials of one variant at once, so that the cache can keep them."""
    return [*coverage_trials(fit, count, rng)]


def _refit(model: ProductionModel, near: ProductionFit) -> Estimates | None:
    """Fits a changed model, from the fit `near` if it still has all its indices. It gives None if that fails."""
    with suppress(FitError):
        if all(np.isfinite(index).any() for index in model.indices.values()):
            return estimate(fit_production(model, near), Levels())
        seen = {name: index for name, index in model.indices.items() if np.isfinite(index).any()}
        return estimate(fit_production(replace(model, indices=seen)), Levels()) if seen else None
    return None


def _record_fit(run: Run, variant: str, fit: ProductionFit) -> None:
    """Records a variant's fitted indices with their one-step-ahead residuals, and its priors beside the estimates."""
    results = run.results
    catch_years = model_years(run.stock)
    years = range(catch_years[0], catch_years[-1] + 2)  # An index may reach the year after the catch.
    residuals = run.kept(one_step_residuals, fit).T
    for number, (index_id, observed) in enumerate(fit.model.indices.items()):
        name = f"{variant}.index.{index_id}"
        seen = np.flatnonzero(np.isfinite(observed))
        window = slice(seen[0], seen[-1] + 1)
        fitted = expected_index(fit.theta, fit.states[::2], number, fit.model.elapsed[index_id])
        results.add_series(f"{name}.fitted", "index", years[window], fitted[window])
        record_residuals(run, name, years[window], residuals[number, window])
    priors = fit.model.priors
    if priors:
        rows = []
        for parameter, (median, sd) in priors.items():
            prior_bounds = median * np.exp([-Z90 * sd, Z90 * sd])
            name = f"{variant}.{parameter}"
            rows.append([median, *prior_bounds, results.values[name], *results.bounds[name]])
        columns = ["prior", "prior_lower", "prior_upper", "estimate", "lower", "upper"]
        results.add_table(f"{variant}.priors", "parameter", priors, columns, rows)


def _record_retrospectives(run: Run, fits: dict[str, ProductionFit]) -> list[str]:
    """Records each variant's retrospective analysis and that of their mean. Returns the refits that failed."""
    years = model_years(run.stock)
    failed: list[str] = []
    shortest = max(len(years) - settings_of(run.stock).model.retrospective_years, MIN_YEARS)
    lengths = range(len(years) - 1, shortest - 1, -1)
    peels = {}
    for variant, fit in fits.items():
        peels[variant] = {length: run.kept(_refit, fit.model.until(length), fit) for length in lengths}
    for name in STATUS:
        full = {variant: run.results.series[f"{variant}.{name}"].to_numpy() for variant in fits}
        for variant, refits in peels.items():
            peeled = [refit[name][0] for refit in refits.values() if refit]
            record_retrospective(run, name, unit_of(name), years, full[variant], peeled, f"{variant}.")
        if not _advises_by_biomass(run):
            continue
        # The mean is taken only where every variant could be refitted.
        means = []
        for length in lengths:
            of_variants = [peels[variant][length] for variant in fits]
            if all(of_variants):
                means.append(np.mean([refit[name][0] for refit in of_variants if refit], axis=0))
        record_retrospective(run, name, unit_of(name), years, np.mean([*full.values()], axis=0), means)
    for variant, refits in peels.items():
        for length, refit in refits.items():
            if not refit:
                failed.append(about(variant, Message("retrospective to {last_year}", last_year=years[length - 1])))
    return failed


def _record_sweep(run: Run, prefix: str, sweep: Sweep, fits: dict[str, ProductionFit]) -> list[str]:
    """Refits each variant over the values of one prior, and returns the refits that failed.

    A variant's table has a row for each value, with the parameter and the latest status, each with its bounds. The
    verdict says whether biomass and F stay on the same side of their MSY levels throughout: the side of the
    combined estimate, or with advice by index that of the variant's own.
    """
    results = run.results
    failed = []
    holds = True
    values = sorted(set(sweep.values))
    for variant, fit in fits.items():
        names = swept([*fit.model.priors], sweep.prior)
        rows = np.full((len(values), 4, 3), np.nan)
        for row, value in zip(rows, values, strict=True):
            priors = dict(fit.model.priors)
            for name in names:
                median, sd = priors[name]
                priors[name] = (value, sd) if sweep.vary == "median" else (median, value)
            refit = run.kept(_refit, replace(fit.model, priors=priors), fit)
            if not refit:
                failed.append(f"{variant}: priors.{sweep.prior}.{sweep.vary} = {value:g}")
                continue
            row[:] = [refit[names[0]], *(refit[name][:, -1] for name in STATUS)]
            for ratio in STATUS[1:]:
                is_above = refit[ratio][0, -1] > 1
                unswept = ratio if _advises_by_biomass(run) else f"{variant}.{ratio}"
                was_above = results.latest(unswept) > 1
                if is_above != was_above:
                    holds = False
        columns = [name + side for name in (names[0], *STATUS) for side in ("", ".lower", ".upper")]
        results.add_table(f"{prefix}.{variant}", "", values, columns, rows.reshape(len(values), -1))
    biomass = [results.tables[f"{prefix}.{variant}"]["biomass"] for variant in fits]
    if np.isfinite(biomass).any():
        results.add_table(prefix, "t", fits, values, biomass)
        results.verdicts[f"{prefix}.status_holds"] = "pass" if holds else "fail"
    return failed
