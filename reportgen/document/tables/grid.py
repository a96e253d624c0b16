"""A table as every writer sees it, and the cells that tables are made of."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from reportgen.document.tables.units import ORIGINS, in_full
from reportgen.figures.kit.registry import Registry
from reportgen.language.edition import Edition
from reportgen.language.locale import MISSING
from reportgen.language.notes import comment
from reportgen.language.scales import Scale

LARGE_ENOUGH_FOR_WHOLE_NUMBERS = 30
FILLED_IN = "†"  # follows a value that rests on an assumption in place of missing data


@dataclass(frozen=True)
class Cell:
    """`value` is the unrounded number, in the unit of the heading, for spreadsheets."""

    text: str
    value: float | None = None
    unit: str = ""  # where the heading has none
    ditto: str = ""  # the name in a cell above that is merged down over this empty one


@dataclass(frozen=True)
class Span:
    """A heading that stands above the headings of `count` columns, from column `first`, which is counted from 0.

    Where such headings stand above one another, it starts in `row`, counted from 0 at the top, and fills `rows`.
    """

    text: str
    first: int
    count: int
    row: int = 0
    rows: int = 1


@dataclass(frozen=True)
class Grid:
    """The first `stub` columns name the rows, and are repeated when a wide table is split.

    A `prose` table holds sentences that wrap. A table with `fold` is printed on its side, so many rows to a block.
    A `boxed` table has a rule round every cell and a grey heading row, as the summary's tables do. If it
    `ends_in_comments`, its last row holds our notes, which a document prints across all columns with the author's.
    """

    header: list[str]
    rows: list[list[Cell]]
    stub: int = 1
    emphasised: int | None = None
    prose: bool = False
    fold: int = 0
    boxed: bool = False
    spans: tuple[Span, ...] = ()
    ends_in_comments: bool = False


TABLES: Registry[Grid] = Registry(
    proposed=(
        "stock_recruit*",
        "proposals",
        "reference_points",
        "performance",
        "risk",
        "scenarios",
        "projection_above_*",
        "projection_ssb",
        "projection_catch",
    )
)


def number(scale: Scale, value: float | None, apart_from: tuple[float, ...] = ()) -> Cell:
    """Returns the cell of a number, with enough digits to tell it from the values in `apart_from`."""
    if value is None or not math.isfinite(value):
        return Cell(MISSING, math.nan)
    return Cell(scale.cell(value, apart_from), float(value) / scale.divisor)


def decimals_for(typical: float) -> int:
    """Chooses the decimals of a whole table from the typical value of its smallest column."""
    if typical >= LARGE_ENOUGH_FOR_WHOLE_NUMBERS:
        return 0
    if typical >= 1:
        return 1
    return 2


def quantity(edition: Edition, name: str, value: float | None) -> Cell:
    """A ratio or a p-value gets the digits that show which side of its threshold it is on."""
    return number(edition.scale(name), value, _rivals(edition, name))


def _rivals(edition: Edition, name: str) -> tuple[float, ...]:
    return () if edition.results.units[name] == "t" else edition.rivals(name)


def year_cell(edition: Edition, year: int, observed: bool = True) -> Cell:
    """Returns the cell of a year. In a table of `observed` values, a provisional year gets an asterisk."""
    return Cell(f"{year}*" if observed and edition.is_provisional(year) else str(year), year)


def words(*texts: str | Cell) -> list[Cell]:
    """Returns a row in which each text has become a cell. Cells are passed through."""
    return [text if isinstance(text, Cell) else Cell(text) for text in texts]


def amount(edition: Edition, name: str) -> Cell:
    """Returns the cell of a value, or of the latest year of a series, with its unit in the text."""
    results = edition.results
    scale = edition.scale(name)
    return Cell(
        edition.show(name),
        (results.values[name] if name in results.values else results.latest(name)) / scale.divisor,
        scale.unit,
    )


def with_comments(edition: Edition, grid: Grid) -> Grid:
    """Returns a table of status in a box, ending in a row of the cautions and the notes on the advice, if any apply."""
    notes = comment(edition)
    if not notes:
        return replace(grid, boxed=True)
    blanks = [""] * (len(grid.header) - 2)
    last_row = words(edition.t("Comments"), *blanks, notes)
    return replace(grid, rows=[*grid.rows, last_row], boxed=True, ends_in_comments=True)


def by_year(
    edition: Edition,
    names: Sequence[str],
    years: Iterable[int],
    header: list[str] | None = None,
    scales: Mapping[str, Scale] | None = None,
) -> Grid:
    """Returns a table by year of the named series, leaving out any that the results do not have.

    Masses are given in whole tonnes, unless there are other `scales`. A `header` comes with units
    that its caller chose, so its columns keep their usual scales.
    """
    series = {name: edition.results.series[name] for name in names if name in edition.results}
    if scales is None:
        scales = {name: edition.scale(name) if header else in_full(edition, name) for name in series}
    last = edition.results.years["last"]

    rows = []
    for year in years:
        row = [year_cell(edition, year, observed="catch" in series)]
        for name, values in series.items():
            # Only the last year has a verdict, so only there is another digit worth breaking the column's alignment.
            rivals = _rivals(edition, name) if year == last else ()
            cell = number(scales[name], values.get(year), rivals)
            row.append(replace(cell, text=cell.text + FILLED_IN) if _is_filled_in(edition, name, year) else cell)
        rows.append(row)
    headings = header or [column_heading(edition, name, scales[name]) for name in series]
    return Grid([edition.year_heading, *headings], rows)


def column_heading(edition: Edition, name: str, scale: Scale) -> str:
    """Returns the label of a result, with the unit of this scale on a second line."""
    return scale.heading(edition.label(name.rpartition(".")[2]), "\n")


def _is_filled_in(edition: Edition, name: str, year: int) -> bool:
    """Tells whether a year's wild or hatchery recruits rest on the mean share of hatchery fish, for want of its own."""
    if name not in ORIGINS:
        return False
    series = edition.results.series
    if "hatchery_share" not in series or year not in series["hatchery_share"].index:
        return False
    # A year without a release has no hatchery fish, and that is known without a survey.
    return bool(math.isnan(series["hatchery_share"][year]) and series["hatchery_recruitment"][year] > 0)


def with_intervals(
    edition: Edition,
    names: Sequence[str],
    years: Iterable[int],
    header: list[str] | None = None,
    scales: Mapping[str, Scale] | None = None,
) -> Grid:
    """Returns the table of `by_year`. A series that has bounds stands with them under one spanning heading."""
    years = list(years)
    names = [name for name in names if name in edition.results]
    if scales is None:
        scales = {name: edition.scale(name) if header else in_full(edition, name) for name in names}
    estimates = by_year(edition, names, years, header, scales)
    headings = estimates.header[:1]
    rows = [row[:1] for row in estimates.rows]
    spans = []
    for column, name in enumerate(names, start=1):
        for row, estimated in zip(rows, estimates.rows, strict=True):
            row.append(estimated[column])
        bounds = edition.results.intervals.get(name)
        if bounds is None:
            headings.append(estimates.header[column])
            continue
        spans.append(Span(on_one_line(estimates.header[column]), len(headings), 3))
        headings += [edition.t("Estimate"), edition.t("Lower"), edition.t("Upper")]
        for row, year in zip(rows, years, strict=True):
            row += [number(scales[name], bounds[side].get(year)) for side in bounds]
    return Grid(headings, rows, spans=tuple(spans))


def with_one_row_of_headings(grid: Grid, separator: str) -> Grid:
    """Returns the table with each spanning heading, and then the `separator`, in front of every heading under it."""
    header = list(grid.header)
    for span in sorted(grid.spans, key=lambda span: span.row, reverse=True):
        for column in range(span.first, span.first + span.count):
            header[column] = f"{span.text}{separator}{header[column]}".strip()
    return replace(grid, header=header, spans=())


def on_one_line(heading: str) -> str:
    """Returns a heading with its unit beside its label, as there is room for above several columns."""
    return heading.replace("\n（", "（").replace("\n", " ")
