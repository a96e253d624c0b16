"""Numbers by length class from year to year, in the model of Yamaguchi, Ueda and Matsuishi (2005).

Arrays may have leading axes, to run many cases at once. The method is in docs/methods/length-based.md.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import expit, gammainc, log_expit

from reportgen.numerics.arrays import Floats

Moult = Literal["linear", "logistic", "richards"]


@dataclass(frozen=True)
class Life:
    """The length classes, and what is taken as known about the animals in them."""

    edges: Floats  # the lengths that bound the classes
    weight: Floats  # in kg, at each class's midpoint
    growth: Floats  # the mean gain in length per moult, at each midpoint
    m: float  # natural mortality
    catch_time: float  # years after the survey

    @property
    def midpoints(self) -> Floats:
        """The length at the middle of each class."""
        return (self.edges[1:] + self.edges[:-1]) / 2


def catch_at_length(survey: Floats, catch: Floats, weight: Floats) -> Floats:
    """Shares out the catch in tonnes as thousands by class, by the survey's composition U: C = U·catch / Σ U·w."""
    return survey * (catch / (survey @ weight))[..., None]


def transitions(life: Life, scale: Floats) -> Floats:
    """Returns P, the chance that a moult takes an animal from one class to another, as (from, to).

    The gain in length is gamma-distributed, with the class's mean growth and that scale. P is its integral between
    the new class's edges, less the old class's midpoint. The last class takes the tail, so each row sums to 1.
    """
    scale = scale[..., None, None]
    gain_to_edge = np.maximum(life.edges - life.midpoints[:, None], 0)
    stays_below_edge = gammainc(life.growth[:, None] / scale, gain_to_edge / scale)
    stays_below_edge[..., -1] = 1
    return np.diff(stays_below_edge, axis=-1)


def recruit_shares(life: Life, mean: Floats, sd: Floats) -> Floats:
    """Returns each class's share of the recruits, whose lengths are gamma-distributed with that mean and sd."""
    mean = mean[..., None]
    sd = sd[..., None]
    below_edge = gammainc((mean / sd) ** 2, life.edges * mean / sd**2)
    shares = np.diff(below_edge, axis=-1) + 1e-300  # a trial value may put no recruit in any class
    return shares / shares.sum(axis=-1, keepdims=True)


def moult_probability(shape: Moult, parameters: Floats, classes: int) -> Floats:
    """Returns the chance of moulting in each class.

    The first two parameters are logits for the first and the last class. The linear curve joins their two chances.
    The others join the logits by a line z, and are (1 + ν·exp(−z))^(−1/ν). The logistic has ν = 1, and Richards'
    curve takes ln ν from the third parameter.
    """
    first = parameters[..., :1]
    last = parameters[..., 1:2]
    position = np.linspace(0, 1, classes)
    if shape == "linear":
        return expit(first) + (expit(last) - expit(first)) * position
    logit = first + (last - first) * position
    log_nu = parameters[..., 2:] if shape == "richards" else 0.0
    return np.exp(log_expit(logit - log_nu) / np.exp(log_nu))


def run_forward(
    life: Life, first: Floats, caught: Floats, moving: Floats, moult: Floats, recruits: Floats
) -> tuple[Floats, Floats, Floats]:
    """Returns the numbers, the hard-shelled among them, and the survivors to the next moult, each (year, class).

        survivors[k, y] = N[k, y]·exp(−M) − C[k, y]·exp((τ − 1)·M)
        hard[k, y+1] = (1 − moult[k])·survivors[k, y]
        N[k, y+1] = hard[k, y+1] + Σ P[i, k]·moult[i]·survivors[i, y] + recruits[k, y+1]

    τ is the time of the catch, `first` has the first year's numbers and `moving` is P. `recruits` are by class too,
    from the second year on.
    """
    numbers = [first]
    hard = [np.full_like(first, np.nan)]
    survivors = []
    for year in range(caught.shape[-2]):
        alive = numbers[-1] * np.exp(-life.m) - caught[..., year, :] * np.exp((life.catch_time - 1) * life.m)
        survivors.append(alive)
        if year < recruits.shape[-2]:
            not_moulted = (1 - moult) * alive
            moulted = np.einsum("...i,...ik->...k", moult * alive, moving)
            hard.append(not_moulted)
            numbers.append(not_moulted + moulted + recruits[..., year, :])
    return np.stack(numbers, -2), np.stack(hard, -2), np.stack(survivors, -2)


def soft_moult_probability(moult: Floats, hard_share: Floats) -> Floats:
    """Returns AMN = (moult − hard share) / (1 − hard share), or NaN where that is negative.

    It is the share of soft crabs that must moult if every hard one does.
    """
    return np.where(moult >= hard_share, (moult - hard_share) / (1 - hard_share), np.nan)
