"""What an import tells the user: a few lines, and a page with the fate of every table."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from jinja2 import Template

from reportgen.language.locale import N_, Locale
from reportgen.runtime.messages import Message, translate, user_language
from reportgen.runtime.shipped import TEMPLATES
from reportgen.stock.printed.ledger import Fate, Ledger, PrintedTable
from reportgen.stock.printed.report import Report
from reportgen.tasks.importing.draft import Draft

PAGE = "imported.html"
MOST_LINES, LONGEST_LINE = 24, 220  # the command adds one
FATES = {Fate.READ: N_("Read"), Fate.LEFT_OUT: N_("Left out"), Fate.UNKNOWN: N_("Not understood")}
HEADINGS = (Message("The stock has these."), Message("These failed a check."), Message("Confirm these."))


def sections(draft: Draft, reports: dict[str, Report]) -> dict[str, list[str]]:
    """What the stock has, what failed a check, and what to confirm."""
    keys = [*draft.sections.get("data", {}), *(n.partition(".")[2] for n in draft.within("data.catch_by_fishery"))]
    catch = next((table for key in ("catch_at_age", "catch") if (table := draft.frame("data", key)) is not None), None)
    has = [
        Message(
            "Model: {kind}, for the assessment of {year}.", kind=draft.get("model", "kind"), year=draft.get("", "year")
        )
    ]
    span = "" if catch is None else f" ({catch.index[0]}-{catch.index[-1]})"
    has.append(Message("Its data{span} are {keys}.", span=span, keys=", ".join(keys)))
    if advice := [name for name in ("recruitment", "reference_points", "projection") if draft.within(name)]:
        has.append(Message("Settings for advice: {advice}.", advice=", ".join(advice)))
    confirm = [
        *draft.notes,
        Message("In stock.toml, CHECK marks {unconfirmed}.", unconfirmed=", ".join(draft.unconfirmed)),
    ][: len(draft.notes) + bool(draft.unconfirmed)]
    for name, report in reports.items():
        count = Counter(_fate(report.ledger, block) for block in report.ledger.printed_tables)
        confirm.append(
            Message(
                "Of the tables in {name}, {read} were read, {left_out} left out, and {unknown} not understood "
                "in full: see {page}.",
                name=name,
                read=count[Fate.READ],
                left_out=count[Fate.LEFT_OUT],
                unknown=count[Fate.UNKNOWN],
                page=PAGE,
            )
        )
    lists = ([*has, *draft.has], draft.failed, confirm)
    return {heading: [*dict.fromkeys(lines)] for heading, lines in zip(HEADINGS, lists, strict=True) if lines}


def summary(told: dict[str, list[str]]) -> Iterator[str]:
    """The longest list gives way first, and the page has them all."""
    shown = {heading: len(lines) for heading, lines in told.items()}
    while len(told) + sum(shown.values()) > MOST_LINES:
        shown[max(shown, key=lambda heading: shown[heading])] -= 1
    for heading, lines in told.items():
        yield heading
        if (count := shown[heading]) < len(lines):
            lines = [
                *lines[: count - 1],
                Message("There are {count} more in {page}.", count=len(lines) - count + 1, page=PAGE),
            ]
        for line in (translate(line, user_language()) for line in lines):
            yield "  " + (line if len(line) <= LONGEST_LINE else line[: LONGEST_LINE - 1] + "…")


def _fate(ledger: Ledger, block: PrintedTable) -> Fate:
    fates = {entry.fate for *_, entry in ledger.cells(block)}
    return next((fate for fate in (Fate.UNKNOWN, Fate.READ) if fate in fates), Fate.LEFT_OUT)


def page(told: dict[str, list[str]], details: list[str], reports: dict[str, Report]) -> bytes:
    language = user_language()
    t = Locale(language).t

    def described(ledger: Ledger, block: PrintedTable) -> dict[str, Any]:
        cells = {(page, cell.row, cell.column): entry for _, _, page, cell, entry in ledger.cells(block)}
        reasons: dict[Fate, dict[str, None]] = {}
        for entry in cells.values():
            reasons.setdefault(entry.fate, {}).update({translate(entry.reason, language): None} if entry.reason else {})
        rows = [
            (
                label,
                [(cell.text, e.fate.name if (e := cells.get((page, cell.row, cell.column))) else "") for cell in row],
            )
            for label, page, row in block.rows
        ]
        fates = [(fate.name, t(FATES[fate]), ", ".join(own)) for fate, own in reasons.items()]
        return {
            "name": block.name,
            "headings": block.headings,
            "rows": rows,
            "fates": fates,
            "open": Fate.UNKNOWN in reasons,
        }

    sources = {
        name: (
            [described(report.ledger, block) for block in report.ledger.printed_tables],
            [c for p in report.pages for c, _ in p.pictures],
        )
        for name, report in reports.items()
    }
    lists = {translate(h, language): [translate(n, language) for n in lines] for h, lines in told.items()}
    template = Template((TEMPLATES / "html" / PAGE).read_text(encoding="utf-8"), autoescape=True, trim_blocks=True)
    remarks = [translate(detail, language) for detail in details]
    return template.render(language=language, t=t, lists=lists, details=remarks, sources=sources).encode()
