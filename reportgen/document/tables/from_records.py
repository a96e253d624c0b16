"""Tables of indices made from raw records."""

from reportgen.document.tables.grid import TABLES, Cell, Grid, number, with_intervals, year_cell
from reportgen.language.edition import Edition
from reportgen.language.locale import MISSING
from reportgen.language.scales import Scale


@TABLES.add("made_{}", needs="made.{}.index")
def made_index(edition: Edition, made: str) -> Grid:
    """Shows by year an index made from records or hauls, with its interval and the size of the sample."""
    t = edition.t
    name = f"made.{made}.index"
    percent = Scale(edition.locale, noun="%")
    if f"made.{made}.records" in edition.results:
        columns = {
            "records": t("Records"),
            "positive_percent": percent.heading(t("With a catch"), "\n"),
            "nominal_relative": t("Nominal\n(mean = 1)"),
            "index": t("Standardised\n(mean = 1)"),
        }
    else:
        columns = {"hauls": t("Hauls"), "cv": percent.heading("CV"), "index": edition.scale(name).heading(t("Numbers"))}
    names = [f"made.{made}.{key}" for key in columns]
    return with_intervals(edition, names, edition.results.series[name].index, [*columns.values()])


@TABLES.add("made_{}_{}", needs="made.{}.models.{}")
def models(edition: Edition, made: str, part: str) -> Grid:
    """Compares by BIC the candidate models for one part of a standardisation."""
    table = edition.results.tables[f"made.{made}.models.{part}"]
    whole = Scale(edition.locale, 0)
    tenths = Scale(edition.locale, 1)
    rows = [
        [Cell(str(terms)), number(whole, row.parameters), number(tenths, row.bic), number(tenths, row.delta_bic)]
        for terms, row in table.iterrows()
    ]
    return Grid([edition.t("Terms"), edition.t("Parameters"), "BIC", "ΔBIC"], rows, emphasised=0)


@TABLES.add("made_{}_mixture", needs="made.{}.mixture")
def mixture(edition: Edition, made: str) -> Grid:
    """Shows the parameters of the mixture fitted to the measured widths, by sex."""
    table = edition.results.tables[f"made.{made}.mixture"]
    fine = Scale(edition.locale, 12, significant=3)
    t = edition.t
    rows = [
        [
            Cell(str(sex) or MISSING),
            number(Scale(edition.locale, 0), row.measured),
            *(number(fine, value) for value in row.iloc[1:]),
        ]
        for sex, row in table.iterrows()
    ]
    return Grid([t("Sex"), t("Number measured"), "α", "β", "λ", "σ"], rows)


@TABLES.add("made_{}_cv", needs="made.{}.table_cv")
def variation(edition: Edition, made: str) -> Grid:
    """Shows the survey's coefficient of variation by year and survey group."""
    table = edition.results.tables[f"made.{made}.table_cv"]
    names = edition.parts("survey_group")
    rows = [
        [year_cell(edition, y, False), *(number(Scale(edition.locale, 0), table[g][y]) for g in table)]
        for y in table.index
    ]
    return Grid([edition.year_heading, *(names.get(group, group) for group in table.columns)], rows)


@TABLES.add("net_efficiency", needs="made.net_efficiency.ratios")
def net_efficiency(edition: Edition) -> Grid:
    """Shows the efficiency of the new net relative to the old, by class of carapace width."""
    table = edition.results.tables["made.net_efficiency.ratios"]
    t = edition.t
    settings = edition.settings.data.net_efficiency
    columns = {"ratio": t("Estimate"), "lower": t("Lower"), "upper": t("Upper")} | (
        {"used": t("Adopted")} if settings.adopted else {}
    )
    scale = edition.scale("made.net_efficiency.ratios")
    locale = edition.locale
    rows = [
        [
            Cell(edition.parts("survey_group").get(name, name)),
            Cell(locale.dash.join(map(locale.plain, widths))),
            *(number(scale, table[column][name]) for column in columns),
        ]
        for name, widths in settings.classes.items()
    ]
    width = Scale(locale, noun="mm").heading(t("Carapace width"))
    return Grid([t("Class"), width, *columns.values()], rows)
