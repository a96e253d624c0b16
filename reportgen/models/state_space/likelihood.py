"""L(θ), the negative log likelihood with the states integrated out, and where a search for its minimum starts."""

from dataclasses import dataclass

import numpy as np

from reportgen.models.state_space.gradient import differentiate
from reportgen.models.state_space.laplace import HALF_LOG_TAU, empty_point, settle
from reportgen.models.state_space.model import Model, Survey
from reportgen.models.state_space.terms import lay_out
from reportgen.numerics.arrays import Floats
from reportgen.numerics.mortality import caught_fraction

START_SIGMA = 0.5


@dataclass(frozen=True)
class Evaluation:
    """`states` and `shift`, which takes their mode towards their mean, are (year, state)."""

    theta: Floats
    value: float
    gradient: Floats
    states: Floats
    shift: Floats
    factor: Floats  # of H
    inverse: Floats  # the band of H⁻¹
    pulls: Floats  # the gradient in each term's constant


class Likelihood:
    def __init__(self, model: Model, centres: dict[str, float]) -> None:
        self.model, self.centres = model, centres
        self.terms, self.observations = lay_out(model, centres)
        self._point = empty_point(self.terms, model.years * model.states_a_year)
        self._of_f = np.array([model.names[f"sigma_f.{group}"] for group in model.f_groups])

    def __call__(self, theta: Floats, start: Floats) -> Evaluation | None:
        """None where the states have no minimum near `start`."""
        covariance, by_rho = self.model.f_covariance(theta)
        try:
            root = np.linalg.inv(np.linalg.cholesky(covariance))
        except np.linalg.LinAlgError:
            return None
        precision, steps, u = root.T @ root, len(self.terms.f_steps), start.flatten()
        value = settle(self.terms, theta, precision, u, self._point)
        if not np.isfinite(value):
            return None
        value += (steps * len(root) - len(u)) * HALF_LOG_TAU - steps * np.log(root.diagonal()).sum()
        gradient, squares, pulls, inverse, shift = differentiate(self.terms, theta, u, self._point)
        by_covariance = (steps * precision - precision @ squares @ precision) / 2
        gradient += np.bincount(self._of_f, 2 * (by_covariance * covariance).sum(axis=1), len(theta))
        gradient[self.model.names.get("rho", 0)] += (by_covariance * by_rho).sum()
        states, shift = u.reshape(start.shape), shift[: len(u)].reshape(start.shape)
        return Evaluation(theta, value, gradient, states, shift, self._point.band.copy("F"), inverse, pulls)


def log_measured(survey: Survey, numbers: Floats, f: Floats) -> Floats:
    return np.log((numbers * survey.per_fish * np.exp(-survey.elapsed * f)).sum(axis=1))


def starting_point(model: Model, f: float) -> tuple[Floats, Floats, dict[str, float]]:
    """θ, the states and the centre of each q: with the numbers that give the catch at one F."""
    logs = np.log(model.catch / caught_fraction(np.array(f), model.m, "baranov"))
    for by_year in logs.T:
        seen = np.flatnonzero(np.isfinite(by_year))
        by_year[:] = np.interp(np.arange(model.years), seen, by_year[seen]) if len(seen) else np.nanmean(logs)
    states = np.column_stack([logs, np.full((model.years, len(model.f_groups)), np.log(f))])
    numbers, fs = model.numbers_and_f(states)
    start = {name: np.log(START_SIGMA) for name in model.names if name.startswith("sigma")}
    centres = {}
    for q in dict.fromkeys(survey.q for survey in model.surveys):
        own = [survey for survey in model.surveys if survey.q == q]
        centres[q] = float(np.mean(np.concatenate([log_measured(s, numbers, fs)[s.values > 0] for s in own])))
        start[f"q.{q}"] = np.nanmean(np.log([survey.values for survey in own]))
    log_ssb, log_recruits = np.log((numbers * model.spawning_weight).sum(axis=1)).mean(), logs[:, 0].mean()
    start["curve_b"] = log_ssb if model.recruitment == "smooth_hockey_stick" else -log_ssb
    start["curve_a"] = log_recruits + (0.0 if model.recruitment == "constant" else 0.5 - log_ssb)
    return np.array([(start | model.held).get(name, 0.0) for name in model.names]), states, centres
