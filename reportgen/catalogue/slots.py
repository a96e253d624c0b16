"""The parts of a name that vary, such as {index} in "index.{index}.fitted"."""

from dataclasses import dataclass

from reportgen.catalogue.declaring import CURVES
from reportgen.catalogue.words import Words

AN_ID = r"[^.]+"


@dataclass(frozen=True)
class Slot:
    """What may stand in one slot.

    `ids_at` is the key of stock.toml under which a stock lists its own ids for it, and `also` has the words that any
    stock may have there. A label that says {the_index} gives the index's name, or else `noun` and its id.
    """

    meaning: str
    pattern: str = AN_ID
    ids_at: str = ""
    also: tuple[str, ...] = ()
    noun: Words | None = None


SLOTS = {
    "index": Slot("The id of an index", ids_at="data.index", noun=Words("index", "指標値")),
    "effort": Slot("The id of a series of effort", ids_at="data.effort"),
    "environment": Slot("The id of an environmental series", ids_at="data.environment"),
    "source": Slot("The id of an index, or `survey`, or `eddy`", ids_at="data.index", also=("survey", "eddy")),
    "variant": Slot("The id of a production model's variant", ids_at="model.variant"),
    "alternative": Slot("The id of an alternative run", ids_at="model.alternative"),
    "stage": Slot("The id of a stage", ids_at="model.stage", noun=Words("stage", "成長段階")),
    "grade": Slot("The id of a grade", ids_at="model.grade", noun=Words("grade", "銘柄")),
    "survey_group": Slot("The id of a group in the survey", ids_at="model.survey_group"),
    "scenario": Slot("The id of a scenario", ids_at="projection.scenario", noun=Words("scenario", "漁獲シナリオ")),
    "regime": Slot("The id of a regime", ids_at="recruitment.regimes"),
    "curve": Slot("The shape of a stock-recruitment curve", pattern="|".join(CURVES), also=CURVES),
    "group": Slot("The group of ages or years that shares a parameter"),
    "age": Slot("An age", pattern=r"\d+"),
    "number": Slot("A position among the settings", pattern=r"\d+"),
    "fraction": Slot("A share of MSY, from 0.1 to 0.9", pattern=r"0\.[1-9]"),
}
