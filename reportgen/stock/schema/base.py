"""The building blocks of every section of stock.toml."""

import re
from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from reportgen.runtime.messages import Message, sentences

Language = Literal["ja", "en"]
Standing = Literal["proposed", "adopted"]
Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Percent = Annotated[float, Field(gt=0, lt=100)]
Year = Annotated[int, Field(ge=1800, le=2200)]


def _identifier(text: str) -> str:
    if not (text[:1].isalnum() and all(char.isalnum() or char in "-_" for char in text) and len(text) <= 80):
        raise ValueError(Message('An id holds only letters, digits, "-" and "_", and starts with a letter or digit.'))
    return text


def _cell_range(text: str) -> str:
    if not re.fullmatch(r"\$?[A-Za-z]{1,3}\$?[1-9]\d*:\$?[A-Za-z]{1,3}\$?[1-9]\d*", text):
        raise ValueError(Message('Write a range as Excel does, such as "A4:AW10".'))
    return text


def _ascending(pair: tuple[int, int]) -> tuple[int, int]:
    if pair[0] > pair[1]:
        raise ValueError(Message("Write the smaller number first."))
    return pair


Identifier = Annotated[str, AfterValidator(_identifier)]
Span = Annotated[tuple[int, int], AfterValidator(_ascending)]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


class Text(Section):
    """Words in both languages. A plain string serves for both."""

    ja: str
    en: str

    @model_validator(mode="before")
    @classmethod
    def _from_string(cls, value: Any) -> Any:
        return {"ja": value, "en": value} if isinstance(value, str) else value

    def __getitem__(self, language: str) -> str:
        return self.ja if language == "ja" else self.en


def with_one_language_for_both(settings: Any, language: str) -> Any:
    """Return settings in which words that are given in this language alone, as { ja = "…" }, serve for both."""
    if isinstance(settings, list):
        return [with_one_language_for_both(item, language) for item in settings]
    if not isinstance(settings, dict):
        return settings
    if list(settings) == [language] and isinstance(settings[language], str):
        return {"ja": settings[language], "en": settings[language]}
    return {key: with_one_language_for_both(item, language) for key, item in settings.items()}


class Source(Section):
    """A table: a path, or { file, sheet, title, range, column, unit }. Subclasses say what shape and units it has."""

    shape: ClassVar[Literal["series", "columns", "table", "at_age"]] = "series"
    minimum: ClassVar[float] = 0.0
    maximum: ClassVar[float] = float("inf")
    allows_gaps: ClassVar[bool] = True
    allows_skipped_years: ClassVar[bool] = True
    stored_unit: ClassVar[str] = ""
    one_percent: ClassVar[float | None] = 0.01  # what a cell that shows 1% holds, where that makes sense
    factors: ClassVar[dict[str, float]] = {"": 1.0}

    file: str
    sheet: str | None = None
    title: str | None = None
    range: Annotated[str, AfterValidator(_cell_range)] | None = None
    column: str | None = None
    unit: str = ""

    @property
    def factor(self) -> float:
        """From the stated unit to the stored one."""
        return self.factors[self.unit]

    @property
    def reading(self) -> tuple[Any, ...]:
        """What decides the numbers that are read."""
        return tuple(getattr(self, name) for name in (type(self) if self.is_raw else Source).model_fields)

    def beside(self, column: str) -> "Source":
        """Another column of the same table."""
        return Source(file=self.file, sheet=self.sheet, title=self.title, range=self.range, column=column)

    @property
    def is_raw(self) -> bool:
        """The file holds records, from which the table is made."""
        return bool(any(getattr(self, part, None) for part in ("logbook", "hauls", "eddy", "classes")))

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _known_unit(self) -> "Source":
        if isinstance(self.unit, str) and self.unit not in self.factors:
            known = ", ".join(filter(None, self.factors))
            cure = Message("Use one of: {known}.", known=known) if known else Message("Remove it.")
            raise ValueError(sentences(Message('The unit "{unit}" is unknown.', unit=self.unit), cure))
        return self


class MassSeries(Source):
    allows_skipped_years = False
    stored_unit = "t"
    one_percent = None
    factors: ClassVar[dict[str, float]] = {"kg": 1e-3, "t": 1.0, "thousand_t": 1e3, "ten_thousand_t": 1e4}
    unit: str = "t"


class MassGaps(MassSeries):
    allows_skipped_years = True


class MassColumns(MassSeries):
    shape = "columns"
    allows_skipped_years = True
    labels: dict[str, Text] = Field(min_length=1, description="What to call each column that is read.")
    by: Text = Field(Text(ja="漁業種類", en="fishery"), description="What the columns divide the catch by.")


class CountSeries(Source):
    stored_unit = "thousand"
    one_percent = None
    factors: ClassVar[dict[str, float]] = {
        "individual": 1e-3,
        "thousand": 1.0,
        "ten_thousand": 10.0,
        "million": 1e3,
        "hundred_million": 1e5,
    }
    unit: str = "thousand"


class CountTable(CountSeries):
    shape = "table"


class ShareSeries(Source):
    maximum = 100.0
    stored_unit = "%"
    one_percent = 1.0
    factors: ClassVar[dict[str, float]] = {"percent": 1.0, "fraction": 100.0}
    unit: str = "percent"


class CountsByYear(Section):
    by_year: dict[Year, Positive] = Field(min_length=1, description="Such as `{ 2024 = 585 }`.")
    unit: Literal["individual", "thousand", "ten_thousand", "million", "hundred_million"] = Field(
        "thousand", description="Of those numbers."
    )

    @property
    def thousands(self) -> dict[int, float]:
        return {year: count * CountSeries.factors[self.unit] for year, count in sorted(self.by_year.items())}
