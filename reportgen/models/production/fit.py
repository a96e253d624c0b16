"""Catch, indices and priors in, a converged fit with its joint covariance out."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np

from reportgen.errors import FitError
from reportgen.models.production.descent import descend
from reportgen.models.production.dynamics import START_SIGMA_B
from reportgen.models.production.laplace import PAD, objective, settle
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message

Prior = tuple[float, float]  # the median, and the standard deviation of the log
WIDE = 10.0
# These only keep a fit proper. None has a unit, so that the answer does not depend on the units of the data.
WIDE_MEDIANS = {
    "n": 2.0,
    "initial_depletion": 0.8,
    "first_f": 0.2,
    "sigma_biomass": 0.2,
    "sigma_f": 0.2,
    "sigma_index": 0.2,
}
ADVICE = Message(
    "Try priors on r, n, initial_depletion or sigma_index, or on q of an index that measures absolute biomass."
)


@dataclass(frozen=True)
class ProductionModel:
    """`indices` are by id, with NaN in gaps. Priors are by name, as "r" or "q.cpue".

    A zero catch means F = 0, and NaN an unknown catch. An index may be a year longer than the catch. `elapsed` is the
    share of the year that has passed when an index is taken.
    """

    catch: Floats
    indices: Mapping[str, Floats]
    priors: Mapping[str, Prior] = field(default_factory=dict)
    catch_sd: float = 0.01
    elapsed: Mapping[str, float] = field(default_factory=dict)

    @property
    def years(self) -> int:
        return len(self.catch)

    @property
    def fished(self) -> np.ndarray:
        return self.catch != 0

    @property
    def later(self) -> dict[str, bool]:
        """By index: whether it has a value in the year after the catch."""
        return {name: bool(np.isfinite(index[self.years :]).any()) for name, index in self.indices.items()}

    @property
    def ahead(self) -> int:
        """The years after the catch whose biomass an index sees. They are fitted as years of unknown catch."""
        return max(later + (self.elapsed.get(name, 0) > 0) for name, later in self.later.items())

    @property
    def names(self) -> list[str]:
        """Of the entries of theta."""
        by_index = (f"{name}.{index}" for name in ("q", "sigma_index") for index in self.indices)
        return ["m", "K", "n", "sigma_biomass", "sigma_f", *by_index]

    @property
    def arguments(self) -> tuple[Floats, Floats, float, Floats]:
        """The data, the priors, the catch error and `elapsed`, as the compiled functions take them."""
        rows = []
        for name in (*self.names, "r", "initial_depletion", "first_f"):
            wide = WIDE_MEDIANS.get(name.partition(".")[0])
            median, sd = self.priors.get(name, (wide, WIDE) if wide else (1.0, np.inf))
            rows.append([np.log(median), sd**-2])
        data = np.full((self.years + self.ahead, 1 + len(self.indices)), np.nan)
        data[:, 0] = np.inf
        data[: self.years, 0] = np.where(self.fished, np.nan_to_num(self.catch, nan=np.inf), np.nan)
        for column, index in enumerate(self.indices.values(), 1):
            data[: len(index), column] = index[: len(data)]
        elapsed = np.array([self.elapsed.get(name, 0.0) for name in self.indices], float)
        return np.log(data), np.array(rows), float(self.catch_sd), elapsed

    def until(self, years: int) -> "ProductionModel":
        indices = {name: self.indices[name][: years + later] for name, later in self.later.items()}
        return replace(self, catch=self.catch[:years], indices=indices)


@dataclass(frozen=True)
class ProductionFit:
    """`root` times its transpose is the joint covariance of theta and the states."""

    model: ProductionModel
    theta: Floats
    states: Floats
    root: Floats
    objective: float

    @property
    def mode(self) -> Floats:
        return np.concatenate([self.theta, self.states])

    def at_last_catch(self, draw: Floats) -> Floats:
        return last_states(draw[len(self.theta) :], self.model.years)

    @property
    def theta_covariance(self) -> Floats:
        root = self.root[: len(self.theta)]
        return root @ root.T

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        return self.mode + rng.standard_normal((count, len(self.root))) @ self.root.T


def last_states(states: Floats, years: int) -> Floats:
    """ln B and ln F in the last year of catch, and the next ln B, which is NaN unless an index sees it."""
    return np.append(states, np.nan)[2 * years - 2 :][:3]


def fit_production(model: ProductionModel, near: ProductionFit | None = None) -> ProductionFit:
    """The best of many starts. With `near`, a fit of nearly the same model, that one start is tried first."""
    if near and (fit := refit_near(model, near)):
        return fit
    optima = sorted(filter(None, (_optimise(model, *start) for start in _starts(model))), key=lambda found: found[0])
    if not optima:
        raise FitError(Message("The production model did not converge from any start. {advice}", advice=ADVICE))
    if not (fit := _with_covariance(model, *optima[0])):
        raise FitError(
            Message(
                "The Hessian is not positive definite: the data do not determine every parameter. {advice}",
                advice=ADVICE,
            )
        )
    return fit


def refit_near(model: ProductionModel, near: ProductionFit) -> ProductionFit | None:
    found = _optimise(model, near.theta.copy(), near.states[: 2 * (model.years + model.ahead)].copy())
    return found and _with_covariance(model, *found)


def _starts(model: ProductionModel) -> Iterator[tuple[Floats, Floats]]:
    """Biomass follows the indices, at several mean levels of F, depletions and shapes."""
    data, years = model.arguments[0], np.arange(model.years + model.ahead)
    fished = np.isfinite(data[:, 0])
    log_catch, relative = (
        np.interp(years, years[fished], data[fished, 0]),
        data[:, 1:] - np.nanmean(data[:, 1:], axis=0),
    )
    seen = np.isfinite(relative).any(axis=1)
    trend = np.interp(years, years[seen], np.nanmean(relative[seen], axis=1))
    trend = np.convolve(np.pad(trend, 1, mode="edge"), [0.25, 0.5, 0.25], "valid")
    for f, headroom, n in product((0.03, 0.1, 0.3, 0.8), (1.1, 2.5), (1.2, 2.0)):
        z = trend + log_catch.mean() - np.log(f)
        shared = [np.log(np.nanmean(model.catch) * 1.2), z.max() + np.log(headroom), *np.log([n, START_SIGMA_B, 0.25])]
        log_q = np.nanmean(data[:, 1:] - z[:, None], axis=0)
        yield np.array([*shared, *log_q, *np.log([0.2] * len(log_q))]), np.column_stack([z, log_catch - z]).ravel()


def _optimise(model: ProductionModel, theta: Floats, states: Floats) -> tuple[float, Floats, Floats] | None:
    arguments, value = model.arguments, np.inf
    for _ in range(2):  # a second run, with its curvature forgotten, confirms the first or frees it
        inverse = np.diag(1 / (20 + arguments[1][: len(theta), 1]))
        value = descend(theta, states, inverse, *arguments)
    return (value, theta, states) if np.isfinite(value) else None


def _with_covariance(model: ProductionModel, value: float, theta: Floats, states: Floats) -> ProductionFit | None:
    """The states' own uncertainty, and what the parameters' uncertainty adds through the mode (Kass and Steffey)."""
    arguments, size, step = model.arguments, len(theta), 1e-4
    gradients, modes = np.zeros((2, size, size)), np.tile(states, (2, size, 1))
    for side, i in product(range(2), range(size)):
        moved = theta + (2 * side - 1) * step * np.eye(size)[i]
        if not np.isfinite(objective(moved, modes[side, i], *arguments, gradients[side, i])):
            return None
    hessian, follows = (gradients[1] - gradients[0]) / (2 * step), (modes[1] - modes[0]).T / (2 * step)
    hessian = (hessian + hessian.T) / 2
    if not np.linalg.eigvalsh(hessian)[0] > 1e-4:
        return None
    work = np.empty((4, len(states) + PAD))
    settle(theta, states, *arguments, work)
    lower = np.eye(len(states)) + sum(np.diag(work[band, : len(states) - band], -band) for band in (1, 2))
    own, of_theta = np.linalg.inv(lower.T) / np.sqrt(work[0, :-PAD]), np.linalg.cholesky(np.linalg.inv(hessian))
    root = np.block([[of_theta, np.zeros((size, len(states)))], [follows @ of_theta, own]])
    return ProductionFit(model, theta, states, root, value)
