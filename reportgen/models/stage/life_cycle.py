"""Stages and the yearly transitions between them. Everything goes by position."""

from dataclasses import dataclass

import numpy as np

from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class Transition:
    """Its weight is a rate, or else `fixed`; times a share, or the `rest` that the share leaves. -1 is none."""

    source: int
    target: int
    rate: int = -1
    fixed: float = 1.0
    share: int = -1
    rest: bool = False


@dataclass(frozen=True)
class LifeCycle:
    stages: int
    transitions: tuple[Transition, ...]

    @property
    def rates(self) -> int:
        return 1 + max(transition.rate for transition in self.transitions)

    @property
    def shares(self) -> int:
        return 1 + max(transition.share for transition in self.transitions)

    @property
    def entries(self) -> list[int]:
        """The stages that nothing moves into, whose numbers are free each year."""
        return sorted(set(range(self.stages)) - {transition.target for transition in self.transitions})

    def years_to(self, stage: int) -> set[int]:
        """After how many years an entering cohort is in the stage. There are several where it mixes cohorts."""
        reached, found = set(self.entries), set()
        for years in range(2 * self.stages):
            found |= {years} if stage in reached else set()
            reached = {transition.target for transition in self.transitions if transition.source in reached}
        return found

    def portions(self, shares: Floats) -> Floats:
        """(transition, draw), from (share, draw)."""
        whole = np.ones(shares.shape[1])
        return np.array([whole if t.share < 0 else abs(t.rest - shares[t.share]) for t in self.transitions])

    def weights(self, rates: Floats, shares: Floats) -> Floats:
        whole = np.ones(shares.shape[1])
        return self.portions(shares) * [t.fixed * whole if t.rate < 0 else rates[t.rate] for t in self.transitions]

    def step(self, left: Floats, weights: Floats) -> Floats:
        """Next year's numbers, with none entering. Stage is the first axis."""
        numbers = np.zeros_like(left)
        for transition, weight in zip(self.transitions, weights, strict=True):
            numbers[transition.target] += weight * left[transition.source]
        return numbers
