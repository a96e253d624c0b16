"""Numbers by length class from year to year. Arrays may have leading axes, to run many cases at once."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import expit, gammainc, log_expit

from reportgen.numerics.arrays import Floats

Moult = Literal["linear", "logistic", "richards"]


@dataclass(frozen=True)
class Life:
    """`edges` bound the classes; `weight` (kg) and the mean `growth` per moult are at their midpoints."""

    edges: Floats
    weight: Floats
    growth: Floats
    m: float
    catch_time: float  # years after the survey

    @property
    def midpoints(self) -> Floats:
        return (self.edges[1:] + self.edges[:-1]) / 2


def catch_at_length(survey: Floats, catch: Floats, weight: Floats) -> Floats:
    """The catch in tonnes, shared out as thousands by the survey's composition."""
    return survey * (catch / (survey @ weight))[..., None]


def transitions(life: Life, scale: Floats) -> Floats:
    """(from, to): gamma growth between the edges. The last class takes the tail."""
    scale = scale[..., None, None]
    reached = gammainc(life.growth[:, None] / scale, np.maximum(life.edges - life.midpoints[:, None], 0) / scale)
    reached[..., -1] = 1
    return np.diff(reached, axis=-1)


def recruit_shares(life: Life, mean: Floats, sd: Floats) -> Floats:
    """A gamma distribution over length, within the classes."""
    mean, sd = mean[..., None], sd[..., None]
    shares = np.diff(gammainc((mean / sd) ** 2, life.edges * mean / sd**2), axis=-1) + 1e-300
    return shares / shares.sum(axis=-1, keepdims=True)


def moult_probability(shape: Moult, parameters: Floats, classes: int) -> Floats:
    """The first two parameters are logits in the first and the last class; Richards' third is ln ν."""
    first, last, along = parameters[..., :1], parameters[..., 1:2], np.linspace(0, 1, classes)
    if shape == "linear":
        return expit(first) + (expit(last) - expit(first)) * along
    log_nu = parameters[..., 2:] if shape == "richards" else 0.0
    return np.exp(log_expit(first + (last - first) * along - log_nu) / np.exp(log_nu))


def run_forward(
    life: Life, first: Floats, caught: Floats, moving: Floats, moult: Floats, recruits: Floats
) -> tuple[Floats, Floats, Floats]:
    """Numbers, the hard-shelled among them, and survivors to the next moult, each (year, class).

    `recruits` are by class too, from the second year on.
    """
    numbers, hard, survivors = [first], [np.full_like(first, np.nan)], []
    for year in range(caught.shape[-2]):
        survivors.append(numbers[-1] * np.exp(-life.m) - caught[..., year, :] * np.exp((life.catch_time - 1) * life.m))
        if year < recruits.shape[-2]:
            hard.append((1 - moult) * survivors[-1])
            numbers.append(
                hard[-1] + np.einsum("...i,...ik->...k", moult * survivors[-1], moving) + recruits[..., year, :]
            )
    return np.stack(numbers, -2), np.stack(hard, -2), np.stack(survivors, -2)


def soft_moult_probability(moult: Floats, hard_share: Floats) -> Floats:
    """AMN: the share of soft crabs that must moult if every hard one does. NaN where that is negative."""
    return np.where(moult >= hard_share, (moult - hard_share) / (1 - hard_share), np.nan)
