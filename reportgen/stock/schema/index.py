"""Settings of advice from an index alone (kind = "index")."""

from typing import Literal

from pydantic import Field, model_validator

from reportgen.stock.schema.base import MassSeries, NonNegative, Positive
from reportgen.stock.schema.common import Data, Definition, Index, Model


class IndexData(Data):
    catch: MassSeries = Field(description="Total catch by year.")
    index: tuple[Index, ...] = Field(min_length=1, description="The rule uses the first. Others are shown.")


class IndexModel(Model):
    kind: Literal["index"] = Field(description="The engine.")
    target: float = Field(0.8, gt=0, lt=1, description="The target level, BT.")
    limit_share: float = Field(0.7, gt=0, le=1, description="The limit level over the target.")
    ban_share: float = Field(0.0, ge=0, lt=1, description="The ban level over the target.")
    deltas: tuple[NonNegative, NonNegative, NonNegative] = Field((0.5, 0.4, 0.4), description="δ1, δ2 and δ3.")
    beta: Positive = Field(1.0, description="A multiplier on the ABC.")
    catch_years: int = Field(5, ge=1, le=20, description="The recent years whose catch is averaged.")
    cap_percent: Positive | None = Field(
        None, le=100, description="The most that the ABC may differ from the last catch."
    )

    @model_validator(mode="after")
    def _ordered(self) -> "IndexModel":
        if self.ban_share >= self.limit_share:
            raise ValueError("ban_share must be smaller than limit_share")
        return self


class IndexDefinition(Definition):
    data: IndexData
    model: IndexModel
