"""From a stock's data to its numbers and F at age: fitted, with a penalty that may be searched for, or as given."""

import math
from dataclasses import dataclass, replace

import numpy as np

from reportgen.engines.shared.run import Run
from reportgen.engines.vpa.inputs import VpaInputs
from reportgen.models.vpa import ridge_search
from reportgen.models.vpa.objective import Tuning
from reportgen.models.vpa.tuning import VpaFit, fit_vpa
from reportgen.runtime.cache import Cache
from reportgen.runtime.messages import Message
from reportgen.runtime.stages import kept

# By the setting `least_bias_in`: the name that a fit has for that series.
SEARCHED_SERIES = {"numbers": "total_numbers", "f": "mean_f"}


@dataclass(frozen=True)
class Fitted:
    """A cohort analysis, with the tuning that holds the λ and η used, and the search for them if there was one."""

    fit: VpaFit
    tuning: Tuning
    search: ridge_search.Search | None = None


def fit_stock(data: VpaInputs, searched: Tuning | None = None, *, cache: Cache | None = None) -> Fitted:
    """Fits the cohort analysis, or takes the given numbers and F. `searched` has a λ and η to use without a search."""
    cache = cache or Cache()
    model = data.definition.model
    cohorts = data.cohorts()
    tuning = data.tuning()
    search = None
    if model.given:
        numbers = np.nan_to_num(data.shown(data.array("given.numbers_at_age")))
        return Fitted(VpaFit(cohorts, numbers, data.array("given.f_at_age")), tuning)
    penalty = model.penalty
    if penalty and penalty.is_searched:
        if searched:
            ridge = searched.ridge
            eta = searched.penalty.eta
        else:
            quantity = SEARCHED_SERIES.get(penalty.least_bias_in, penalty.least_bias_in)
            searches_ridge = penalty.weight == "search"
            searches_eta = penalty.eta == "search"
            search = kept(
                cache,
                ridge_search.search,
                cohorts,
                tuning,
                quantity,
                model.retrospective_years,
                searches_ridge,
                searches_eta,
            )
            ridge = float(search.ridge[search.best])
            eta = float(search.eta[search.best])
        tuning = replace(tuning, ridge=ridge, penalty=replace(tuning.penalty, eta=None if penalty.eta is None else eta))
    return Fitted(kept(cache, fit_vpa, cohorts, tuning), tuning, search)


def record_tuning(run: Run, data: VpaInputs, fitted: Fitted) -> None:
    """Records the years behind the last year's F, the objective, the penalty, and any second minimum."""
    results = run.results
    fit = fitted.fit
    tuning = fitted.tuning
    if not data.definition.model.given:
        averaged = data.fished_years[-tuning.window.reach : -tuning.window.gap - 1]
        results.years.update(window_first=averaged[0], window_last=averaged[-1])
    if fit.objective is not None:
        results.add_value("objective", "parameter", fit.objective)
    if data.definition.model.penalty and tuning.indices:
        results.add_value("penalty.weight", "", tuning.ridge)
        if tuning.penalty.eta is not None:
            results.add_value("penalty.eta", "", tuning.penalty.eta)
    search = fitted.search
    if search:
        tried = np.column_stack([search.ridge, search.eta, search.rho])
        results.add_table("penalty.search", "", range(len(tried)), ["weight", "eta", "rho"], tried)
        results.add_value("penalty.rho", "", search.rho[search.best])
        if math.isclose(tuning.ridge, ridge_search.HIGHEST_RIDGE):
            run.warn(
                Message(
                    "The search ended at its highest λ, where the indices count for little. "
                    "Try another penalty, or fix λ."
                )
            )
    rival = fit.rival
    if rival:
        results.add_value("second_minimum.ssb", "t", rival.ssb)
        results.add_value("second_minimum.objective", "parameter", rival.objective)
        run.warn(
            Message(
                "The tuning has two minima: the objective is {objective:.6g} at a spawning biomass of {ssb:,.0f} t, "
                "which is used, and {other_objective:.6g} at {other_ssb:,.0f} t. "
                "Fix b, add a penalty, or try the other with model.start_f = {oldest_f:.2g}.",
                objective=fit.objective,
                ssb=fit.ssb[-1],
                other_objective=rival.objective,
                other_ssb=rival.ssb,
                oldest_f=rival.oldest_f,
            )
        )
