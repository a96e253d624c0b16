"""Settings of a run that stands beside the base case, for any engine."""

from typing import Any

from pydantic import Field, model_validator

from reportgen.runtime.messages import Message
from reportgen.stock.schema.base import Identifier, Section, Text

ADVICE = ("recruitment", "reference_points", "projection")
Changes = dict[str, Any]


class Alternative(Section):
    """A run with a few settings changed, shown against the base case. `false` removes a section."""

    id: Identifier = Field(description="Names it in the results, as in `alternative.low_m.ssb`.")
    name: Text | None = Field(None, description="What the report calls it; by default its id.")
    builds_on: Identifier | None = Field(None, description="An earlier alternative, whose changes it keeps.")
    data: Changes = Field(
        default_factory=dict, description="Such as `data.natural_mortality = 0.3` or `data.index.cpue.b = 1`."
    )
    model: Changes = Field(
        default_factory=dict, description="Such as `model.penalty.weight = 0.5`. Another `kind` keeps the keys it has."
    )
    recruitment: Changes = Field(default_factory=dict, description='Such as `recruitment.curve = "ricker"`.')
    reference_points: Changes = Field(default_factory=dict, description="Such as `reference_points.adopted = false`.")
    projection: Changes = Field(default_factory=dict, description="Such as `projection.beta = 0.7`.")

    @property
    def changes(self) -> dict[str, Changes]:
        return {name: own for name in ("data", "model", *ADVICE) if (own := getattr(self, name))}

    @property
    def bridges(self) -> bool:
        """It is a step from one way of advising to another, and so the report shows it as a step."""
        return bool(self.builds_on or set(ADVICE) & set(self.changes) or "kind" in self.model)

    @model_validator(mode="after")
    def _changes_something(self) -> "Alternative":
        if not self.changes or "alternative" in self.model:
            raise ValueError(Message("Give an alternative one or more settings to change."))
        return self
