"""Stages and the yearly transitions between them. Everything goes by position."""

from dataclasses import dataclass

import numpy as np

from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class Transition:
    """A yearly move from one stage to another. Its weight is the share of the source that arrives in the target.

    The weight is an estimated rate, or `fixed` if there is none. Where it names a share, that is multiplied by the
    share, or with `rest` by what the share leaves. A rate or a share of -1 means that it has none.
    """

    source: int
    target: int
    rate: int = -1
    fixed: float = 1.0
    share: int = -1
    rest: bool = False


@dataclass(frozen=True)
class LifeCycle:
    """A number of stages, and the transitions that join them."""

    stages: int
    transitions: tuple[Transition, ...]

    @property
    def rates(self) -> int:
        """The number of rates that are estimated."""
        return 1 + max(transition.rate for transition in self.transitions)

    @property
    def shares(self) -> int:
        """The number of shares that are estimated."""
        return 1 + max(transition.share for transition in self.transitions)

    @property
    def entries(self) -> list[int]:
        """The stages that nothing moves into, whose numbers are free each year."""
        return sorted(set(range(self.stages)) - {transition.target for transition in self.transitions})

    def years_to(self, stage: int) -> set[int]:
        """Gives the years after which an entering cohort is in a stage. There are several where it mixes cohorts."""
        reached = set(self.entries)
        found = set()
        for years in range(2 * self.stages):
            if stage in reached:
                found.add(years)
            reached = {transition.target for transition in self.transitions if transition.source in reached}
        return found

    def portions(self, shares: Floats) -> Floats:
        """Gives the part of its source that takes each transition, by (transition, draw), from (share, draw)."""
        portions = np.ones((len(self.transitions), shares.shape[1]))
        for row, transition in enumerate(self.transitions):
            if transition.share >= 0:
                share = shares[transition.share]
                portions[row] = 1 - share if transition.rest else share
        return portions

    def weights(self, rates: Floats, shares: Floats) -> Floats:
        """Gives portion·rate by (transition, draw), from the rates by (rate, draw) and the shares by (share, draw)."""
        weights = self.portions(shares)
        for row, transition in enumerate(self.transitions):
            weights[row] *= rates[transition.rate] if transition.rate >= 0 else transition.fixed
        return weights

    def step(self, left: Floats, weights: Floats) -> Floats:
        """Gives next year's numbers from those `left` after the catch, with none entering. Stage is the first axis."""
        numbers = np.zeros_like(left)
        for transition, weight in zip(self.transitions, weights, strict=True):
            numbers[transition.target] += weight * left[transition.source]
        return numbers
