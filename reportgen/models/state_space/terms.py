"""The model as arrays, which is how compiled code reads it.

Every equation of the model but F's random walk has one form, so that one set of derivatives serves them all.

- A *part* is the fish of one age in one year. Its log is t = offset + ln N + h(ln F), with h as in `derivatives`.
- A *sum* adds up parts, as a spawning biomass or a plus group does. Its log is z = ln sum exp(t).
- A *term* is one normal density. Its residual is e = constant + sum g(z) over its sums, with g as in `links`.

The *states* are one vector, year after year. Each year has ln N at every age, and then ln F at each age that has its
own F.
"""

from typing import NamedTuple

from reportgen.numerics.arrays import Flags, Floats, Integers

NOT_CATCH = -1.0  # stands for natural mortality in a part that is not a catch
MOST_SUMS = 4  # in one term. Autocorrelated recruitment has this year's and last year's recruits and parents.


class Terms(NamedTuple):
    """All parts, sums and terms, each kind numbered from 0.

    Sum j has the parts from `first_part[j]` up to `first_part[j + 1]`, and `first_sum` does the same for a term's sums.
    """

    # By part
    n_state: Integers  # the position of its ln N among the states
    f_state: Integers  # the position of its ln F, or that of its ln N again if no F acts
    offset: Floats  # the log of what a fish counts for, such as its weight or its natural survival
    f_multiple: Floats  # the multiple of F that acts: the share of the year that has passed, times α at the oldest age
    catch_m: Floats  # natural mortality if the part is a catch, and otherwise `NOT_CATCH`

    # By sum
    first_part: Integers
    link: Integers
    link_positions: Integers  # (sum, parameter): where the parameters of its link stand in θ
    centre: Floats  # is taken from z before the link, which keeps an index's q from moving with its b

    # By term
    first_sum: Integers
    constant: Floats  # the log of the observation, or 0 in an equation of the process
    sigma_position: Integers  # where its ln σ stands in θ
    active: Flags  # whether it counts. One-step-ahead residuals switch the observations on one by one.

    # Of the whole model
    f_steps: Integers  # the position of the first ln F in each year that F's random walk steps into
    states_a_year: int
    fs_a_year: int
    band_width: int  # how far apart two states can be that share a term or a step
    curve: int
    gamma: float
