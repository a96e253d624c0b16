"""A stock's tables and settings, as the cohort analysis takes them."""

from dataclasses import replace
from typing import cast

import numpy as np

from reportgen.engines.shared.by_age.inputs import AgeData
from reportgen.engines.shared.observations import index_values
from reportgen.models.vpa.cohorts import Cohorts, YearAfter
from reportgen.models.vpa.indices import Index
from reportgen.models.vpa.objective import Penalty, Tuning
from reportgen.models.vpa.terminal import Window
from reportgen.numerics.arrays import Floats
from reportgen.stock.schema.vpa import AgeIndex, VpaDefinition, VpaIndex


class VpaInputs(AgeData):
    @property
    def definition(self) -> VpaDefinition:
        return cast(VpaDefinition, self.stock.definition)

    @property
    def has_year_after(self) -> bool:
        stated = self.definition.model.year_after
        return self.ends_in_zeros if stated is None else stated

    @property
    def given_recruits(self) -> dict[int, float]:
        recruits = self.definition.model.recruits
        return recruits.thousands if recruits else {}

    def cohorts(self) -> Cohorts:
        """Gives the catch and biology with the settings of a cohort analysis, and any year after the catch."""
        model = self.definition.model
        given = self.given_recruits
        after = None
        if self.has_year_after:
            weight = self.array("weight_at_age", with_year_after=True)[-1]
            maturity = self.array("maturity_at_age", with_year_after=True)[-1]
            m = self.array("natural_mortality", with_year_after=True)[-1]
            after = YearAfter(weight, maturity, m, given.get(self.years[-1] + 1, 0.0))
        return replace(
            super().cohorts(),
            equation=model.equation,
            recruits=np.array([given.get(year, np.nan) for year in self.years]),
            after=after,
            zero_catch=model.zero_catch,
            ssb_lag=model.ssb_lag,
            alpha_on_odds=model.alpha_on == "odds",
        )

    def index_years(self, index: AgeIndex) -> range:
        """Gives the years of catch, and the year after if the index then measures more than unknown recruits."""
        after = self.years[-1] + 1
        has_value = after in self.stock.inputs[f"index.{index.id}"].series.dropna().index
        known = index.ages != (self.ages[0], self.ages[0]) or after in self.given_recruits
        if self.has_year_after and has_value and known:
            return range(self.years[0], after + 1)
        return self.years

    @property
    def assumed_recruit_years(self) -> list[int]:
        """The closed years that end the data, whose recruits no catch has shown and no setting gives."""
        if self.definition.model.given:
            return []
        return [year for year in self.years if year > self.fished_years[-1] and year not in self.given_recruits]

    def fitted_values(self, index: AgeIndex) -> Floats:
        """Gives the index by year, without the years in which it sees only year classes whose size is assumed."""
        years = self.index_years(index)
        assumed = set(self.assumed_recruit_years)
        values = index_values(self.stock, index.id, years).copy()
        youngest, oldest = index.ages or (self.ages[0], self.ages[-1])
        for row, year in enumerate(years):
            recruited = {year - (age - self.ages[0]) for age in range(youngest, oldest + 1)}
            if recruited <= assumed:
                values[row] = np.nan
        return values

    def index(self, index: VpaIndex) -> Index:
        """Gives an index as the tuning takes it."""
        years = self.index_years(index)
        maturity = None
        if index.maturity is not None:
            maturity = self.array(f"index_maturity.{index.id}", index.maturity, years != self.years)
        return Index(
            self.fitted_values(index),
            index.measures,
            self.positions(index.ages),
            index.weight,
            None if index.b == "estimate" else index.b,
            index.q,
            index.sigma_group,
            index.elapsed,
            index.after_fishing,
            self.definition.model.selectivity.scale if index.by_selectivity else None,
            maturity,
        )

    @property
    def window(self) -> Window:
        """The years with fishing whose selectivity the last year takes, and how they are averaged."""
        model = self.definition.model
        years = model.terminal_years
        gap = 0
        if model.selectivity.years:
            start, end = model.selectivity.years
            years = sum(start <= year <= end for year in self.fished_years)
            gap = sum(year > end for year in self.fished_years[:-1])
        return Window(years, gap, model.selectivity.scale, model.selectivity.average != "f")

    def tuning(self) -> Tuning:
        """Gives the settings of the fit. A λ or an η that is to be searched for is 0 here."""
        model = self.definition.model
        ridge = self.definition.model.ridge
        penalty = Penalty()
        stated = model.penalty
        if stated:
            ridge = 0.0 if stated.weight == "search" else stated.weight
            eta = 0.0 if stated.eta == "search" else stated.eta
            eta_ages = stated.eta_ages or (self.ages[0], self.ages[0])
            penalty = Penalty(stated.on, stated.power, eta, self.positions(eta_ages))
        return Tuning(
            tuple(map(self.index, self.definition.fitted_indices)),
            self.window,
            model.terminal_f == "each_age",
            ridge,
            model.index_sigma == "each",
            penalty,
            model.terminal_f == "oldest",
            np.array(model.selectivity.at_age) if model.selectivity.at_age else None,
            model.start_f,
            model.peels == "frasyr",
        )
