"""One-step-ahead residuals: each observation against what those before it predict. They should be standard normal."""

import numpy as np
from scipy.special import lambertw

from reportgen.models.state_space.fit import Fit
from reportgen.models.state_space.likelihood import Likelihood
from reportgen.numerics.arrays import Floats

MEMORY = 60  # years. Earlier ones move a residual by under 0.001, and leaving them out keeps the work linear.


def one_step_residuals(fit: Fit) -> Floats:
    """(year, series): the catch by age, and then the surveys. The first years only use up the flat prior."""
    model, theta = fit.model, fit.best.theta
    residuals = np.full((model.years, model.ages + len(model.surveys)), np.nan)
    for year in range(model.first_modelled + 1, model.years):
        first = max(0, year - MEMORY)
        likelihood = Likelihood(model.within(first, year + 1), fit.likelihood.centres)
        own = [each for each in likelihood.observations if each.year == year - first]
        likelihood.terms.active[[each.term for each in own]] = False
        before = likelihood(theta, states := fit.best.states[first : year + 1])
        for each in own:
            likelihood.terms.active[each.term] = True
            after = likelihood(theta, before.states if before else states)
            if before and after:
                slope, added = after.pulls[each.term], min(after.value - before.value, 300)
                square = lambertw(slope**2 * np.exp(2 * added) / (2 * np.pi)).real
                residuals[year, each.series] = np.sign(slope) * np.sqrt(square)
            before = after
    return residuals
