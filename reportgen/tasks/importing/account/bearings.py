"""For each table of a source: whether what was not read of it matters, and where to enter it."""

from dataclasses import dataclass

from reportgen.runtime.messages import Message, about, listing
from reportgen.stock.cells import normalise
from reportgen.stock.printed.ledger import UNKNOWN, Entry, Fate, Ledger, PrintedTable
from reportgen.stock.printed.report import AFTER_THE_CATCH, AT_ODDS, BY_AGE_ALONE, PARTIAL, PROJECTED
from reportgen.tasks.importing.account.inventory import SourceTable, source_tables
from reportgen.tasks.importing.account.subjects import (
    AUTHORS_OWN,
    FORECAST,
    NAMES_PARAMETERS,
    PARAMETERS,
    Bearing,
    Weight,
    bearing_of,
    bearing_of_forecast,
)
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.text.entries import Kind, TextFate

HEADING_ROWS = 3
COLUMNS_NAMED = 6
CANNOT_TELL = Bearing(
    Weight.CANNOT_TELL,
    Message("If the assessment uses it, enter it under [data] in stock.toml. To print it as it is, use add_table."),
)
STRAY = Bearing(
    Weight.CANNOT_TELL,
    Message("They seem to be in sentences, equations or figures. Look through them for a table without a caption."),
)
DATA_SETS = Bearing(
    Weight.AUTHORS_OWN,
    Message('The table "data_sets" lists the data. Enter their sources in stock.toml at [report.sources].'),
)


@dataclass(frozen=True)
class JudgedTable:
    """A table with the bearing of each part that was not read, the weightiest first. One read in full has none."""

    table: SourceTable
    bearings: list[Bearing]

    @property
    def weight(self) -> Weight:
        return self.bearings[0].weight if self.bearings else Weight.READ


def judged_tables(ledger: Ledger, draft: Draft) -> list[JudgedTable]:
    """Return every table of a source, those that matter first."""
    judged = []
    for table in source_tables(ledger):
        bearings = [bearing for block in table.blocks for bearing in _of_block(ledger, table, block, draft)]
        if table.is_stray and bearings:
            bearings = [STRAY]
        elif _lists_the_data(table):
            bearings = [_as_text(table, draft) or DATA_SETS]
        elif table.pictures or not table.blocks:
            bearings.append(_without_numbers(table, draft))
        bearings += _of_priors(table, draft)
        judged.append(JudgedTable(table, sorted(dict.fromkeys(bearings), key=lambda bearing: bearing.weight)))
    return sorted(judged, key=lambda each: each.weight)


def _of_priors(table: SourceTable, draft: Draft) -> list[Bearing]:
    """A table with a row of priors holds settings of a production model, whatever its caption says of estimates."""
    has_priors = any(normalise(text).startswith("事前分布") for row in table.rows for text in row)
    if not has_priors or draft.get("model", "kind") != "production":
        return []
    bearing = bearing_of("事前分布", draft)
    return [bearing] if bearing else []


def _without_numbers(table: SourceTable, draft: Draft) -> Bearing:
    """Judge a picture or a missing table by its caption. A table of words without one is the author's."""
    if table.pictures or not table.rows:
        return bearing_of(normalise(table.title), draft) or _as_text(table, draft) or CANNOT_TELL
    if carried := _as_text(table, draft):
        return carried
    if _heading_words(table).startswith("昨年度評価"):  # what was added and revised since the assessment before
        return bearing_of_forecast(_heading_words(table), draft)
    by_caption = bearing_of(normalise(table.title), draft) if table.has_caption else None
    return by_caption or AUTHORS_OWN


def _lists_the_data(table: SourceTable) -> bool:
    """Say whether it is the table データセット, which names every input and holds none."""
    first_words = normalise(table.title) if table.has_caption else _heading_words(table)
    return first_words.startswith("データセット")


def _heading_words(table: SourceTable) -> str:
    return normalise("".join(text for row in table.rows[:HEADING_ROWS] for text in row))


def _as_text(table: SourceTable, draft: Draft) -> Bearing | None:
    """Return the table's fate in the ledger of the text, if it was copied or replaced there."""
    rows = [normalise("".join(row)).replace("|", "") for row in table.rows[:HEADING_ROWS]]
    for entry in draft.text_account:
        if entry.kind != Kind.TABLE or entry.fate == TextFate.LISTED or not rows:
            continue
        words = normalise(entry.words).replace("|", "")
        if not all(row in words for row in rows):
            continue
        if entry.fate == TextFate.REPLACED:
            return Bearing(Weight.DOES_NOT_MATTER, Message("It is replaced by {where}.", where=entry.where))
        return Bearing(Weight.AUTHORS_OWN, Message("It is copied to {where}.", where=entry.where))
    return None


def _of_block(ledger: Ledger, table: SourceTable, block: PrintedTable, draft: Draft) -> list[Bearing]:
    """Return a bearing for each reason for which numbers of a block were not read."""
    values = list(ledger.cells(block))
    is_partly_read = any(value.entry.fate == Fate.READ for value in values)
    headings: dict[Entry, list[str]] = {}
    for value in values:
        if value.entry.fate != Fate.READ:
            headings.setdefault(value.entry, []).append(value.heading)
    bearings = []
    for entry, unread in headings.items():
        columns = [heading for heading in dict.fromkeys(unread) if heading]
        if entry.is_gap:
            bearings.append(_of_gap(entry, draft))
        elif entry in (UNKNOWN, BY_AGE_ALONE) and is_partly_read and columns:
            bearings += _of_columns(columns, draft)
        elif entry in (UNKNOWN, BY_AGE_ALONE):
            bearings.append(_by_subject(table, block, draft))
        elif entry == PROJECTED:
            title = normalise(table.title) if table.has_caption else block.title
            bearings.append(FORECAST if is_partly_read else bearing_of_forecast(title, draft))
        else:
            bearings.append(_of_left_out(entry))
    return bearings


def _of_gap(entry: Entry, draft: Draft) -> Bearing:
    file = "data/indices.csv" if entry.reason.startswith("index.") else f"data/{entry.reason}.csv"
    if file in draft.files:
        return Bearing(Weight.MATTERS, Message("A cell is no number. Enter its value in {file}.", file=file))
    advice = Message("A cell of {name} is no number. The stock does not take that as an input.", name=entry.reason)
    return Bearing(Weight.DOES_NOT_MATTER, advice)


def _of_left_out(entry: Entry) -> Bearing:
    if entry == PARTIAL:
        advice = Message("It may be a part of the catch. To show it, name it in stock.toml at data.catch_history.")
        return Bearing(Weight.AUTHORS_OWN, advice)
    if entry == AT_ODDS:
        advice = Message("Another table prints other values, so neither was read. Enter the right ones in data/.")
        return Bearing(Weight.MATTERS, advice)
    if entry == AFTER_THE_CATCH:
        advice = Message("It goes on after the last year of catch. Add those years to data/catch.csv and the others.")
        return Bearing(Weight.MATTERS, advice)
    return Bearing(Weight.DOES_NOT_MATTER, entry.reason)


def _of_columns(columns: list[str], draft: Draft) -> list[Bearing]:
    """Judge the unread columns of a table that was read. Its title tells of what was read, so it is not asked."""
    by_bearing: dict[Bearing, list[str]] = {}
    for column in columns:
        by_bearing.setdefault(bearing_of(normalise(column), draft) or CANNOT_TELL, []).append(column)
    bearings = []
    for bearing, own in by_bearing.items():
        named = own[:COLUMNS_NAMED]
        if len(own) > COLUMNS_NAMED:
            named.append("…")
        bearings.append(Bearing(bearing.weight, about(listing(named), bearing.advice)))
    return bearings


def _by_subject(table: SourceTable, block: PrintedTable, draft: Draft) -> Bearing:
    """Judge a block by its caption, or else by its headings and the labels of its rows, or else by the line above."""
    is_by_year_or_age = any(block.headings)
    title = normalise(table.title) if table.has_caption else block.title
    labels = "".join(row.label for row in block.rows)
    clues = [_heading_words(table) + "".join(block.headings), labels, table.title, block.title]
    if table.has_caption:
        clues.insert(0, table.title)
    elif not table.rows:  # only the ledger knows its title
        clues.insert(0, block.title)
    found = (bearing_of(normalise(words), draft) for words in clues)
    bearing = next(filter(None, found), CANNOT_TELL)
    if not is_by_year_or_age and NAMES_PARAMETERS.search(title) and "指標値" in title:
        bearing = PARAMETERS  # q, b and σ, in the rows under the indices
    if bearing.weight == Weight.MATTERS:
        return bearing
    return _as_text(table, draft) or bearing
