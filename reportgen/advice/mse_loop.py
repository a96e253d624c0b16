"""The compiled loop of the management strategy evaluation: assess, set the ABC, fish, and again next year."""

from math import exp, inf, isnan, log, nan

from reportgen.arrays import Floats
from reportgen.compiled import compiled
from reportgen.models.production.descent import copy_into, descend
from reportgen.models.production.dynamics import (
    FIRST_Q,
    NO_PROCESS_ERROR,
    SIGMA_B,
    START_SIGMA_B,
    K,
    N,
    biomass_giving,
    msy_points,
    next_log_biomass,
)

MAX_F_OVER_FMSY = 2.0
LOG_DEPLETION_RANGE = 30.0  # keeps a collapsed or exploding stock within floating point


@compiled
def step_with_noise(theta: Floats, z: float, f: float, shock: float) -> float:
    sigma = exp(theta[SIGMA_B])
    depletion = next_log_biomass(theta, z, f) + sigma * shock - sigma**2 / 2 - theta[K]
    return theta[K] + min(max(depletion, -LOG_DEPLETION_RANGE), LOG_DEPLETION_RANGE)


@compiled
def survives_unfished(theta: Floats, z: float, shocks: Floats) -> bool:
    for shock in shocks:
        z = step_with_noise(theta, z, 0.0, shock)
        if not z > 0:
            return False
    return True


@compiled
def advise(theta: Floats, u: Floats, fished: bool, set_catch: float, beta: float, limit: float, ban: float) -> float:
    """One fit's ABC, two years after its data. With `set_catch` NaN, the year between is fished at current F.

    `limit` and `ban` are as in `Levels`.
    """
    f = exp(u[-1]) if fished else 0.0
    z = next_log_biomass(theta, u[-2], f)
    biomass = exp(next_log_biomass(theta, z, f if isnan(set_catch) else set_catch / exp(z)))
    stochastic, lowest = theta[N] > 0, inf
    for i in range(0, len(u), 2):
        lowest = min(lowest, u[i])
    limit = biomass_giving(theta, stochastic, limit) if limit else exp(lowest)
    ban = biomass_giving(theta, stochastic, ban)
    share = 1.0 if biomass >= limit else 0.0 if biomass <= ban else (biomass - ban) / (limit - ban)
    return beta * share * msy_points(theta, stochastic)[2] * biomass


@compiled
def _forget_curvature(inverse: Floats, priors: Floats) -> None:
    inverse.fill(0.0)
    for i in range(len(inverse)):
        inverse[i, i] = 1 / (20 + priors[i, 1])


@compiled
def refit(
    theta: Floats, u: Floats, inverse: Floats, first: Floats, data: Floats, priors: Floats, catch_sd: float
) -> bool:
    """From the last fit, whose states are extended by a year. Failing that, from the parameters of the `first`."""
    if theta[SIGMA_B] < log(NO_PROCESS_ERROR):  # the likelihood is flat there, and would hold it against new data
        theta[SIGMA_B] = log(START_SIGMA_B)
        _forget_curvature(inverse, priors)
    for _ in range(2):
        if descend(theta, u, inverse, data, priors, catch_sd) < inf:
            return True
        copy_into(theta, first)
        _forget_curvature(inverse, priors)
        for t in range(len(data)):
            u[2 * t] = first[K] - 0.7
            u[2 * t + 1] = u[max(2 * t - 1, 1)] if isnan(data[t, 0]) else data[t, 0] - u[2 * t]
    return False


@compiled
def manage(
    truth: Floats,
    shocks: Floats,
    rule: Floats,
    past: int,
    data: Floats,
    priors: Floats,
    catch_sd: float,
    thetas: Floats,
    states: Floats,
    inverses: Floats,
    paths: Floats,
) -> int:
    """One future of one operating model under one rule. Returns the number of refits that failed.

    `truth` is its theta, and then its last ln B and F. `shocks` has a row for each year: process error, then the
    error of each column of `data`, NaN for an index that has ended. `rule` is β, limit and ban; a β of NaN keeps
    current F and fits nothing. `data` has `past` years and room for the rest. The variants' `thetas`, `states` and
    `inverses` start as the real fits, and end as the last refits. `paths` takes biomass, catch and F by year.
    """
    true, current_f, firsts = truth[:-2], truth[-1], thetas.copy()
    cap, indices = MAX_F_OVER_FMSY * msy_points(true, true[N] > 0)[2], data.shape[1] - 1
    z, f, abc, failures = truth[-2], current_f, nan, 0
    for year in range(len(shocks)):
        z = step_with_noise(true, z, f, shocks[year, 0])
        if year and not isnan(rule[0]):
            known, total = past + year - 1, 0.0
            fished = not isnan(data[known - 1, 0])
            for variant in range(len(thetas)):
                theta, u = thetas[variant], states[variant, : 2 * known]
                if year > 1:
                    u[-2] = u[-4]
                    u[-1] = data[known - 1, 0] - u[-2] if fished else u[-3]
                fitted = refit(theta, u, inverses[variant], firsts[variant], data[:known], priors[variant], catch_sd)
                advice = advise(theta, u, fished, abc, rule[0], rule[1], rule[2]) if fitted else nan
                failures += not advice < inf
                total += advice
            if total < inf:
                abc = total / len(thetas)
            f = current_f if isnan(abc) else min(abc / exp(z), cap)
        paths[0, year], paths[1, year], paths[2, year] = exp(z), f * exp(z), f
        data[past + year, 0] = log(f) + z + catch_sd * shocks[year, 1] if f > 0 else nan
        for index in range(indices):
            error = exp(true[FIRST_Q + indices + index]) * shocks[year, 2 + index]
            data[past + year, 1 + index] = true[FIRST_Q + index] + z + error
    return failures
