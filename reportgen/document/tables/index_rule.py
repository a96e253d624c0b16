"""Tables of advice from an index alone."""

from dataclasses import replace

from reportgen.document.tables.grid import TABLES, Cell, Grid, amount, by_year, words
from reportgen.language.edition import Edition, capitalised
from reportgen.language.notes import advice_notes, status_notes

RECENT_YEARS = 5


def _level_rows(edition: Edition) -> list[tuple[str, Cell]]:
    year = edition.locale.year(int(edition.results.series[edition.measure].index[-1]))
    latest = edition.t("{quantity} in {year}", quantity=edition.label(edition.measure), year=year)
    return [
        *(
            (edition.label(name), amount(edition, name))
            for name in ("target", "limit", "ban")
            if name in edition.results
        ),
        (latest, amount(edition, edition.measure)),
    ]


def _abc_row(edition: Edition) -> tuple[str, Cell]:
    return edition.abc_label(), amount(edition, "abc")


@TABLES.add("index_status", needs="index_level")
def index_status(edition: Edition) -> Grid:
    """Shows the reference levels, the latest level of the index, the cautions, the trend and the ABC."""
    results = edition.results
    t = edition.t
    span = edition.locale.years(results.years["trend"], int(results.series["index_level"].index[-1]))
    rows: list[tuple[str, str | Cell]] = [*_level_rows(edition)]
    cautions = status_notes(edition)
    if cautions:
        rows.append((t("Cautions"), "\n".join(cautions)))
    if "level" in results:
        rows.append((edition.label("level"), capitalised(edition.word(results.verdicts["level"]))))
    rows.append((t("Trend over {years}", years=span), capitalised(edition.word(results.verdicts["trend"]))))
    rows.append(_abc_row(edition))
    comments = advice_notes(edition)
    if comments:
        rows.append((t("Comments"), "\n".join(comments)))
    return Grid([t("Quantity"), t("Value")], [words(*row) for row in rows], prose=True)


@TABLES.add("catch_rule", needs="catch_rule")
@TABLES.add("index_rule", needs="index_rule")
def index_rule(edition: Edition) -> Grid:
    """Shows the steps from the latest level of the index or catch to the ABC."""
    t = edition.t
    years = edition.results.years
    labels = {
        "aav": t("Average annual variation (AAV)"),
        "highest.catch": t("Highest catch"),
        "steepness": "k",
        "multiplier": t("Multiplier on the recent catch"),
        "recent.catch": t("Mean catch in {years}", years=edition.locale.years(years["recent_catch"], years["last"])),
        "uncapped.catch": t("ABC before the cap"),
    }
    rows = [(label, amount(edition, name)) for name, label in labels.items() if name in edition.results]
    return Grid(
        [t("Quantity"), t("Value")], [words(*row) for row in (_level_rows(edition)[-1], *rows, _abc_row(edition))]
    )


@TABLES.add("estimates", needs="index_level")
def levels(edition: Edition) -> Grid:
    """Shows the catch, the abundance index and its level by year."""
    series = edition.results.series
    index = f"index.{edition.definition.data.index[0].id}"
    heading = edition.scale(index).heading(edition.t("Abundance index"), "\n")
    header = [edition.heading("catch", "\n"), heading, edition.heading("index_level", "\n")]
    return by_year(edition, ["catch", index, "index_level"], series["catch"].index.union(series[index].index), header)


@TABLES.add("estimates", needs="catch_level")
def catch_levels(edition: Edition) -> Grid:
    """Shows the catch and its level by year, for a stock without an index."""
    return by_year(edition, ["catch", "catch_level"], edition.results.series["catch"].index)


@TABLES.add("recent", needs="catch_level")
@TABLES.add("recent", needs="index_level")
def recent(edition: Edition) -> Grid:
    """Shows the last few years of the table of levels."""
    grid = levels(edition) if "index_level" in edition.results else catch_levels(edition)
    return replace(grid, rows=grid.rows[-RECENT_YEARS:])
