"""Tables by stage, grade and survey group."""

import re

from reportgen.document.tables.diagnostics import p_value
from reportgen.document.tables.grid import (
    LARGE_ENOUGH_FOR_WHOLE_NUMBERS,
    TABLES,
    Cell,
    Grid,
    by_year,
    number,
    words,
    year_cell,
)
from reportgen.language.edition import Edition
from reportgen.language.locale import MISSING
from reportgen.language.scales import Scale

_KANJI_TO_KANA = re.compile("(?<=[一-鿿])(?=[ァ-ヺ]{4})")  # the place to break a name such as 雄 12 齢カタガニ


def _by_part(edition: Edition, name: str, kind: str) -> Grid:
    """Returns a table by year and by stage, grade or survey group, in the units of the results."""
    table = edition.results.tables[name]
    if name.endswith(".f"):
        decimals = 3
    elif table.median().min() >= LARGE_ENOUGH_FOR_WHOLE_NUMBERS:
        decimals = 0
    else:
        decimals = 2
    scale = Scale(edition.locale, decimals)
    rows = [
        [year_cell(edition, year, name.endswith("caught")), *(number(scale, value) for value in values)]
        for year, values in zip(table.index, table.to_numpy(), strict=True)
    ]
    return Grid(
        [edition.year_heading, *(_KANJI_TO_KANA.sub("\n", name) for name in edition.parts(kind).values())], rows
    )


@TABLES.add("{1}_by_{0}", needs="by_{}.{}")
def by_part(edition: Edition, kind: str, quantity: str) -> Grid:
    """Shows one quantity by year and by stage or grade."""
    return _by_part(edition, f"by_{kind}.{quantity}", kind)


@TABLES.add("survey_observed", needs="survey.observed")
def survey_observed(edition: Edition) -> Grid:
    """Shows the numbers that the survey found, by year and survey group."""
    return _by_part(edition, "survey.observed", "survey_group")


@TABLES.add("survey_fitted", needs="survey.fitted")
def survey_fitted(edition: Edition) -> Grid:
    """Shows the numbers that the model expects of the survey, by year and survey group."""
    return _by_part(edition, "survey.fitted", "survey_group")


@TABLES.add("survey_residuals", needs="survey.observed")
def survey_residuals(edition: Edition) -> Grid:
    """Shows the p-values of the tests of each survey group's residuals."""
    t = edition.t
    tests = {"normality": t("Normality"), "independence": t("Autocorrelation"), "no_trend": t("Trend over time")}
    rows = [
        [Cell(name), *(p_value(edition, f"survey_group.{group}.{test}", marked=True) for test in tests)]
        for group, name in edition.parts("survey_group").items()
    ]
    return Grid([t("Survey group"), *tests.values()], rows)


@TABLES.add("posterior", needs="posterior")
def posterior(edition: Edition) -> Grid:
    """Shows the posterior of each parameter, with the checks that its sampling converged."""
    table = edition.results.tables["posterior"]
    t = edition.t
    rows = []
    for key, values in table.iterrows():
        kind, _, name = str(key).partition(".")
        label = (
            t("{name} ({symbol})", name="σ", symbol=edition.parts("survey_group")[name]) if kind == "sigma" else name
        )
        cells = (
            number(Scale(edition.locale, 0 if column == "effective_size" else 3), values[column])
            for column in table.columns
        )
        rows.append([Cell(label), *cells])
    return Grid([t("Parameter"), t("Mean"), t("Median"), t("Lower"), t("Upper"), "R-hat", t("Effective size")], rows)


@TABLES.add("life_cycle", needs="posterior")
def life_cycle(edition: Edition) -> Grid:
    """Shows each stage's natural mortality, the stages that it becomes, and at what rates."""
    names = edition.parts("stage")
    t = edition.t
    plain = edition.locale.plain
    rows = []
    for stage in edition.settings.model.stage:
        first = [names[stage.id], plain(stage.natural_mortality)]
        for move in stage.becomes:
            rate = move.rate if isinstance(move.rate, str) else plain(move.rate)
            if move.share:
                rate += f" × {move.share}"
            elif move.rest_of:
                rate += f" × (1 − {move.rest_of})"
            rows.append(words(*first, names[move.stage], rate))
            first = ["", ""]  # a stage is named in its first row only
        if not stage.becomes:
            rows.append(words(*first, MISSING, MISSING))
    return Grid([t("Stage"), "M", t("Next year's stage"), t("Transition rate")], rows, stub=4)


@TABLES.add("grades", needs="grades")
def grades(edition: Edition) -> Grid:
    """Shows each grade's selectivity, F, weight and time of catch."""
    table = edition.results.tables["grades"]
    t = edition.t
    rate = Scale(edition.locale, 3)
    rows = [
        [
            Cell(edition.parts("grade")[grade.id]),
            *(number(rate, table[column][grade.id]) for column in table),
            *(Cell(edition.locale.plain(value), value) for value in (grade.weight_g, grade.month)),
        ]
        for grade in edition.settings.model.grade
    ]
    header = [
        t("Selectivity"),
        *map(edition.symbol, table.columns[1:]),
        Scale(edition.locale, noun="g").heading(t("Weight")),
    ]
    return Grid([t("Grade"), *header, t("Months to the catch")], rows)


@TABLES.add("coming", needs="coming.{}")
def coming(edition: Edition, _: str) -> Grid:
    """Shows the recent and forecast numbers of the stages that are about to enter the fishery."""
    results = edition.results
    names = {f"coming.{part}": name for part, name in edition.parts("stage").items() if f"coming.{part}" in results}
    years = range(results.years["last"] - 4, max(results.series[name].index[-1] for name in names) + 1)
    return by_year(edition, [*names], years, [edition.scale(key).heading(name, "\n") for key, name in names.items()])
