"""The most likely states û under given parameters, and the Laplace approximation there.

    L = J(û) + ½·ln det H − (number of states)·½·ln 2π

J and its Hessian H are those of `joint`. This is how SAM integrates the states out (Nielsen and Berg 2014).
"""

from math import inf, isfinite, log

from reportgen.models.state_space.joint import Point, fill_gradient_and_hessian, joint_density
from reportgen.models.state_space.terms import Terms
from reportgen.numerics.arrays import Floats
from reportgen.numerics.banded import factor, solve
from reportgen.numerics.compiled import compiled
from reportgen.numerics.copying import copy_into

# ln det H moves with the states' error over σ², so they are taken as far as rounding allows. The search ends at a step
# that is negligible, or one step after a tiny one.
NEGLIGIBLE_STEP = 1e-12
TINY_STEP = 1e-8
LONGEST_STEP = 2.0  # in any ln N or ln F
MOST_STEPS = 200
MOST_HALVINGS = 30
RIDGE = 1e-6  # is added to the diagonal of Gauss-Newton's H, which may be singular
ROUNDING = 1e-10  # J may rise by this share of itself in a step that counts as downhill


@compiled
def find_mode(terms: Terms, theta: Floats, step_precision: Floats, states: Floats, at: Point) -> float:
    """Moves `states` to J's minimum by Newton's steps −H⁻¹·∇J, and gives J + ½·ln det H there.

    It leaves `at` filled in for those states, with H factored. It gives infinity if it finds no minimum.
    """
    value = joint_density(terms, theta, step_precision, states, at)
    if not isfinite(value):
        return inf

    step_size = inf
    for _ in range(MOST_STEPS):
        exact = True
        fill_gradient_and_hessian(terms, theta, step_precision, states, at, exact)
        if not factor(at.band, terms.band_width):
            # Far from the minimum H need not be positive definite. Gauss-Newton's H still leads downhill.
            exact = False
            fill_gradient_and_hessian(terms, theta, step_precision, states, at, exact)
            for state in range(len(states)):
                at.band[0, state] += RIDGE
            if not factor(at.band, terms.band_width):
                return inf

        uphill = at.gradient
        solve(at.band, terms.band_width, uphill)  # This turns ∇J into H⁻¹·∇J.
        last_step_size = step_size
        step_size = 0.0
        for state in range(len(states)):
            step_size = max(step_size, abs(uphill[state]))

        if step_size < NEGLIGIBLE_STEP or last_step_size < TINY_STEP:
            if not exact:
                return inf  # The point is flat, but it is no minimum.
            for state in range(len(states)):
                value += log(at.band[0, state]) / 2  # det H is the product of the factor's diagonal.
            return value

        # The step is halved until it does not raise J.
        trial = states.copy()
        fraction = min(1.0, LONGEST_STEP / step_size)
        for _ in range(MOST_HALVINGS):
            for state in range(len(states)):
                trial[state] = states[state] - fraction * uphill[state]
            reached = joint_density(terms, theta, step_precision, trial, at)
            if reached <= value + ROUNDING * (1 + abs(value)):
                break
            fraction /= 2
        else:
            return inf
        value = reached
        copy_into(states, trial)
    return inf
