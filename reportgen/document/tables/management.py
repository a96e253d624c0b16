"""Tables of the named scenarios, of the projections by age, and of the TAC."""

from dataclasses import replace
from functools import partial

from reportgen.document.tables.grid import TABLES, Cell, Grid, by_year, number
from reportgen.document.tables.scenarios import YEARS_SHOWN, probability
from reportgen.language.edition import Edition, capitalised
from reportgen.language.scales import Scale


@TABLES.add("scenarios", needs="scenarios")
def scenarios(edition: Edition) -> Grid:
    """Shows the catches, the chance of reaching the target and the risk under each named scenario."""
    table = edition.results.tables["scenarios"]
    t = edition.t
    catch = edition.scale("projection.catch")
    in_tonnes = partial(number, catch)
    rounded = partial(number, Scale(edition.locale, 0))
    columns = {year: (catch.heading(f"{t('Catch')}\n{year}", "\n"), in_tonnes) for year in table if str(year).isdigit()}
    columns |= {
        "mean_catch": (catch.heading(t("Mean catch"), "\n"), in_tonnes),
        "catch_change": (t("Yearly change in catch\n(%)"), rounded),
        "final_above_target": (
            f"{t('Above target')}\n{edition.results.years['goal']}\n(%)",
            partial(probability, edition),
        ),
        "risk": (f"{t('Risk')}\n(%)", partial(probability, edition)),
    }
    if table["capped"].any():
        columns["capped"] = (t("Capped") + "\n(%)", partial(number, Scale(edition.locale, 1)))
    rows = [
        [Cell(label), *(cell(table[name][key]) for name, (_, cell) in columns.items())]
        for key, label in edition.scenarios.items()
    ]
    return Grid([t("Scenario"), *(heading for heading, _ in columns.values())], rows, emphasised=0)


def at_age(edition: Edition, role: str, what: str) -> Grid:
    """Shows one projected quantity by age and year, under the scenario that `role` names."""
    name = f"projection.{role}.at_age.{what}"
    table = edition.results.tables[name].iloc[:YEARS_SHOWN]
    scale = edition.scale(name)
    has_small_values = 0 < table.max().min() / scale.divisor < 10
    if has_small_values and what != "f":
        scale = replace(scale, decimals=scale.decimals + 1)
    rows = {capitalised(edition.locale.age(str(age))): table[age] for age in table}
    rows |= {edition.t("Mean"): table.mean(axis=1)} if what == "f" else {edition.t("Total"): table.sum(axis=1)}
    if what == "biomass":
        rows["SB"] = edition.results.series[f"projection.{role}.ssb"][table.index]
    cells = [[Cell(label), *(number(scale, value) for value in values)] for label, values in rows.items()]
    return Grid([edition.t("Age"), *map(str, table.index)], cells)


for _what in ("f", "numbers", "biomass", "catch", "catch_weight"):
    _name = "projection_{}_" + ("catch_numbers" if _what == "catch" else _what)
    TABLES.add(_name, needs=f"projection.{{}}.at_age.{_what}")(partial(at_age, what=_what))


@TABLES.add("tac", needs="tac_used")
def tac(edition: Edition) -> Grid:
    """Shows the TAC, the catch and the share of the TAC that was used, by year."""
    series = edition.results.series
    years = series["tac"].index
    names = ["tac", "tac_catch", "tac_used", "catch"]
    if "tac_catch" in series and series["tac_catch"].reindex(years).equals(series["catch"].reindex(years)):
        names.remove("catch")  # or the same values would stand twice
    return by_year(edition, names, years)
