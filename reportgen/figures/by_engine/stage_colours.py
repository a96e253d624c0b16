"""One colour for one sex or grade, in every figure of a stage-structured stock.

Males are orange and females purple, which colour-blind readers can tell apart. The grades of a sex are its shades,
from light to dark.
"""

import re
from typing import Any

import numpy as np

from reportgen.figures.kit.marks import shades
from reportgen.figures.kit.style import BLACK
from reportgen.language.edition import Edition

# By sex: the colour of the whole sex, and the lightest and the darkest shade of its parts.
SEX_COLOURS = {"male": "#e08214", "female": "#6a3d9a"}
SHADE_RANGES = {"male": ("#f9b04c", "#5e2a04"), "female": ("#b9a6dc", "#3b1466")}
# English words stand alone, or "female" would be taken for "male".
SEX_WORDS = {"male": r"(?<![a-z])males?(?![a-z])|雄|オス", "female": r"(?<![a-z])females?(?![a-z])|雌|メス"}
UNSEXED = BLACK


def sex_named(*names: str) -> str | None:
    """Returns the sex that an id and its names speak of, or None if they speak of both or of neither."""
    text = " ".join(names).lower()
    found = [sex for sex, words in SEX_WORDS.items() if re.search(words, text)]
    return found[0] if len(found) == 1 else None


def _sex_of(part_id: str, name: Any) -> str | None:
    """Both languages' names are read, so that a part has the same colour in either."""
    if name is None:
        return sex_named(part_id)
    return sex_named(part_id, name["ja"], name["en"])


def _in_shades_of_their_sex(sexes: dict[str, str | None], unsexed_colours: list[Any]) -> dict[str, Any]:
    """Gives each part a colour. The only part of a sex has that sex's own."""
    from matplotlib.colors import LinearSegmentedColormap, to_hex

    unsexed = [part for part, sex in sexes.items() if sex is None]
    colours = dict(zip(unsexed, unsexed_colours, strict=False))
    for sex, ends in SHADE_RANGES.items():
        parts = [part for part in sexes if sexes[part] == sex]
        if len(parts) == 1:
            colours[parts[0]] = SEX_COLOURS[sex]
            continue
        ramp = LinearSegmentedColormap.from_list(sex, ends)
        for part, position in zip(parts, np.linspace(0, 1, len(parts)), strict=True):
            colours[part] = to_hex(ramp(position))
    return {part: colours[part] for part in sexes}


def grade_colours(edition: Edition) -> dict[str, Any]:
    """Returns the colour of each grade, by id."""
    sexes = {grade.id: grade.sex or _sex_of(grade.id, grade.name) for grade in edition.settings.model.grade}
    # The lightest of the shades is left out, since a line in it could not be seen.
    unsexed_colours = shades(1 + list(sexes.values()).count(None))[1:]
    return _in_shades_of_their_sex(sexes, unsexed_colours)


def part_colours(edition: Edition, kind: str) -> dict[str, Any]:
    """Returns the colour of each "grade", "stage" or "survey_group": that of the grade it is in, or of its sex."""
    model = edition.settings.model
    of_grades = grade_colours(edition)
    if kind == "grade":
        return of_grades
    colours = {}
    for part in getattr(model, kind):
        stages = {part.id} if kind == "stage" else set(part.stages)
        within = [grade.id for grade in model.grade if stages <= set(grade.stages)]
        sex = _sex_of(part.id, part.name)
        if len(within) == 1:
            colours[part.id] = of_grades[within[0]]
        else:
            colours[part.id] = SEX_COLOURS[sex] if sex else UNSEXED
    return colours


def index_colours(edition: Edition) -> dict[str, str]:
    """Returns the colour of each abundance index that is of one sex, by id."""
    sexes = {index.id: _sex_of(index.id, index.name) for index in edition.definition.data.index}
    return {index_id: SEX_COLOURS[sex] for index_id, sex in sexes.items() if sex}


def catch_colours(edition: Edition, labels: dict[str, Any]) -> dict[str, Any] | None:
    """Returns the colour of each column of a breakdown of the catch, or None if none is a grade or a sex."""
    from matplotlib import colormaps

    of_grades = grade_colours(edition)
    known = {}
    for grade in edition.settings.model.grade:
        for column, label in labels.items():
            if column == grade.id or label == grade.name:
                known[column] = of_grades[grade.id]
    sexes = {column: _sex_of(column, label) for column, label in labels.items() if column not in known}
    if not known and not any(sexes.values()):
        return None
    greys = list(colormaps["Greys"](np.linspace(0.3, 0.8, list(sexes.values()).count(None))))
    # The first column is the lowest in a stack, and the darkest.
    colours = known | _in_shades_of_their_sex(dict(reversed(sexes.items())), greys)
    return {column: colours[column] for column in labels}
