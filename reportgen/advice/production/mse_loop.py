"""The compiled loop of the management strategy evaluation: assess, set the ABC, fish, and again next year."""

from math import exp, inf, isnan, log, nan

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
from reportgen.numerics.arrays import Floats
from reportgen.numerics.compiled import compiled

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
def advise(
    theta: Floats, u: Floats, known: int, fished: bool, set_catch: float, beta: float, limit: float, ban: float
) -> float:
    """One fit's ABC, two years after its `known` years of catch.

    With `set_catch` NaN, the year between is fished at current F. `limit` and `ban` are as in `Levels`.
    """
    f = exp(u[2 * known - 1]) if fished else 0.0
    z = u[2 * known] if len(u) > 2 * known else next_log_biomass(theta, u[-2], f)
    biomass = exp(next_log_biomass(theta, z, f if isnan(set_catch) else set_catch / exp(z)))
    stochastic, lowest = theta[N] > 0, inf
    for i in range(0, 2 * known, 2):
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
    theta: Floats,
    u: Floats,
    inverse: Floats,
    first: Floats,
    data: Floats,
    priors: Floats,
    catch_sd: float,
    elapsed: Floats,
) -> bool:
    """From the last fit, whose states are extended by a year. Failing that, from the parameters of the `first`."""
    if theta[SIGMA_B] < log(NO_PROCESS_ERROR):  # the likelihood is flat there, and would hold it against new data
        theta[SIGMA_B] = log(START_SIGMA_B)
        _forget_curvature(inverse, priors)
    for _ in range(2):
        if descend(theta, u, inverse, data, priors, catch_sd, elapsed) < inf:
            return True
        copy_into(theta, first)
        _forget_curvature(inverse, priors)
        for t in range(len(data)):
            u[2 * t] = first[K] - 0.7
            u[2 * t + 1] = data[t, 0] - u[2 * t] if data[t, 0] < inf else u[max(2 * t - 1, 1)]
    return False


@compiled
def _available(data: Floats, known: int, later: Floats, ahead: int) -> Floats:
    """What an assessment has: `known` years, and one more of each index that comes `later`."""
    if not ahead:
        return data[:known]
    seen = data[: known + ahead].copy()
    for t in range(known, known + ahead):
        seen[t, 0] = inf
        for index in range(len(later)):
            if t > known or not later[index]:
                seen[t, 1 + index] = nan
    return seen


@compiled
def manage(
    truth: Floats,
    shocks: Floats,
    rule: Floats,
    past: int,
    data: Floats,
    priors: Floats,
    catch_sd: float,
    elapsed: Floats,
    later: Floats,
    ahead: int,
    thetas: Floats,
    states: Floats,
    inverses: Floats,
    paths: Floats,
) -> int:
    """One future of one operating model under one rule. Returns the number of refits that failed.

    `truth` is its theta, and then its last ln B and F, and the next ln B or NaN.
    `shocks` has a row for each year: process error, then the
    error of each column of `data`, NaN for an index that has ended. `rule` is β, limit, ban and the most that the
    ABC may differ from last year's catch, as a share or NaN. A β of NaN keeps current F and fits nothing.
    `data` has `past` years and room for the rest. The variants' `thetas`, `states` and
    `inverses` start as the real fits, and end as the last refits. `paths` takes biomass, catch and F by year.
    """
    true, current_f, firsts = truth[:-3], truth[-2], thetas.copy()
    cap, indices = MAX_F_OVER_FMSY * msy_points(true, true[N] > 0)[2], data.shape[1] - 1
    z, f, abc, failures = truth[-3], current_f, nan, 0
    for year in range(len(shocks)):
        before = z
        z = step_with_noise(true, z, f, shocks[year, 0]) if year or isnan(truth[-1]) else truth[-1]
        for index in range(indices if year else 0):  # last year's, which needs this year's biomass
            if isnan(data[past + year - 1, 1 + index]):
                error = exp(true[FIRST_Q + indices + index]) * shocks[year - 1, 2 + index]
                level = before + elapsed[index] * (z - before)
                data[past + year - 1, 1 + index] = true[FIRST_Q + index] + level + error
        if year and not isnan(rule[0]):
            known, total = past + year - 1, 0.0
            fished, seen = not isnan(data[known - 1, 0]), _available(data, known, later, ahead)
            for variant in range(len(thetas)):
                theta, u = thetas[variant], states[variant, : 2 * len(seen)]
                if year > 1:
                    u[-2], u[-1] = u[-4], u[-3]
                    if fished:
                        u[2 * known - 1] = data[known - 1, 0] - u[2 * known - 2]
                fitted = refit(theta, u, inverses[variant], firsts[variant], seen, priors[variant], catch_sd, elapsed)
                advice = advise(theta, u, known, fished, abc, rule[0], rule[1], rule[2]) if fitted else nan
                failures += not advice < inf
                total += advice
            if total < inf:
                abc = total / len(thetas)
                if not isnan(rule[3]):
                    abc = min(max(abc, (1 - rule[3]) * paths[1, year - 1]), (1 + rule[3]) * paths[1, year - 1])
            f = current_f if isnan(abc) else min(abc / exp(z), cap)
        paths[0, year], paths[1, year], paths[2, year] = exp(z), f * exp(z), f
        data[past + year, 0] = log(f) + z + catch_sd * shocks[year, 1] if f > 0 else nan
    return failures
