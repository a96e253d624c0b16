"""Recording the 90% interval of every series, by the delta method on the log scale."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from reportgen.advice.diagnostics import lognormal_region
from reportgen.advice.per_recruit import f_ratio, spr_percent
from reportgen.advice.verdicts import certainty
from reportgen.engines.shared.by_age.fishing_pressure import yearly_biology
from reportgen.engines.shared.run import Run
from reportgen.engines.state_space.inputs import StateSpaceInputs
from reportgen.models.state_space.fit import Fit
from reportgen.numerics.arrays import Z90, Floats

SIDES = Z90 * np.array([-1, 1])
NUDGE = 1e-5
WITH_STANDARD_ERROR = ("biomass", "ssb", "recruitment", "f")
# Each is another series times or over a number that is taken as known.
FOLLOWERS = {
    "wild_recruitment": "recruitment",
    "hatchery_recruitment": "recruitment",
    "exploitation_rate": "biomass",
    **{f"biomass_over_{level}": "ssb" for level in ("target", "limit", "ban", "msy")},
}


def record_intervals(run: Run, data: StateSpaceInputs, fit: Fit) -> None:
    """Gives each series its 90% interval, x × exp(±1.645 σ), and records the standard errors.

    σ² = gᵀ V g, where g is the slope of log x on a year's states and V is their covariance.
    """
    results = run.results
    years = len(data.years)
    biology = yearly_biology(data)
    references = [name for name in ("fmsy", "ftarget") if f"f_over_{name}" in results]

    def series(states: Floats) -> dict[str, Floats]:
        stock = data.stock_at(fit.model, states)
        found = {name: getattr(stock, name) for name in ("biomass", "ssb", "recruitment")}
        found |= {"f": stock.mean_f, "spr_percent": spr_percent(stock.f, biology)}
        for reference in references:
            percent = results.values[f"{reference}.spr_percent"]
            found[f"f_over_{reference}"] = f_ratio(stock.f, biology, percent)
        return found

    modes = series(fit.best.states)
    slopes = _log_slopes(series, fit)
    covariance = fit.state_covariance[:years]
    errors = {name: np.sqrt(np.einsum("yi,yij,yj->y", slope, covariance, slope)) for name, slope in slopes.items()}
    for name in WITH_STANDARD_ERROR:
        results.add_series(f"standard_error.{name}", results.units[name], data.years, errors[name] * modes[name])
        reported = results.series[name].to_numpy()  # which may be the means
        errors[name] = errors[name] * modes[name] / np.where(reported == 0, 1.0, reported)
    errors |= {name: errors[leader] for name, leader in FOLLOWERS.items() if name in results}
    if "recruits_per_spawner" in results:
        errors["recruits_per_spawner"] = _per_spawner_errors(fit, slopes["ssb"], data.ages[0])
    for name, error in errors.items():
        estimate = results.series[name]
        ends = estimate.to_numpy()[:, None] * np.exp(np.outer(error, SIDES))
        if name == "spr_percent":
            ends = ends.clip(max=100)
        results.intervals[name] = pd.DataFrame(ends, estimate.index, ["lower", "upper"])
    if references:
        last = np.array([slopes[name][-1] for name in ("ssb", "f_over_fmsy")])
        _record_kobe(run, last @ covariance[-1] @ last.T)
    if data.has_year_after:
        _record_year_after(run, data, fit)


def _log_slopes(series: Callable[[Floats], dict[str, Floats]], fit: Fit) -> dict[str, Floats]:
    """Gives the slopes of each series' logarithm by (year, state), by central differences.

    A year's value depends on that year's states alone, so all years are nudged at once.
    """
    steps = NUDGE * np.eye(fit.model.states_a_year)
    pairs = [(series(fit.best.states + step), series(fit.best.states - step)) for step in steps]
    return {
        name: np.transpose([_log_ratio(up[name], down[name]) for up, down in pairs]) / (2 * NUDGE)
        for name in pairs[0][0]
    }


def _log_ratio(up: Floats, down: Floats) -> Floats:
    """F in a closed year is 0 whatever the states are, so it does not move, and has no error."""
    return np.log(np.divide(up, down, out=np.ones_like(up), where=down != 0))


def _per_spawner_errors(fit: Fit, of_ssb: Floats, lag: int) -> Floats:
    """Gives the standard error of log(R / SSB), whose recruits come `lag` years after their parents."""
    variances = []
    for year in range(len(of_ssb) - lag):
        gradient = np.zeros_like(fit.best.states)
        gradient[year] -= of_ssb[year]
        gradient[year + lag, 0] += 1
        variances.append(fit.variance(gradient))
    return np.sqrt(variances)


def _record_kobe(run: Run, covariance: Floats) -> None:
    """Records the last year's region on the Kobe plot, and whether each ratio's interval excludes 1."""
    results = run.results
    names = ("biomass_over_msy", "f_over_fmsy")
    centre = np.array([*map(results.latest, names)])
    if centre.all():  # After a closed year F is exactly 0, and the region has no area.
        outline = lognormal_region(centre, covariance)
        results.add_table("kobe_region", "", range(len(outline)), ["biomass", "f"], outline)
    for name in names:
        lower, upper = results.intervals[name].iloc[-1]
        results.verdicts[f"{name}.certain"] = certainty(lower, upper)


def _record_year_after(run: Run, data: StateSpaceInputs, fit: Fit) -> None:
    """Records the spawning biomass of the year after the catch, with its interval and standard error."""
    model = fit.model
    slopes = _log_slopes(lambda states: {"ssb": model.ssb_of(states)}, fit)["ssb"][-1]
    error = model.ssb_of(fit.best.states)[-1] * np.sqrt(slopes @ fit.state_covariance[-1] @ slopes)
    ssb = model.ssb_of(fit.states(data.definition.model.estimates == "mean"))[-1]
    run.results.years["after"] = data.model_years[-1]
    run.results.add_value("year_after.ssb", "t", ssb, ssb * np.exp(SIDES * error / ssb))
    run.results.add_value("standard_error.year_after.ssb", "t", error)
