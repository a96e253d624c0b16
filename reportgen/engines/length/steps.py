"""Fitting the three moult models, and recording the one in use."""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import get_args

import numpy as np

from reportgen.engines.length.inputs import mean_growth, settings_of, survey_by_class
from reportgen.engines.shared.diagnostics import record_residuals
from reportgen.engines.shared.observations import record_observations
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.status import record_status
from reportgen.errors import FitError
from reportgen.models.length.dynamics import Life, Moult, soft_moult_probability
from reportgen.models.length.fit import LengthFit, LengthModel, fit_length
from reportgen.numerics.arrays import Z90, Floats
from reportgen.runtime.messages import Message

PARAMETERS = ("q", "growth_scale", "a", "b", "nu", "recruit_mean", "recruit_sd")
MAX_RELATIVE_ERROR_OF_Q = 0.5


def assess(run: Run) -> None:
    """Fits the model by length class, and records its estimates and the stock's trend."""
    definition = settings_of(run.stock)
    survey, edges = survey_by_class(run.stock)
    data = definition.data
    middle = (edges[1:] + edges[:-1]) / 2
    catch = run.stock.inputs["catch"].series
    weight = data.length_weight.a * middle**data.length_weight.b / 1000
    life = Life(
        edges, weight, mean_growth(run.stock, middle), data.natural_mortality, definition.model.catch_month / 12
    )
    years = range(survey.index[0], survey.index[-1] + 1)
    model = LengthModel(
        life, survey.to_numpy(), catch[list(years)].to_numpy(), lognormal=definition.model.errors == "lognormal"
    )
    classes = [f"{low:g}–{high:g}" for low, high in pairwise(edges)]
    record_observations(run, years, catch)
    fit = _choose(run, model, classes)
    _record_fit(run, fit, years, classes)
    record_status(run, "biomass")


def _choose(run: Run, model: LengthModel, classes: list[str]) -> LengthFit:
    """Fits each moult model, records them by AIC, and returns the one that the stock names or else the best."""
    fits = []
    wanted = settings_of(run.stock).model.moult
    for done, shape in enumerate(get_args(Moult)):
        run.progress(Message("Length-based analysis"), done, 3)
        with suppress(FitError):
            fits.append(run.kept(fit_length, replace(model, moult=shape)))
    run.progress(Message("Length-based analysis"), 3, 3)
    ranked = {fit.model.moult: fit for fit in sorted(fits, key=lambda fit: fit.aic)}
    chosen = next((fit for shape, fit in ranked.items() if wanted in ("best", shape)), None)
    if chosen is None:
        raise FitError(
            Message('The length-based model did not converge. Try errors = "lognormal", or wider length classes.')
        )
    run.note_failed([shape for shape in get_args(Moult) if shape not in ranked])
    best_aic = min(fit.aic for fit in fits)
    rows = [(fit.parameters, fit.log_likelihood, fit.aic, fit.aic - best_aic) for fit in ranked.values()]
    run.results.add_table("moult_models", "", ranked, ["parameters", "log_likelihood", "aic", "delta_aic"], rows)
    curves = [fit.model.quantities(fit.x, model.survey)["moult"] for fit in ranked.values()]
    run.results.add_table("moult_curves", "", classes, ranked, np.transpose(curves))
    run.results.verdicts["moult_model"] = chosen.model.moult
    return chosen


def _bounds(value: Floats, error: Floats) -> Floats:
    """Gives the lognormal 90% interval, value × exp(±1.645 × error / value), kept from overflowing."""
    return value * np.exp(np.outer([-Z90, Z90], np.minimum(error / value, 50)))


def _record_fit(run: Run, fit: LengthFit, years: range, classes: list[str]) -> None:
    """Records the series, the tables by length and the parameters, and whether q is identified."""
    results = run.results
    life = fit.model.life
    estimates = fit.estimates()
    found = {name: value for name, (value, _) in estimates.items()}
    if found["numbers"].min() < 0:
        raise FitError(
            Message('The best fit has negative numbers: the catch exceeds the stock. Try errors = "lognormal".')
        )
    for name, unit in (("biomass", "t"), ("abundance", "thousand"), ("recruitment", "thousand")):
        results.add_series(name, unit, years[-len(found[name]) :], found[name], _bounds(*estimates[name]))
    results.add_series("exploitation_rate", "%", years, 100 * fit.model.catch / found["biomass"])
    results.add_series("catch_numbers", "thousand", years, found["caught"].sum(axis=1))
    for name in ("numbers", "observed", "caught"):
        results.add_table(f"at_length.{name}", "thousand", years, classes, found[name])
    results.add_table("transitions", "", classes, classes, found["transitions"])
    rows = {name: np.array(estimates[name]) / (1000 if name == "q" else 1) for name in PARAMETERS if name in found}
    rows |= {str(year): pair for year, pair in zip(years[1:], np.transpose(estimates["recruitment"]), strict=True)}
    results.add_table("length_parameters", "parameter", rows, ["estimate", "standard_error"], [*rows.values()])
    hard = (found["hard"][1:] / np.maximum(found["numbers"][1:], 1e-300)).mean(axis=0)
    columns = {
        "length": life.midpoints, "weight": life.weight, "growth": life.growth,
        "recruit_share": found["recruit_shares"], "moult": found["moult"], "hard_share": hard,
        "soft_moult": soft_moult_probability(found["moult"], hard),
    }  # fmt: skip
    results.add_table("length_classes", "", classes, columns, np.column_stack([*columns.values()]))
    results.add_value("q_relative_error", "", estimates["q"][1] / found["q"])
    identified = results.values["q_relative_error"] <= MAX_RELATIVE_ERROR_OF_Q
    results.verdicts["q_identified"] = "pass" if identified else "fail"
    if not identified:
        run.warn(
            Message(
                "q is not identified: its standard error is {q_relative_error:.2g} times its estimate. "
                "Trust the trend, and not the size of the stock.",
                q_relative_error=results.values["q_relative_error"],
            )
        )
    record_residuals(run, "survey", years[1:], np.log(found["observed"].sum(axis=1) / found["abundance"])[1:])
