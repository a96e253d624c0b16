"""A stock's tables and settings, as the state-space model takes them."""

from dataclasses import replace
from functools import cached_property
from typing import cast

import numpy as np

from reportgen.engines.shared.by_age.inputs import AgeData
from reportgen.engines.shared.observations import index_values
from reportgen.models.by_age import StockByAge
from reportgen.models.state_space.model import Model, Survey
from reportgen.models.vpa.cohorts import Cohorts
from reportgen.numerics.arrays import Floats
from reportgen.stock.schema.state_space import StateSpaceDefinition, StateSpaceIndex
from reportgen.stock.schema.vpa import AgeIndex


class StateSpaceInputs(AgeData):
    @property
    def definition(self) -> StateSpaceDefinition:
        return cast(StateSpaceDefinition, self.stock.definition)

    @cached_property
    def has_year_after(self) -> bool:
        tables = (self.stock.inputs[f"index.{index.id}"] for index in self.definition.fitted_indices)
        return self.ends_in_zeros or any(self.years[-1] + 1 in table.series.dropna().index for table in tables)

    @cached_property
    def oldest(self) -> np.ndarray:
        """Every year has the same oldest age, since an empty cell is a gap here and no younger plus group."""
        return np.full(len(self.years), len(self.ages) - 1)

    @cached_property
    def catch(self) -> Floats:
        """The catch by year and age, with NaN in the gaps. A closed year has none, since nothing was caught."""
        stated = self.stock.inputs["catch_at_age"].frame.loc[list(self.years)].to_numpy()
        return np.where(self.is_closed[:, None], 0.0, stated)

    @property
    def unfitted_zeros(self) -> np.ndarray:
        """By year and age, the catches of zero that count as missing: all but those of closed years."""
        return np.asarray((self.catch == 0) & ~self.is_closed[:, None])

    @property
    def model_years(self) -> range:
        last = self.years[-1] + 1 if self.has_year_after else self.years[-1]
        return range(self.years[0], last + 1)

    def index_years(self, index: AgeIndex) -> range:
        return self.model_years

    def modelled(self, name: str, setting: object = None) -> Floats:
        """Gives an input by year and age, for all the years of the model."""
        return self.array(name, setting, self.has_year_after)

    def survey(self, index: StateSpaceIndex) -> Survey:
        """Gives an index as the model takes it, with what one fish of each age adds to it at the time of the survey."""
        per_fish = np.zeros((len(self.model_years), len(self.ages)))
        per_fish[:, slice(*self.positions(index.ages))] = 1
        if index.measures != "numbers":
            per_fish *= self.modelled("weight_at_age")
        if index.measures == "ssb":
            name = "maturity_at_age" if index.maturity is None else f"index_maturity.{index.id}"
            per_fish *= self.modelled(name, index.maturity)

        def shared(group: str | None) -> str:
            return f"group.{group}" if group else index.id

        return Survey(
            index.id,
            index_values(self.stock, index.id, self.model_years),
            per_fish * np.exp(-index.elapsed * self.modelled("natural_mortality")),
            shared(index.q_group),
            shared(index.sigma_group),
            shared(index.b_group) if index.b == "estimate" else index.b,
            index.elapsed if index.after_fishing else 0.0,
        )

    def model(self) -> Model:
        """Gives the model to fit. A catch of zero counts as missing, and so does that of the year after."""
        settings = self.definition.model
        ages = len(self.ages)
        m = self.modelled("natural_mortality")
        catch = np.where(self.catch > 0, self.catch, np.nan)
        spawning = self.modelled("weight_at_age") * self.modelled("maturity_at_age")
        first, last = settings.catch_factor_years or (0, -1)
        if self.has_year_after:
            catch = np.pad(catch, ((0, 1), (0, 0)), constant_values=np.nan)
        ages_with_own_f = ages - 1 if settings.oldest_f == "shared" else ages
        survival = settings.survival_sigma
        return Model(
            catch,
            spawning * np.exp(-settings.spawning_time * m),
            m,
            tuple(map(self.survey, self.definition.fitted_indices)),
            (settings.f_sigma_groups or (0,) * ages)[:ages_with_own_f],
            settings.catch_sigma_groups or (0,) * ages,
            (settings.survival_sigma_groups or (0,) * (ages - 1)) if survival == "estimate" else survival,
            self.ages[0],
            settings.plus_group,
            settings.alpha,
            settings.recruitment,
            settings.autocorrelation,
            settings.gamma or 0.0,
            settings.f_correlation,
            settings.spawning_time,
            settings.first_years == "free",
            tuple(year - self.years[0] for year in settings.f_jumps),
            {year - self.years[0]: str(year) for year in range(first, last + 1) if year in self.fished_years},
            closed=tuple(np.flatnonzero(self.is_closed).tolist()),
        )

    def stock_at(self, model: Model, states: Floats) -> StockByAge:
        """Gives the stock at those states, in the years of catch of a model that may be peeled.

        Its cohorts hold the catch that the model predicts.
        """
        years = model.years - 1 if self.has_year_after else model.years
        cohorts = self._cohorts.within(slice(years))
        numbers, f = model.numbers_and_f(states)
        return StockByAge(replace(cohorts, catch=model.catch_of(states)[:years]), numbers[:years], f[:years])

    @cached_property
    def _cohorts(self) -> Cohorts:
        return self.cohorts()
