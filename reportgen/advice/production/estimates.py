"""Quantities and reference points of production fits, with 90% intervals, for one variant or several combined.

The method is in docs/methods/surplus-production.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.advice.diagnostics import lognormal_region
from reportgen.models.production.dynamics import N, f_holding, reference_points
from reportgen.models.production.fit import ProductionFit
from reportgen.numerics.arrays import Z90, Floats

MSY_FRACTIONS = tuple(step / 10 for step in range(1, 10))
STATUS = ("biomass", "biomass_over_msy", "f_over_fmsy")  # what the diagnostics follow
Estimates = dict[str, Floats]  # the estimate, the lower and the upper bound, along the first axis
DIFFERENCE_STEP = 1e-5  # of the finite differences in the delta method, in standard deviations
WIDEST_LOG_INTERVAL = 100  # keeps the bounds of an undetermined quantity within floating point


@dataclass(frozen=True)
class Levels:
    """The limit and the ban level, as the fractions of MSY that they give. A limit of 0 stands for Bmin."""

    limit: float = 0.0
    ban: float = 0.0


def quantities(fit: ProductionFit, draws: Floats, levels: Levels, stochastic: bool | None = None) -> dict[str, Floats]:
    """Returns every quantity by name, with a row for each draw of the parameters and states.

    `stochastic` says whether the reference points allow for process error. By default they do where n > 1.
    """
    parameters = len(fit.theta)
    thetas = np.ascontiguousarray(draws[:, :parameters])
    states = np.exp(draws[:, parameters:])
    # The states hold biomass and F in turn, year after year.
    biomass = states[:, : 2 * fit.model.years : 2]
    f = states[:, 1 : 2 * fit.model.years : 2] * fit.model.fished

    is_stochastic = np.full(len(draws), thetas[:, N] > 0 if stochastic is None else stochastic, float)
    fractions = np.array([levels.limit, levels.ban, *MSY_FRACTIONS])
    points = reference_points(thetas, is_stochastic, fractions)
    r, msy, biomass_msy, fmsy, limit, ban, *biomass_by_fraction = points.T
    limit = np.ascontiguousarray(limit if levels.limit else biomass.min(axis=1))
    limit_f = f_holding(thetas, is_stochastic, limit)

    found = dict(zip(fit.model.names, np.exp(thetas).T, strict=True))
    capacity = found["K"]
    found |= {"r": r, "initial_depletion": biomass[:, 0] / capacity, "biomass": biomass, "f": f}
    found |= {"msy": msy, "biomass_msy": biomass_msy, "fmsy": fmsy, "target": biomass_msy, "limit": limit, "ban": ban}
    for fraction, level in zip(MSY_FRACTIONS, biomass_by_fraction, strict=True):
        found[f"level.{fraction:g}"] = level
    found["biomass_over_msy"] = biomass / biomass_msy[:, None]
    found["biomass_over_limit"] = biomass / limit[:, None]
    found["f_over_fmsy"] = f / fmsy[:, None]
    found["biomass_relative"] = biomass / biomass.mean(axis=1, keepdims=True)

    def describe_level(name: str, level: Floats, holding_f: Floats, catch: Floats) -> None:
        found[f"{name}.over_latest"] = level / biomass[:, -1]
        found[f"{name}.over_k"] = level / capacity
        found[f"{name}.f"] = holding_f
        found[f"{name}.catch"] = catch
        if fit.model.catch[-1] > 0:
            found[f"{name}.f_over_latest"] = holding_f / f[:, -1]

    describe_level("target", biomass_msy, fmsy, catch=msy)
    describe_level("limit", limit, limit_f, catch=limit * limit_f)
    return found


def linearised(fit: ProductionFit, levels: Levels) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """Returns each quantity at the mode, and the slope of its log along each independent direction of uncertainty."""
    # The first row is the mode itself, and each other row is a small step from it.
    draws = fit.mode + DIFFERENCE_STEP * np.vstack([np.zeros(len(fit.root)), fit.root.T])
    modes = {}
    slopes = {}
    for name, values in quantities(fit, draws, levels, stochastic=bool(fit.theta[N] > 0)).items():
        logs = np.log(np.maximum(values, 1e-300))
        modes[name] = values[0]
        slopes[name] = (logs[1:] - logs[0]) / DIFFERENCE_STEP
    return modes, slopes


def estimate(fit: ProductionFit, levels: Levels) -> Estimates:
    """Returns each quantity with its 90% interval, estimate·exp(±1.645·sd).

    The sd of its logarithm is √(Σ slope²), by the delta method.
    """
    modes, slopes = linearised(fit, levels)
    estimates = {}
    for name, mode in modes.items():
        log_sd = np.sqrt((slopes[name] ** 2).sum(axis=0))
        factor = np.exp(np.minimum(Z90 * log_sd, WIDEST_LOG_INTERVAL))
        estimates[name] = np.array([mode, mode / factor, mode * factor])
    return estimates


def mean_with_widest_bounds(variants: Sequence[Estimates]) -> Estimates:
    """Combines the variants by the mean of their estimates, the lowest lower bound and the highest upper bound."""
    combined = {}
    for name in variants[0]:
        centres, lower, upper = np.array([variant[name] for variant in variants]).swapaxes(0, 1)
        combined[name] = np.array([centres.mean(axis=0), lower.min(axis=0), upper.max(axis=0)])
    return combined


def pooled_draws(fits: Sequence[ProductionFit], levels: Levels, count: int, rng: np.random.Generator) -> Estimates:
    """Combines the variants by the median and the 5th and 95th percentiles of `count` draws from each."""
    combined = {}
    with np.errstate(all="ignore"):
        variants = [quantities(fit, fit.draw(count, rng), levels) for fit in fits]
        for name in variants[0]:
            pooled = np.concatenate([variant[name] for variant in variants])
            combined[name] = np.nanquantile(pooled, [0.5, 0.05, 0.95], axis=0)
    return combined


def kobe_region(fits: Sequence[ProductionFit], centre: Floats) -> Floats:
    """Returns the outline of the 90% region of the last B/Bmsy and F/Fmsy.

    The covariance of their logs is the mean of that within each variant, plus that of the variants around `centre`.
    """
    names = ("biomass_over_msy", "f_over_fmsy")
    within_variants = []
    positions = []
    for fit in fits:
        modes, slopes = linearised(fit, Levels())
        last_slopes = np.array([slopes[name][:, -1] for name in names])
        within_variants.append(last_slopes @ last_slopes.T)
        positions.append([modes[name][-1] for name in names])
    offsets = np.log(positions / centre)
    covariance = (sum(within_variants) + offsets.T @ offsets) / len(fits)
    return lognormal_region(centre, covariance)
