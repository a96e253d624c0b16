"""An age-structured stock's tables and settings, laid out as (year, age) arrays."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, cast

import numpy as np

from reportgen.errors import UserError
from reportgen.models.vpa.cohorts import Cohorts, oldest_ages
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message
from reportgen.stock.folder import Stock
from reportgen.stock.schema.state_space import StateSpaceDefinition
from reportgen.stock.schema.vpa import AgeIndex, VpaDefinition
from reportgen.stock.tables import Input


def ends_in_zeros(stock: Stock) -> bool:
    """Whether the last row of catch at age only holds the place of the year after the catch, as in frasyr's tables.

    The zeros of a closed year are a catch like any other.
    """
    catch = stock.inputs["catch_at_age"].frame
    is_closed = catch.index[-1] in stock.definition.data.closed_years
    return len(catch) > 1 and not catch.iloc[-1].any() and not is_closed


@dataclass(frozen=True)
class AgeData(ABC):
    """What every model by age reads from a stock: its years, its ages, its catch and its biology."""

    stock: Stock

    @property
    def definition(self) -> VpaDefinition | StateSpaceDefinition:
        return cast(VpaDefinition | StateSpaceDefinition, self.stock.definition)

    @cached_property
    def ends_in_zeros(self) -> bool:
        return ends_in_zeros(self.stock)

    @cached_property
    def years(self) -> range:
        """The years of catch, without a last row of zeros that only holds a place."""
        years = self.stock.inputs["catch_at_age"].frame.index
        last = years[-1] - 1 if self.ends_in_zeros else years[-1]
        return range(years[0], last + 1)

    @cached_property
    def is_closed(self) -> np.ndarray:
        """Whether each year of catch was closed."""
        return np.isin(self.years, self.definition.data.closed_years)

    @cached_property
    def fished_years(self) -> list[int]:
        """The years of catch that were not closed."""
        return [year for year in self.years if year not in self.definition.data.closed_years]

    @property
    @abstractmethod
    def has_year_after(self) -> bool:
        """Whether the indices of the year after the catch are fitted."""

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
        """The catch by year and age, with NaN beyond a year's plus group and in any gap that the model allows."""
        return self.stock.inputs["catch_at_age"].frame.loc[list(self.years)].to_numpy()

    @cached_property
    def oldest(self) -> np.ndarray:
        """The position of each year's oldest age, or plus group."""
        return oldest_ages(self.catch)

    @property
    def catch_weight(self) -> Floats:
        own = self.definition.data.catch_weight_at_age is not None
        return self.array("catch_weight_at_age" if own else "weight_at_age")

    @property
    def given_recruits(self) -> dict[int, float]:
        return {}

    def positions(self, ages: tuple[int, int] | None) -> tuple[int, int | None]:
        """Turns a first and a last age into the bounds of a slice. Without ages, the slice takes them all."""
        return (ages[0] - self.ages[0], ages[1] - self.ages[0] + 1) if ages else (0, None)

    def shown(self, by_age: Floats) -> Floats:
        """Gives a (year, age) array as the report shows it, with NaN beyond each year's plus group."""
        return np.where(np.arange(len(self.ages)) > self.oldest[:, None], np.nan, by_age)

    def array(self, name: str, setting: Any = None, with_year_after: bool = False) -> Floats:
        """Gives an input by year and age, or else spreads a number or a list: `setting`, or that key of [data].

        Ages beyond a year's plus group repeat its value, and a year after that has no row repeats the last.
        """
        table = self._table(name)
        if table is None:
            if setting is None:
                setting = getattr(self.definition.data, name)
            values = self.by_age(f"data.{name}", setting)
        elif table.by_year:
            values = self._rows_by_year(name, table, with_year_after)
        else:
            values = table.frame.to_numpy()
        oldest = np.append(self.oldest, self.oldest[-1]) if with_year_after else self.oldest
        values = np.broadcast_to(values, (len(oldest), len(self.ages)))
        columns = np.minimum(np.arange(len(self.ages)), oldest[:, None])
        values = np.take_along_axis(values, columns, axis=1)
        gaps = np.argwhere(np.isnan(values))
        if len(gaps):
            row, column = gaps[0]
            message = Message(
                "There is no value for age {age} in {first_year}.",
                age=self.ages[column],
                first_year=self.years[0] + row,
            )
            raise self.mistake(name, message, Message("Fill it in."))
        return values

    def _rows_by_year(self, name: str, table: Input, with_year_after: bool) -> Floats:
        """Gives the table's rows for the years of catch, and refuses a table that lacks one."""
        years = list(self.years)
        missing = [str(year) for year in years if year not in table.frame.index]
        if missing:
            message = Message("There is no row for {missing}.", missing=", ".join(missing))
            cure = Message(
                "Cover {first_year}-{last_year}, as catch at age does.", first_year=years[0], last_year=years[-1]
            )
            raise self.mistake(name, message, cure)
        if with_year_after:
            years.append(min(years[-1] + 1, table.frame.index[-1]))
        return table.frame.loc[years].to_numpy()

    def by_age(self, name: str, setting: Any) -> Floats:
        """Gives a value for each age, from the input of that name or else from the setting's number or list."""
        table = self._table(name)
        if table:
            if table.by_year:
                raise self.mistake(name, Message("The table has years."), Message("Give one value for each age."))
            setting = table.frame.iloc[0]
        values = np.array(setting, float)
        if values.ndim and len(values) != len(self.ages):
            cure = Message(
                "Give {count}, for ages {first_age}-{last_age}.",
                count=len(self.ages),
                first_age=self.ages[0],
                last_age=self.ages[-1],
            )
            raise self.mistake(
                name.replace("future.", "projection.period."),
                Message("The list has {count} values.", count=len(values)),
                cure,
            )
        return values * np.ones(len(self.ages))

    def _table(self, name: str) -> Input | None:
        """Gives the input of that name if there is one, and refuses it if its ages are not those of the catch."""
        table = self.stock.inputs.get(name)
        if table and table.frame.columns.tolist() != list(self.ages):
            found = f"{table.frame.columns[0]}-{table.frame.columns[-1]}"
            span = f"{self.ages[0]}-{self.ages[-1]}"
            raise self.mistake(
                name,
                Message("The ages are {found}, but catch at age has {span}.", found=found, span=span),
                Message("Make them the same."),
            )
        return table

    def cohorts(self) -> Cohorts:
        """Gives the catch and the biology, as any model by age has them."""
        model = self.definition.model
        weight = self.array("weight_at_age")
        maturity = self.array("maturity_at_age")
        m = self.array("natural_mortality")
        cohorts = Cohorts(self.catch, weight, maturity, m, "baranov", model.alpha, model.plus_group)
        return replace(cohorts, spawning_time=model.spawning_time, closed=self.is_closed)

    @abstractmethod
    def index_years(self, index: AgeIndex) -> range:
        """Gives the years in which the index is fitted."""

    def mistake(self, name: str, message: str, cure: str) -> UserError:
        return UserError(self.stock.problem(name, message, cure))
