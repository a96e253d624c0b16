"""Settings that give a value for each age: as a number, a list or a table."""

from typing import Annotated, Any, ClassVar

from pydantic import Discriminator, Field, Tag

from reportgen.stock.schema.base import CountSeries, NonNegative, Source


class AtAge(Source):
    shape = "at_age"
    allows_gaps = False


class CountAtAge(CountSeries):
    shape = "at_age"
    allows_gaps = False


class WeightAtAge(AtAge):
    stored_unit = "kg"
    one_percent = None
    factors: ClassVar[dict[str, float]] = {"g": 1e-3, "kg": 1.0}
    unit: str = "kg"


class MaturityAtAge(AtAge):
    maximum = 1.0


def _form(value: Any) -> str:
    if isinstance(value, int | float):
        return "<number>"
    return "<list>" if isinstance(value, list | tuple) else "<table>"


_Fraction = Annotated[float, Field(ge=0, le=1)]
_Number = Annotated[NonNegative, Tag("<number>")] | Annotated[list[NonNegative], Tag("<list>")]
_Proportion = Annotated[_Fraction, Tag("<number>")] | Annotated[list[_Fraction], Tag("<list>")]
Weight = Annotated[_Number | Annotated[WeightAtAge, Tag("<table>")], Discriminator(_form)]
Rate = Annotated[_Number | Annotated[AtAge, Tag("<table>")], Discriminator(_form)]
Maturity = Annotated[_Proportion | Annotated[MaturityAtAge, Tag("<table>")], Discriminator(_form)]
