"""Settings of a length-based analysis (kind = "length")."""

from typing import Literal

from pydantic import Field

from reportgen.stock.schema.base import MassSeries, Positive, Section, Source, Text
from reportgen.stock.schema.common import Data, Definition, Index, Model


class RatesAtLength(Source):
    shape = "table"
    allows_gaps = False


class LengthWeight(Section):
    """Weight in g is a · length ^ b, with length in mm."""

    a: Positive = Field(description="For g and mm.")
    b: Positive = Field(description="The exponent.")


class LengthData(Data):
    catch: MassSeries = Field(description="Total catch by year.")
    survey: RatesAtLength = Field(
        description="Catch per unit effort by year. Head each class as `80-85`, or `80`, in mm."
    )
    length_weight: LengthWeight
    growth_per_moult: tuple[float, ...] = Field(
        min_length=1, max_length=4, description="The mean, in mm, as c0 + c1·length + c2·length²."
    )
    natural_mortality: Positive = Field(description="M, for every class.")
    length_name: Text = Field(Text(ja="甲長", en="Carapace length"), description="What the report calls the length.")
    index: tuple[Index, ...] = Field((), description="Shown in the report, and not fitted.")


class LengthModel(Model):
    kind: Literal["length"] = Field(description="The engine.")
    catch_month: float = Field(0.0, ge=0, le=12, description="Months from the survey to the catch.")
    errors: Literal["normal", "lognormal"] = Field("normal", description="Least squares on numbers, or on their logs.")
    moult: Literal["best", "linear", "logistic", "richards"] = Field("best", description="`best` has the lowest AIC.")


class LengthDefinition(Definition):
    data: LengthData
    model: LengthModel
