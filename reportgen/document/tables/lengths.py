"""Tables by length class."""

from dataclasses import replace

from reportgen.document.tables.grid import TABLES, Cell, Grid, by_year, decimals_for, number, with_intervals, year_cell
from reportgen.document.tables.summary import recent_scales
from reportgen.language.edition import Edition, capitalised
from reportgen.language.locale import N_
from reportgen.language.scales import Scale

SYMBOLS = {
    "growth_scale": "β",
    "nu": "ν",
    "recruit_mean": N_("Mean length of recruits (mm)"),
    "recruit_sd": N_("Its standard deviation (mm)"),
}
RECENT_YEARS = 5


@TABLES.add("{}_at_length", needs="at_length.{}")
def at_length(edition: Edition, what: str) -> Grid:
    """Shows one quantity by year and length class."""
    table = edition.results.tables[f"at_length.{what}"]
    typical = table.median().min()
    scale = Scale(edition.locale, decimals_for(typical))
    rows = []
    for year in table.index:
        cells = [number(scale, table[lengths][year]) for lengths in table]
        rows.append([year_cell(edition, year, observed=what == "caught"), *cells])
    return Grid([edition.year_heading, *table.columns], rows)


@TABLES.add("estimates", needs="length_classes")
def estimates(edition: Edition) -> Grid:
    """Shows the catch and the length model's estimates by year, with their intervals."""
    names = ["catch", "biomass", "recruitment", "exploitation_rate"]
    return with_intervals(edition, names, edition.results.series["biomass"].index)


@TABLES.add("recent", needs="length_classes")
def recent(edition: Edition) -> Grid:
    """Shows the catch and the length model's estimates in the last few years."""
    names = ["catch", "biomass", "recruitment", "exploitation_rate"]
    years = edition.results.series["biomass"].index[-RECENT_YEARS:]
    return replace(by_year(edition, names, years, scales=recent_scales(edition, names)), boxed=True)


@TABLES.add("transitions", needs="transitions")
def transitions(edition: Edition) -> Grid:
    """Shows the probability that a moult takes an animal from one length class to another."""
    table = edition.results.tables["transitions"]
    rows = [[Cell(row), *(number(Scale(edition.locale), table[c][row]) for c in table)] for row in table.index]
    return Grid([edition.t("Before the moult"), *table.columns], rows)


@TABLES.add("moult_models", needs="moult_models")
def moult_models(edition: Edition) -> Grid:
    """Compares by AIC the curves of moult probability, and emphasises the one in use."""
    table = edition.results.tables["moult_models"]
    t = edition.t
    rows = []
    for shape in table.index:
        row = [Cell(capitalised(edition.word(shape)))]
        for column in table:
            decimals = 0 if column == "parameters" else 1
            row.append(number(Scale(edition.locale, decimals), table[column][shape]))
        rows.append(row)
    chosen = table.index.tolist().index(edition.results.verdicts["moult_model"])
    return Grid([t("Moult probability"), t("Parameters"), t("Log likelihood"), "AIC", "ΔAIC"], rows, emphasised=chosen)


@TABLES.add("length_parameters", needs="length_parameters")
def length_parameters(edition: Edition) -> Grid:
    """Shows the length model's parameters and their standard errors."""
    table = edition.results.tables["length_parameters"]
    t = edition.t
    rows = []
    for name in table.index:
        label = t("Recruits in {year} (thousands)", year=name) if name.isdigit() else t(SYMBOLS.get(name, name))
        rows.append([Cell(label), *(Cell(edition.locale.significant(table[c][name]), table[c][name]) for c in table)])
    return Grid([t("Parameter"), t("Estimate"), t("Standard error")], rows)


@TABLES.add("moult", needs="length_classes")
def moult(edition: Edition) -> Grid:
    """Shows the moult probability, the terms of shell condition and the share of recruits by length class."""
    table = edition.results.tables["length_classes"]
    t = edition.t
    share = Scale(edition.locale)
    columns = {
        "moult": t("Moult probability"),
        "hard_share": "ARO",
        "soft_moult": "AMN",
        "recruit_share": t("Share of recruits"),
    }
    rows = [[Cell(lengths), *(number(share, table[name][lengths]) for name in columns)] for lengths in table.index]
    length = Scale(edition.locale, noun="mm").heading(edition.settings.data.length_name[edition.language])
    return Grid([length, *columns.values()], rows)
