"""Tables by age."""

from reportgen.document.tables.grid import TABLES, Cell, Grid, decimals_for, number, year_cell
from reportgen.language.edition import Edition, capitalised
from reportgen.language.scales import Scale


@TABLES.add("{}_at_age", needs="{}_at_age")
def at_age(edition: Edition, what: str) -> Grid:
    """Shows one quantity by year and age, in the units of the results, as the official appendices do."""
    name = f"{what}_at_age"
    table = edition.results.tables[name]
    typical = table.median().min()
    scale = Scale(edition.locale, 2 if what == "f" else decimals_for(typical))
    header = [capitalised(edition.locale.age(age)) for age in table.columns]
    if edition.results.units[name] in ("t", "thousand"):
        table = table.assign(total=table.sum(axis=1, min_count=1))
        header = [*header, edition.t("Total")]
    rows = [
        [year_cell(edition, year, what.startswith("catch")), *(number(scale, value) for value in values)]
        for year, values in zip(table.index, table.to_numpy(), strict=True)
    ]
    return Grid([edition.year_heading, *header], rows)


@TABLES.add("biology", needs="biology")
def biology(edition: Edition) -> Grid:
    """Shows the selectivity, F, weight, natural mortality and maturity at age that the projections use."""
    table = edition.results.tables["biology"]
    t = edition.t
    rate = Scale(edition.locale)
    grams = Scale(edition.locale, 1 if table["weight"].min() < 0.01 else 0, "g", divisor=1e-3)
    columns = {
        "selectivity": t("Selectivity"),
        **{name: edition.symbol(name) for name in ("fmsy", "ftarget", "current_f") if name in table},
        "weight": grams.heading(t("Weight"), "\n"),
        "m": t("Natural mortality"),
        "maturity": t("Maturity"),
    }
    rows = [
        [Cell(age), *(number(grams if name == "weight" else rate, table[name][age]) for name in columns)]
        for age in table.index
    ]
    return Grid([t("Age"), *columns.values()], rows)
