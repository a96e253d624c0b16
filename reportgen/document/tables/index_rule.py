"""The steps of the type 2 and type 3 rules, and the levels of a stock with catch alone."""

from dataclasses import replace

from reportgen.document.tables.grid import TABLES, Grid, amount, by_year, words
from reportgen.language.edition import Edition

RECENT_YEARS = 5


@TABLES.add("catch_rule", needs="catch_rule")
@TABLES.add("index_rule", needs="index_rule")
def index_rule(edition: Edition) -> Grid:
    """Shows the steps from the latest level of the index or catch to the ABC."""
    t, results = edition.t, edition.results
    year = edition.locale.year(int(results.series[edition.measure].index[-1]))
    recent_years = edition.locale.years(results.years["recent_catch"], results.years["last"])
    is_type_2 = edition.measure == "index_level"
    labels = {
        edition.measure: t("{quantity} in {year}", quantity=edition.label(edition.measure), year=year),
        "aav": t("Average annual variation (AAV)"),
        "highest.catch": t("Highest catch"),
        "steepness": "k",
        "multiplier": t("Multiplier (α)") if is_type_2 else t("Multiplier on the recent catch"),
        "recent.catch": t("Mean catch in {years}", years=recent_years),
        "uncapped.catch": t("Catch before the cap") if is_type_2 else t("ABC before the cap"),
        "abc": edition.abc_label(),
    }
    rows = [words(label, amount(edition, name)) for name, label in labels.items() if name in results]
    return Grid([t("Quantity"), t("Value")], rows)


@TABLES.add("estimates", needs="catch_level")
def catch_levels(edition: Edition) -> Grid:
    """Shows the catch and its level by year, for a stock without an index."""
    return by_year(edition, ["catch", "catch_level"], edition.results.series["catch"].index)


@TABLES.add("recent", needs="catch_level")
def recent(edition: Edition) -> Grid:
    """Shows the last few years of the table of levels."""
    grid = catch_levels(edition)
    return replace(grid, rows=grid.rows[-RECENT_YEARS:], boxed=True)
