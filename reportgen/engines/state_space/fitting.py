"""Fitting a stock, and recording its parameters. Whatever goes wrong is told by the setting to change."""

from dataclasses import replace
from typing import Any

import numpy as np

from reportgen.advice.stock_recruit import Curve
from reportgen.engines.shared.run import Run
from reportgen.engines.state_space.inputs import StateSpaceInputs
from reportgen.engines.state_space.intervals import SIDES
from reportgen.errors import FitError
from reportgen.models.state_space.fit import Fit, NotConverged, fit_model
from reportgen.models.state_space.model import Model
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message, sentences

# By the first part of a parameter's name.
CURES = {
    "sigma_f": Message("Join its ages to another group in model.f_sigma_groups."),
    "sigma_catch": Message("Join its ages to another group in model.catch_sigma_groups."),
    "sigma_survival": Message("Fix it, as with model.survival_sigma = 0.01."),
    "sigma_recruitment": Message("Choose another model.recruitment."),
    "sigma_index": Message("Let that index share a σ with another, in data.index.sigma_group."),
    "curve_a": Message("Choose another model.recruitment."),
    "curve_b": Message("Choose another model.recruitment, or for the smooth hockey stick a larger model.gamma."),
    "rho": Message(
        'If it is near 0, set model.f_correlation = "none". Near 1, selectivity hardly changes, and it may stay.'
    ),
    "phi": Message("Set model.autocorrelation = false."),
    "b": Message("Fix the b of that index, in data.index.b."),
    "q": Message("Check data.index.measures and data.index.ages."),
    "catch_factor": Message("Shorten model.catch_factor_years."),
}
SIMPLER = Message(
    "Try fewer groups in model.f_sigma_groups and model.catch_sigma_groups, or a larger model.survival_sigma."
)


def fit_stock(run: Run, data: StateSpaceInputs) -> Fit:
    """Fits the model, or says which settings to change if it does not converge.

    A smooth hockey stick without a stated γ takes half the mean spawning biomass of a fit with random-walk recruits.
    """
    model = data.model()
    try:
        if model.recruitment == "smooth_hockey_stick" and not model.gamma:
            walk = run.kept(fit_model, replace(model, recruitment="random_walk", autocorrelated=False))
            model = replace(model, gamma=float(f"{model.ssb_of(walk.best.states).mean() / 2:.2g}"))
        return run.kept(fit_model, model)
    except NotConverged as error:
        name = "curve_b" if model.recruitment == "smooth_hockey_stick" else error.parameter
        cures = [CURES.get(name.partition(".")[0], ""), SIMPLER]
        if data.definition.model.oldest_f == "own":
            cures.append(Message('Or set model.oldest_f = "shared".'))
        raise FitError(sentences(Message("The fit has not converged."), *cures)) from None


def natural(name: str, theta: Floats) -> Floats:
    """Takes a parameter from the scale on which it is fitted: φ to −1…1, ρ to 0…1, and any other from its logarithm."""
    if name == "phi":
        return np.tanh(theta / 2)
    if name == "rho":
        return 1 / (1 + np.exp(-theta))
    return np.exp(theta)


def record_parameters(run: Run, fit: Fit) -> None:
    """Records the likelihood, the AIC and each parameter with its 90% interval, and warns of weak ones."""
    results = run.results
    model = fit.model
    theta = fit.best.theta
    results.add_value("negative_log_likelihood", "parameter", fit.best.value)
    results.add_value("parameters", "count", fit.size)
    results.add_value("aic", "parameter", 2 * (fit.best.value + fit.size))

    def record(result: str, name: str, centre: float | None = None, gradient: Floats | None = None) -> None:
        """Records a parameter, or else the function of the parameters that has that `centre` and `gradient`."""
        position = model.names[name]
        if centre is None:
            centre = theta[position]
        if gradient is None:
            gradient = unit[position]
        error = np.sqrt(gradient @ fit.covariance @ gradient)
        bounds = natural(name, centre + SIDES * error) if error else None
        results.add_value(result, "parameter", natural(name, np.array(centre)), bounds)

    unit = np.eye(len(theta))
    for name in model.names:
        if name.partition(".")[0] not in ("zero", "q", "b", "sigma_index"):
            record(f"parameter.{name}", name)
    if model.gamma:
        results.add_value("parameter.gamma", "t", model.gamma)
    for survey in model.surveys:
        q = model.names[f"q.{survey.q}"]
        b = model.names[model.b_of(survey)]
        lever = np.exp(theta[b]) * fit.centres[survey.q]  # θ holds the index at X's centre, and not q
        record(f"index.{survey.name}.q", f"q.{survey.q}", theta[q] - lever, unit[q] - lever * unit[b])
        record(f"index.{survey.name}.b", model.b_of(survey))
        record(f"index.{survey.name}.sigma", f"sigma_index.{survey.sigma}")
    results.verdicts["parameters_inside"] = "fail" if fit.at_bound else "pass"
    _record_anchors(run, model)
    _warn_of_bounds(run, fit)


def _record_anchors(run: Run, model: Model) -> None:
    """Counts, and warns of, the first years' numbers that no catch tells and that were given a prior."""
    results = run.results
    if model.anchors:
        results.add_value("anchored_numbers", "count", len(model.anchors))
        all_closed = all(year in model.closed for year, _, _ in model.anchors)
        cure = (
            Message("Consider starting after the closure.")
            if all_closed
            else Message("Fill them in, or start in a later year.")
        )
        run.warn(
            Message(
                "The first years lack the catch in {count} cell(s), so the data cannot tell those numbers. "
                "Each was given a wide prior about the later catch at its age. {cure}",
                count=len(model.anchors),
                cure=cure,
            )
        )


def _warn_of_bounds(run: Run, fit: Fit) -> None:
    """Warns of each parameter that has run to a bound, and names the setting to change."""
    for name in fit.at_bound:
        value = natural(name, fit.best.theta[fit.model.names[name]])
        run.warn(
            Message(
                "The parameter {name} has run to a bound, at {value:.3g}. {cure}",
                name=name,
                value=value,
                cure=CURES[name.partition(".")[0]],
            )
        )


def own_curve(model: Model, theta: Floats, lowest_ssb: float) -> Curve:
    """Gives the model's stock-recruit curve. `theta` may have an axis of draws first.

    Constant recruits are taken to fall below the lowest spawning biomass seen.
    """

    def value(name: str) -> Any:
        return natural(name, theta[..., model.names.get(name, 0)])

    noise = {"sigma": value("sigma_recruitment"), "rho": value("phi"), "is_median": True}
    if model.recruitment in ("constant", "random_walk"):
        return Curve("hockey_stick", value("curve_a") / lowest_ssb, lowest_ssb, **noise)
    return Curve(model.recruitment, value("curve_a"), value("curve_b"), gamma=model.gamma, **noise)
