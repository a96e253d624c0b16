"""Quantities and reference points of production fits, with 90% intervals, for one variant or several combined."""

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


@dataclass(frozen=True)
class Levels:
    """The limit and the ban level, as the fractions of MSY that they give. A limit of 0 stands for Bmin."""

    limit: float = 0.0
    ban: float = 0.0


def quantities(fit: ProductionFit, draws: Floats, levels: Levels, stochastic: bool | None = None) -> dict[str, Floats]:
    """By name, one row for each draw of the parameters and states. By default n > 1 means stochastic points."""
    thetas, states = np.ascontiguousarray(draws[:, : len(fit.theta)]), np.exp(draws[:, len(fit.theta) :])
    noisy = np.full(len(draws), thetas[:, N] > 0 if stochastic is None else stochastic, float)
    r, msy, biomass_msy, fmsy, limit, ban, *giving = reference_points(
        thetas, noisy, np.array([levels.limit, levels.ban, *MSY_FRACTIONS])
    ).T
    biomass, f = states[:, : 2 * fit.model.years : 2], states[:, 1 : 2 * fit.model.years : 2] * fit.model.fished
    limit = np.ascontiguousarray(limit if levels.limit else biomass.min(axis=1))
    found = dict(zip(fit.model.names, np.exp(thetas).T, strict=True))
    found |= {"r": r, "initial_depletion": biomass[:, 0] / found["K"], "biomass": biomass, "f": f}
    found |= {"msy": msy, "biomass_msy": biomass_msy, "fmsy": fmsy, "target": biomass_msy, "limit": limit, "ban": ban}
    found |= {f"level.{fraction:g}": level for fraction, level in zip(MSY_FRACTIONS, giving, strict=True)}
    found |= {
        f"biomass_over_{n}": biomass / found[level][:, None] for n, level in (("msy", "target"), ("limit", "limit"))
    }
    found |= {"f_over_fmsy": f / fmsy[:, None], "biomass_relative": biomass / biomass.mean(axis=1, keepdims=True)}
    for name, level, pressure in (
        ("target", biomass_msy, fmsy),
        ("limit", limit, f_holding(thetas, noisy, limit)),
    ):
        found |= {
            f"{name}.over_latest": level / biomass[:, -1],
            f"{name}.over_k": level / found["K"],
            f"{name}.f": pressure,
        }
        found[f"{name}.catch"] = msy if name == "target" else level * pressure
        if fit.model.catch[-1] > 0:
            found[f"{name}.f_over_latest"] = pressure / f[:, -1]
    return found


def linearised(fit: ProductionFit, levels: Levels) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """Each quantity at the mode, and the change in its log along each independent direction of uncertainty."""
    step = 1e-5
    draws = fit.mode + step * np.vstack([np.zeros(len(fit.root)), fit.root.T])
    found = quantities(fit, draws, levels, stochastic=bool(fit.theta[N] > 0))
    logs = {name: np.log(np.maximum(values, 1e-300)) for name, values in found.items()}
    return {name: values[0] for name, values in found.items()}, {n: (v[1:] - v[0]) / step for n, v in logs.items()}


def estimate(fit: ProductionFit, levels: Levels) -> Estimates:
    """By the delta method on the log scale."""
    modes, slopes = linearised(fit, levels)
    reach = {name: np.exp(np.minimum(Z90 * np.sqrt((slope**2).sum(axis=0)), 100)) for name, slope in slopes.items()}
    return {name: np.array([mode, mode / reach[name], mode * reach[name]]) for name, mode in modes.items()}


def mean_with_widest_bounds(variants: Sequence[Estimates]) -> Estimates:
    stacked = {name: np.array([variant[name] for variant in variants]) for name in variants[0]}
    return {n: np.array([v[:, 0].mean(axis=0), v[:, 1].min(axis=0), v[:, 2].max(axis=0)]) for n, v in stacked.items()}


def pooled_draws(fits: Sequence[ProductionFit], levels: Levels, count: int, rng: np.random.Generator) -> Estimates:
    """The median and the 5th and 95th percentiles of `count` draws from each variant."""
    with np.errstate(all="ignore"):
        drawn = [quantities(fit, fit.draw(count, rng), levels) for fit in fits]
        return {n: np.nanquantile(np.concatenate([d[n] for d in drawn]), [0.5, 0.05, 0.95], axis=0) for n in drawn[0]}


def kobe_region(fits: Sequence[ProductionFit], centre: Floats) -> Floats:
    """The outline of the 90% region of the last B/Bmsy and F/Fmsy, with the spread between variants included."""
    names, parts = ("biomass_over_msy", "f_over_fmsy"), [linearised(fit, Levels()) for fit in fits]
    within = [np.array([slopes[name][:, -1] for name in names]) for _, slopes in parts]
    apart = np.log([[modes[name][-1] for name in names] for modes, _ in parts] / centre)
    covariance = (sum(slopes @ slopes.T for slopes in within) + apart.T @ apart) / len(fits)
    return lognormal_region(centre, covariance)
