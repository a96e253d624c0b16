"""L(θ), the negative log likelihood with the states integrated out, and its gradient."""

from dataclasses import dataclass

import numpy as np

from reportgen.models.state_space.gradient import differentiate
from reportgen.models.state_space.joint import HALF_LOG_TWO_PI, empty_point
from reportgen.models.state_space.laplace import find_mode
from reportgen.models.state_space.layout import lay_out
from reportgen.models.state_space.model import Model, Survey
from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class Evaluation:
    """L and its gradient at one θ, with the most likely states there and their uncertainty."""

    theta: Floats
    value: float
    gradient: Floats
    states: Floats  # (year, state)
    shift: Floats  # (year, state): d, which takes the mode of the states towards their mean
    factor: Floats  # of H
    inverse: Floats  # the band of Σ = H⁻¹
    by_constant: Floats  # the derivative of L in each term's constant


class Likelihood:
    """The likelihood of one model, which is called as a function of θ. `centres` are as `lay_out` takes them."""

    def __init__(self, model: Model, centres: dict[str, float]) -> None:
        self.model = model
        self.centres = centres
        self.terms, self.observations = lay_out(model, centres)
        self._point = empty_point(self.terms, model.years * model.states_a_year)

    def __call__(self, theta: Floats, start: Floats) -> Evaluation | None:
        """Evaluates L = J + ½·ln det H − (number of states)·½·ln 2π, as in SAM (Nielsen and Berg 2014).

        The search for the most likely states begins at `start`. The result is None if they have no minimum near it.
        """
        step_covariance, covariance_by_rho = self.model.f_covariance(theta)
        try:
            # A general inverse loses digits when the ages are closely correlated. That of Cholesky's factor does not.
            precision_root = np.linalg.inv(np.linalg.cholesky(step_covariance))
        except np.linalg.LinAlgError:
            return None
        step_precision = precision_root.T @ precision_root

        states = start.flatten()
        value = find_mode(self.terms, theta, step_precision, states, self._point)
        if not np.isfinite(value):
            return None

        # Each step of F still lacks its ½·ln 2π for each age, and its −½·ln det P.
        step_count = len(self.terms.f_steps)
        half_log_det_precision = np.log(precision_root.diagonal()).sum()
        two_pi_count = step_count * self.terms.fs_a_year - len(states)
        value += two_pi_count * HALF_LOG_TWO_PI - step_count * half_log_det_precision

        found = differentiate(self.terms, theta, states, self._point)

        # L's derivative in the covariance of a step is (steps·P − P·products·P)/2. The chain rule leads on to σ and ρ.
        by_covariance = (step_count * step_precision - step_precision @ found.step_products @ step_precision) / 2
        by_log_sigma_of_age = 2 * (by_covariance * step_covariance).sum(axis=1)
        gradient = found.by_theta + np.bincount(self.model.sigma_f_positions, by_log_sigma_of_age, len(theta))
        if "rho" in self.model.names:
            gradient[self.model.names["rho"]] += (by_covariance * covariance_by_rho).sum()

        return Evaluation(
            theta=theta,
            value=value,
            gradient=gradient,
            states=states.reshape(start.shape),
            shift=found.shift[: len(states)].reshape(start.shape),
            factor=self._point.band.copy("F"),
            inverse=found.inverse,
            by_constant=found.by_constant,
        )


def log_measured(survey: Survey, numbers: Floats, f: Floats) -> Floats:
    """Gives ln X = ln sum N·per_fish·exp(−elapsed·F) by year, where X is the quantity that a survey follows."""
    by_age = numbers * survey.per_fish * np.exp(-survey.elapsed * f)
    return np.log(by_age.sum(axis=1))
