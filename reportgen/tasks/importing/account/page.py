"""imported.html: what the terminal says, and then the fate of every table and of every part of the text."""

from dataclasses import dataclass
from itertools import groupby

from jinja2 import Template

from reportgen.language.locale import N_, Locale
from reportgen.runtime.messages import translate, user_language
from reportgen.runtime.shipped import TEMPLATES
from reportgen.stock.printed.ledger import Fate, Ledger, PrintedTable
from reportgen.stock.printed.report import Report
from reportgen.tasks.importing.account.bearings import JudgedTable
from reportgen.tasks.importing.account.inventory import SourceTable
from reportgen.tasks.importing.account.lines import PAGE
from reportgen.tasks.importing.account.subjects import Weight
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.text.entries import Kind, TextFate

FATES = {Fate.READ: N_("Read"), Fate.LEFT_OUT: N_("Left out"), Fate.UNKNOWN: N_("Not understood")}
WEIGHTS = {
    Weight.MATTERS: N_("It matters"),
    Weight.CANNOT_TELL: N_("We cannot tell whether it matters"),
    Weight.AUTHORS_OWN: N_("The author's own"),
    Weight.DOES_NOT_MATTER: N_("It does not matter"),
    Weight.READ: N_("Read in full"),
}
TEXT_FATES = {TextFate.LISTED: N_("Not taken"), TextFate.REPLACED: N_("Replaced"), TextFate.COPIED: N_("Copied")}
KINDS = {
    Kind.HEADING: N_("Heading"),
    Kind.PARAGRAPH: N_("Paragraph"),
    Kind.FIGURE: N_("Figure"),
    Kind.EQUATION: N_("Equation"),
    Kind.TABLE: N_("Table"),
    Kind.FOOTNOTE: N_("Footnote"),
    Kind.REFERENCE: N_("Cited work"),
}


@dataclass(frozen=True)
class ShownBlock:
    """A block of numbers. Each row has a label, and each cell its text and the name of its fate, which colours it."""

    name: str
    headings: list[str]
    rows: list[tuple[str, list[tuple[str, str]]]]
    read_as: list[str]


@dataclass(frozen=True)
class ShownTable:
    judged: JudgedTable
    form: str
    blocks: list[ShownBlock]


def page(
    told: dict[str, list[str]], draft: Draft, reports: dict[str, Report], tables: dict[str, list[JudgedTable]]
) -> bytes:
    """Return the page in the user's language. `reports` and their `tables` go by the names of their files."""
    language = user_language()
    sources = {name: _by_weight(reports[name].ledger, own) for name, own in tables.items()}
    text = {fate.value: [entry for entry in draft.text_account if entry.fate == fate] for fate in TEXT_FATES}
    template = Template((TEMPLATES / "html" / PAGE).read_text(encoding="utf-8"), autoescape=True, trim_blocks=True)
    return template.render(
        language=language,
        t=Locale(language).t,
        say=lambda message: translate(message, language),
        lists=told,
        details=draft.details,
        sources=sources,
        text=text,
        fates=FATES,
        weights=WEIGHTS,
        text_fates=TEXT_FATES,
        kinds=KINDS,
    ).encode()


def _by_weight(ledger: Ledger, tables: list[JudgedTable]) -> dict[Weight, list[ShownTable]]:
    grouped = groupby(tables, key=lambda judged: judged.weight)
    return {weight: [_shown(ledger, judged) for judged in own] for weight, own in grouped}


def _shown(ledger: Ledger, judged: JudgedTable) -> ShownTable:
    return ShownTable(judged, _form(judged.table), [_shown_block(ledger, block) for block in judged.table.blocks])


def _form(table: SourceTable) -> str:
    """Return the label that says why a table has no numbers to show, or ""."""
    if table.pictures:
        return N_("It is pasted as a picture, which could not be read.")
    if table.blocks:
        return ""
    if table.rows:
        return N_("It is a table of words.")
    return N_("Its caption was found, but no table. Look at it in the source.")


def _shown_block(ledger: Ledger, block: PrintedTable) -> ShownBlock:
    entries = {(value.page, value.cell.row, value.cell.column): value.entry for value in ledger.cells(block)}
    rows = []
    for row in block.rows:
        cells = []
        for cell in row.cells:
            entry = entries.get((row.page, cell.row, cell.column))
            cells.append((cell.text, entry.fate.name if entry else ""))
        rows.append((row.label, cells))
    read_as = dict.fromkeys(entry.reason for entry in entries.values() if entry.fate == Fate.READ)
    return ShownBlock(block.name, block.headings, rows, [*read_as])
