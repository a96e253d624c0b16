"""An age-structured stock in one projected year, and what any fishing pressure would take from it and leave."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.advice.control_rule import ControlRule, fishing_pressure
from reportgen.advice.management import Season
from reportgen.advice.per_recruit import Biology
from reportgen.numerics.arrays import Floats
from reportgen.numerics.mortality import caught_fraction

BISECTIONS = 20  # these narrow the rule's pressure to a millionth of its first range


@dataclass(frozen=True)
class StockInYear:
    """The stock at the start of a year. Arrays are (age, simulation), with one column where all simulations agree.

    A pressure is a multiplier on `reference_f`. It has a value for each simulation, or one for them all.
    """

    numbers: Floats
    weight: Floats
    catch_weight: Floats
    reference_f: Floats
    biology: Biology
    last_spawning: Floats  # the spawning biomass of the year before, by simulation

    @property
    def m(self) -> Floats:
        """Natural mortality, as a column."""
        return self.biology.m[:, None]

    @cached_property
    def spawning_weight(self) -> Floats:
        """The spawning biomass that one fish stands for: its weight times the share that is mature."""
        return self.weight * self.biology.maturity[:, None]

    def with_weight(self, weight: Floats, *, in_catch: bool) -> "StockInYear":
        """Returns the same fish at another weight, which with `in_catch` is their weight in the catch too."""
        catch_weight = weight if in_catch else self.catch_weight
        return replace(self, weight=weight, catch_weight=catch_weight)

    def biomass(self) -> Floats:
        """Returns Σ N·w over the ages."""
        return _sum_over_ages(self.numbers, self.weight)

    def spawning_biomass(self, pressure: Floats) -> Floats:
        """Returns Σ N·w·maturity·exp(−t·(F + M)), where t is the share of the year's deaths before spawning."""
        if self.biology.spawning_time == 0:
            return _sum_over_ages(self.numbers, self.spawning_weight)
        total_mortality = self.reference_f * pressure + self.m
        alive_at_spawning = np.exp(-self.biology.spawning_time * total_mortality)
        return _sum_over_ages(self.numbers, self.spawning_weight * alive_at_spawning)

    def survival(self, pressure: Floats) -> Floats:
        """Returns exp(−F − M), the share of each age that lives to the end of the year."""
        f = self.reference_f * pressure
        return np.exp(-f - self.m)

    def means_at_age(self, pressure: Floats) -> dict[str, Floats]:
        """Returns the year's row of each table by age, as means over the simulations."""
        f = self.reference_f * pressure
        caught = self.numbers * caught_fraction(f, self.m, self.biology.equation)
        tables = {
            "f": f,
            "numbers": self.numbers,
            "biomass": self.numbers * self.weight,
            "catch": caught,
            "catch_weight": caught * self.catch_weight,
        }
        return {name: table.mean(axis=1) for name, table in tables.items()}

    def season(self) -> Season:
        """Returns the year as a manager sees it. Its catch is Σ N·(catch weight)·(share caught) over the ages."""
        fishable_biomass = self.numbers * self.catch_weight
        f_differs_by_simulation = self.reference_f.shape[1] > 1

        def catch(pressure: Floats, simulations: np.ndarray | slice) -> Floats:
            reference_f = self.reference_f[:, simulations] if f_differs_by_simulation else self.reference_f
            share_caught = caught_fraction(reference_f * pressure, self.m, self.biology.equation)
            return _sum_over_ages(fishable_biomass[:, simulations], share_caught)

        return Season(catch, self.pressure_under)

    def pressure_under(self, rule: ControlRule) -> Floats:
        """Returns the pressure that the rule sets for this year's spawning biomass.

        Where fishing comes before spawning, that biomass depends on the pressure in turn. The answer then solves
        pressure = rule(SSB(pressure)), by bisection.
        """
        if self.biology.ssb_lag > 0:
            return fishing_pressure(self.last_spawning, rule)

        # No pressure leaves more spawners than none at all, so the rule can allow no more than this.
        high = fishing_pressure(self.spawning_biomass(np.zeros(1)), rule)
        if self.biology.spawning_time == 0:
            return high
        low = fishing_pressure(self.spawning_biomass(high), rule)
        if not (low < high).any():
            return low
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            is_allowed = fishing_pressure(self.spawning_biomass(middle), rule) >= middle
            low = np.where(is_allowed, middle, low)
            high = np.where(is_allowed, high, middle)
        return low


def _sum_over_ages(amounts: Floats, factors: Floats) -> Floats:
    """Returns Σ amount·factor for each simulation. It avoids BLAS, whose rounding depends on the number of threads."""
    return np.einsum("as,as->s", amounts, np.broadcast_to(factors, amounts.shape))
