"""The compiled loop of the management strategy evaluation: assess, set the ABC, fish, and again next year.

`theta` holds the logs of a fit's parameters. Its `states` hold ln B and ln F in turn, year after year. `data` has a
row for each year, with ln catch and then the log of each index. A catch of NaN means no fishing, and one of infinity
is unknown. The method is in docs/methods/surplus-production.md.
"""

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

MAX_F_OVER_FMSY = 2.0  # the fishery takes no more than this, however high the ABC
LOG_DEPLETION_RANGE = 30.0  # keeps a collapsed or exploding stock within floating point
RESTART_LOG_DEPLETION = -0.7  # a refit that has failed starts again from about half of K
RESTART_CURVATURE = 20  # what the data are assumed to add to each prior's precision, until a refit learns better

# These are the rows of `paths`.
BIOMASS_ROW, CATCH_ROW, F_ROW = range(3)


@compiled
def step_with_noise(theta: Floats, log_biomass: float, f: float, shock: float) -> float:
    """Returns next year's ln B: that of the Pella-Tomlinson model, plus the process error σ·shock − σ²/2."""
    sigma = exp(theta[SIGMA_B])
    log_depletion = next_log_biomass(theta, log_biomass, f) + sigma * shock - sigma**2 / 2 - theta[K]
    return theta[K] + min(max(log_depletion, -LOG_DEPLETION_RANGE), LOG_DEPLETION_RANGE)


@compiled
def survives_unfished(theta: Floats, log_biomass: float, shocks: Floats) -> bool:
    """Says whether the unfished stock keeps a biomass above 1 through all the years of process error."""
    for shock in shocks:
        log_biomass = step_with_noise(theta, log_biomass, 0.0, shock)
        if not log_biomass > 0:
            return False
    return True


@compiled
def advise(
    theta: Floats, states: Floats, known: int, fished: bool, set_catch: float, beta: float, limit: float, ban: float
) -> float:
    """Returns one fit's ABC, two years after its `known` years of catch.

        ABC = β·clip((B − ban level) / (limit − ban level), 0, 1)·Fmsy·B

    The year between yields `set_catch`, or is fished at current F where that is NaN. `limit` and `ban` are fractions
    of MSY, as in `Levels`.
    """
    current_f = exp(states[2 * known - 1]) if fished else 0.0
    index_saw_year_between = len(states) > 2 * known
    log_between = states[2 * known] if index_saw_year_between else next_log_biomass(theta, states[-2], current_f)
    f_between = current_f if isnan(set_catch) else set_catch / exp(log_between)
    biomass = exp(next_log_biomass(theta, log_between, f_between))

    stochastic = theta[N] > 0
    lowest_log_biomass = inf
    for year in range(known):
        lowest_log_biomass = min(lowest_log_biomass, states[2 * year])
    limit_biomass = biomass_giving(theta, stochastic, limit) if limit else exp(lowest_log_biomass)
    ban_biomass = biomass_giving(theta, stochastic, ban)

    if biomass >= limit_biomass:
        share = 1.0
    elif biomass <= ban_biomass:
        share = 0.0
    else:
        share = (biomass - ban_biomass) / (limit_biomass - ban_biomass)
    _, _, fmsy, _ = msy_points(theta, stochastic)
    return beta * share * fmsy * biomass


@compiled
def _forget_curvature(inverse_hessian: Floats, priors: Floats) -> None:
    """Resets the optimiser's inverse Hessian to a cautious diagonal one."""
    inverse_hessian.fill(0.0)
    for parameter in range(len(inverse_hessian)):
        inverse_hessian[parameter, parameter] = 1 / (RESTART_CURVATURE + priors[parameter, 1])


@compiled
def refit(
    theta: Floats,
    states: Floats,
    inverse_hessian: Floats,
    real_theta: Floats,
    data: Floats,
    priors: Floats,
    catch_sd: float,
    elapsed: Floats,
) -> bool:
    """Fits one variant again, in place, and says whether it converged.

    It starts from the last fit. Failing that, it starts from `real_theta`, the parameters of the fit to the real data.
    """
    if theta[SIGMA_B] < log(NO_PROCESS_ERROR):  # the likelihood is flat there, and would hold it against new data
        theta[SIGMA_B] = log(START_SIGMA_B)
        _forget_curvature(inverse_hessian, priors)
    for _ in range(2):
        if descend(theta, states, inverse_hessian, data, priors, catch_sd, elapsed) < inf:
            return True
        copy_into(theta, real_theta)
        _forget_curvature(inverse_hessian, priors)
        for year in range(len(data)):
            states[2 * year] = real_theta[K] + RESTART_LOG_DEPLETION
            if data[year, 0] < inf:
                states[2 * year + 1] = data[year, 0] - states[2 * year]  # ln F = ln catch − ln B
            else:
                states[2 * year + 1] = states[max(2 * year - 1, 1)]  # without a catch, the F of the year before
    return False


@compiled
def _extend_states(states: Floats, data: Floats, known: int, fished: bool) -> None:
    """Gives a refit's new last year the states of the year before, and the last known catch the F that it implies."""
    states[-2] = states[-4]
    states[-1] = states[-3]
    if fished:
        states[2 * known - 1] = data[known - 1, 0] - states[2 * known - 2]


@compiled
def _observe_indices(
    observations: Floats, theta: Floats, log_start: float, log_end: float, elapsed: Floats, shocks: Floats
) -> None:
    """Fills in the indices that one year's row of data lacks: ln I = ln q + ln B + σ·shock.

    An index sees ln B on the line from the year's start to its end, at the share of the year that has `elapsed`.
    """
    indices = len(observations) - 1
    for index in range(indices):
        if isnan(observations[1 + index]):
            error = exp(theta[FIRST_Q + indices + index]) * shocks[2 + index]
            log_biomass = log_start + elapsed[index] * (log_end - log_start)
            observations[1 + index] = theta[FIRST_Q + index] + log_biomass + error


@compiled
def _available(data: Floats, known: int, later: Floats, ahead: int) -> Floats:
    """Returns the data that an assessment has: `known` years, and one more of each index that comes `later`."""
    if not ahead:
        return data[:known]
    seen = data[: known + ahead].copy()
    for year in range(known, known + ahead):
        seen[year, 0] = inf
        for index in range(len(later)):
            if year > known or not later[index]:
                seen[year, 1 + index] = nan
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
    inverse_hessians: Floats,
    paths: Floats,
) -> int:
    """Simulates one future of one operating model under one rule, and returns the number of refits that failed.

    - `truth` is the operating model's theta, and then its last ln B and F, and the next ln B or NaN.
    - `shocks` has a row for each year: process error, and then the error of each column of `data`. That of an index
      that has ended is NaN.
    - `rule` is β, the limit, the ban level, and the most that the ABC may differ from last year's catch, as a share
      or NaN. A β of NaN keeps current F and fits nothing.
    - `data` has `past` years, and room for the rest.
    - The variants' `thetas`, `states` and `inverse_hessians` start as the real fits, and end as the last refits.
    - `paths` is filled with biomass, catch and F by year.
    """
    true_theta = truth[:-3]
    log_biomass = truth[-3]
    current_f = truth[-2]
    estimated_next = truth[-1]
    beta = rule[0]
    limit = rule[1]
    ban = rule[2]
    change_limit = rule[3]
    real_thetas = thetas.copy()
    _, _, true_fmsy, _ = msy_points(true_theta, true_theta[N] > 0)

    f = current_f
    abc = nan
    failures = 0
    for year in range(len(shocks)):
        # The true stock moves on. Only then can last year's indices be observed, since they need this year's biomass.
        last_log_biomass = log_biomass
        if year == 0 and not isnan(estimated_next):
            log_biomass = estimated_next
        else:
            log_biomass = step_with_noise(true_theta, log_biomass, f, shocks[year, 0])
        if year > 0:
            last_year = data[past + year - 1]
            _observe_indices(last_year, true_theta, last_log_biomass, log_biomass, elapsed, shocks[year - 1])

        # Every variant is refitted to the data up to two years before, and the ABC is the mean of theirs.
        if year > 0 and not isnan(beta):
            known = past + year - 1
            fished = not isnan(data[known - 1, 0])
            seen = _available(data, known, later, ahead)
            sum_of_abcs = 0.0
            for variant in range(len(thetas)):
                theta = thetas[variant]
                own_states = states[variant, : 2 * len(seen)]
                if year > 1:
                    _extend_states(own_states, data, known, fished)
                inverse_hessian = inverse_hessians[variant]
                converged = refit(
                    theta, own_states, inverse_hessian, real_thetas[variant], seen, priors[variant], catch_sd, elapsed
                )
                own_abc = advise(theta, own_states, known, fished, abc, beta, limit, ban) if converged else nan
                if not own_abc < inf:
                    failures += 1
                sum_of_abcs += own_abc
            if sum_of_abcs < inf:  # otherwise a refit has failed, and last year's ABC is kept
                abc = sum_of_abcs / len(thetas)
                if not isnan(change_limit):
                    last_catch = paths[CATCH_ROW, year - 1]
                    abc = min(max(abc, (1 - change_limit) * last_catch), (1 + change_limit) * last_catch)
            f = current_f if isnan(abc) else min(abc / exp(log_biomass), MAX_F_OVER_FMSY * true_fmsy)

        # The catch is taken from the true stock, and is recorded with error.
        paths[BIOMASS_ROW, year] = exp(log_biomass)
        paths[CATCH_ROW, year] = f * exp(log_biomass)
        paths[F_ROW, year] = f
        data[past + year, 0] = log(f) + log_biomass + catch_sd * shocks[year, 1] if f > 0 else nan
    return failures
