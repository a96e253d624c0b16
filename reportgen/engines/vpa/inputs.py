"""An age-structured stock's tables and settings, laid out as (year, age) arrays for the model."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np

from reportgen.engines.observations import index_values
from reportgen.errors import UserError
from reportgen.models.vpa.cohorts import Cohorts, YearAfter
from reportgen.models.vpa.indices import Index
from reportgen.models.vpa.objective import Penalty, Tuning
from reportgen.models.vpa.terminal import Window
from reportgen.numerics.arrays import Floats
from reportgen.stock.folder import Stock
from reportgen.stock.schema.vpa import VpaDefinition, VpaIndex
from reportgen.stock.tables import Input


@dataclass(frozen=True)
class AgeData:
    stock: Stock

    @property
    def definition(self) -> VpaDefinition:
        return cast(VpaDefinition, self.stock.definition)

    @cached_property
    def ends_in_zeros(self) -> bool:
        """As frasyr's tables do, to hold the weights of the year after the catch."""
        catch = self.stock.inputs["catch_at_age"].frame
        return len(catch) > 1 and not catch.iloc[-1].any()

    @cached_property
    def years(self) -> range:
        """Those of catch."""
        years = self.stock.inputs["catch_at_age"].frame.index
        return range(years[0], years[-1] + 1 - self.ends_in_zeros)

    @property
    def has_year_after(self) -> bool:
        stated = self.definition.model.year_after
        return self.ends_in_zeros if stated is None else stated

    @cached_property
    def ages(self) -> range:
        ages = self.stock.inputs["catch_at_age"].frame.columns.tolist()
        return range(int(ages[0]), int(ages[-1]) + 1)

    @property
    def age_labels(self) -> list[str]:
        plus = "+" if self.definition.model.plus_group else ""
        return [*map(str, self.ages[:-1]), f"{self.ages[-1]}{plus}"]

    @cached_property
    def catch(self) -> Floats:
        """NaN beyond a year's plus group."""
        return self.stock.inputs["catch_at_age"].frame.loc[list(self.years)].to_numpy()

    @cached_property
    def oldest(self) -> np.ndarray:
        """By year, the position of its oldest age."""
        return np.asarray(np.isfinite(self.catch).sum(axis=1) - 1)

    @property
    def catch_weight(self) -> Floats:
        own = self.definition.data.catch_weight_at_age is not None
        return self.array("catch_weight_at_age" if own else "weight_at_age")

    @property
    def given_recruits(self) -> dict[int, float]:
        return recruits.thousands if (recruits := self.definition.model.recruits) else {}

    def positions(self, ages: tuple[int, int] | None) -> tuple[int, int | None]:
        """Inclusive ages as the bounds of a slice."""
        return (ages[0] - self.ages[0], ages[1] - self.ages[0] + 1) if ages else (0, None)

    def shown(self, by_age: Floats) -> Floats:
        """With NaN beyond each year's plus group."""
        return np.where(np.isnan(self.catch), np.nan, by_age)

    def array(self, name: str, setting: Any = None, with_year_after: bool = False) -> Floats:
        """An input by year and age, or else a number or a list: `setting`, by default that key of [data].

        Ages beyond a year's plus group repeat its value, and a year after that has no row repeats the last.
        """
        years = [*self.years]
        if table := self._table(name):
            if table.by_year and (missing := [year for year in years if year not in table.frame.index]):
                message = f"There is no row for {', '.join(map(str, missing))}."
                raise self.mistake(name, message, f"Cover {years[0]}-{years[-1]}, as catch at age does.")
            after = [min(years[-1] + 1, table.frame.index[-1])] if with_year_after and table.by_year else []
            values = (table.frame.loc[years + after] if table.by_year else table.frame).to_numpy()
        else:
            values = self.by_age(f"data.{name}", getattr(self.definition.data, name) if setting is None else setting)
        oldest = np.append(self.oldest, self.oldest[-1:] if with_year_after else np.array([], int))
        values = np.broadcast_to(values, (len(oldest), len(self.ages)))
        values = np.take_along_axis(values, np.minimum(np.arange(len(self.ages)), oldest[:, None]), axis=1)
        for year, age in np.argwhere(np.isnan(values))[:1]:
            message = f"There is no value for age {self.ages[age]} in {years[0] + year}."
            raise self.mistake(name, message, "Fill it in.")
        return values

    def by_age(self, name: str, setting: Any) -> Floats:
        """From the input of that name, which has no years, or else from the setting's number or list."""
        if table := self._table(name):
            if table.by_year:
                raise self.mistake(name, "The table has years.", "Give one value for each age.")
            setting = table.frame.iloc[0]
        values = np.array(setting, float)
        if values.ndim and len(values) != len(self.ages):
            cure = f"Give {len(self.ages)}, for ages {self.ages[0]}-{self.ages[-1]}."
            raise self.mistake(
                name.replace("future.", "projection.period."), f"The list has {len(values)} values.", cure
            )
        return values * np.ones(len(self.ages))

    def _table(self, name: str) -> Input | None:
        if (table := self.stock.inputs.get(name)) and table.frame.columns.tolist() != list(self.ages):
            found, span = (f"{ages[0]}-{ages[-1]}" for ages in (table.frame.columns, self.ages))
            raise self.mistake(name, f"The ages are {found}, but catch at age has {span}.", "Make them the same.")
        return table

    def cohorts(self) -> Cohorts:
        model, given = self.definition.model, self.given_recruits
        names = ("weight_at_age", "maturity_at_age", "natural_mortality")
        weight, maturity, m = (self.array(name, with_year_after=self.has_year_after) for name in names)
        after = YearAfter(weight[-1], maturity[-1], m[-1], given.get(self.years[-1] + 1, 0.0))
        return Cohorts(
            self.catch,
            weight[: len(self.years)],
            maturity[: len(self.years)],
            m[: len(self.years)],
            model.equation,
            model.alpha,
            model.plus_group,
            recruits=np.array([given.get(year, np.nan) for year in self.years]),
            after=after if self.has_year_after else None,
            zero_catch=model.zero_catch,
            spawning_time=model.spawning_time,
            ssb_lag=model.ssb_lag,
            alpha_on_odds=model.alpha_on == "odds",
        )

    def index_years(self, index: VpaIndex) -> range:
        """With the year after where the index has a value then, and measures more than its unknown recruits."""
        after = self.years[-1] + 1
        has_value = after in self.stock.inputs[f"index.{index.id}"].series.dropna().index
        known = index.ages != (self.ages[0], self.ages[0]) or after in self.given_recruits
        return range(self.years[0], after + (self.has_year_after and has_value and known))

    def index(self, index: VpaIndex) -> Index:
        years, maturity = self.index_years(index), None
        if index.maturity is not None:
            maturity = self.array(f"index_maturity.{index.id}", index.maturity, years != self.years)
        return Index(
            index_values(self.stock, index.id, years),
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
        model, last = self.definition.model, self.years[-1]
        start, end = model.selectivity.years or (last - model.terminal_years, last - 1)
        return Window(end - start + 1, last - 1 - end, model.selectivity.scale, model.selectivity.average != "f")

    def tuning(self) -> Tuning:
        """A λ or an η that is to be searched for is 0 here."""
        model, ridge, penalty = self.definition.model, self.definition.model.ridge, Penalty()
        if stated := model.penalty:
            ridge, eta = (0.0 if value == "search" else value for value in (stated.weight, stated.eta))  # type: ignore[assignment]
            penalty = Penalty(stated.on, stated.power, eta, self.positions(stated.eta_ages or (self.ages[0],) * 2))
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

    def mistake(self, name: str, message: str, cure: str) -> UserError:
        return UserError(self.stock.problem(name, message, cure))
