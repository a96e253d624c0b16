"""One-step-ahead residuals: each observation against what those before it predict. They should be standard normal."""

import numpy as np
from scipy.special import lambertw

from reportgen.models.state_space.fit import Fit
from reportgen.models.state_space.likelihood import Likelihood
from reportgen.numerics.arrays import Floats

MEMORY = 60  # years. Earlier ones move a residual by under 0.001, and leaving them out keeps the work linear.
LARGEST_RISE = 300  # of L, beyond which exp(2·rise) would soon overflow


def one_step_residuals(fit: Fit) -> Floats:
    """Gives the residuals by (year, series), where the series are the catch at each age and then the surveys.

    With θ held at its estimate, a year's observations are added to the likelihood one at a time. The first years only
    use up the flat prior, and are NaN, as are the gaps.
    """
    model = fit.model
    theta = fit.best.theta
    residuals = np.full((model.years, model.ages + len(model.surveys)), np.nan)
    for year in range(model.first_modelled + 1, model.years):
        first_year = max(0, year - MEMORY)
        likelihood = Likelihood(model.within(first_year, year + 1), fit.centres)
        fitted_states = fit.best.states[first_year : year + 1]

        of_this_year = [each for each in likelihood.observations if each.year == year - first_year]
        for observation in of_this_year:
            likelihood.terms.active[observation.term] = False
        before = likelihood(theta, fitted_states)

        for observation in of_this_year:
            likelihood.terms.active[observation.term] = True
            after = likelihood(theta, before.states if before else fitted_states)
            if before and after:
                slope = after.by_constant[observation.term]
                residuals[year, observation.series] = _standardised(after.value - before.value, slope)
            before = after
    return residuals


def _standardised(rise: float, slope: float) -> float:
    """Gives an observation's residual z, from the rise in L that it brings and L's slope in its logarithm.

    A normal prediction with the standard deviation s has rise = z²/2 + ln s + ½·ln 2π and slope = z/s. Without s,

        z²·exp(z²) = slope²·exp(2·rise)/2π,

    which Lambert's W solves for z². The sign is that of the slope.
    """
    rise = min(rise, LARGEST_RISE)
    square = lambertw(slope**2 * np.exp(2 * rise) / (2 * np.pi)).real
    return float(np.sign(slope) * np.sqrt(square))
