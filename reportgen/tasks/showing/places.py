"""The places in a report's documents where numbers and verdicts stand, each with the results that it quotes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from reportgen.document.composing.compose import compose
from reportgen.document.html.text import plain_text
from reportgen.document.model import Block, Exhibit, Heading, Passage, Prose
from reportgen.document.quotations import Quotation, quotations
from reportgen.language.basis import Reading
from reportgen.language.edition import Edition
from reportgen.results import PROPOSAL, Results
from reportgen.runtime.cache import Cache
from reportgen.stock.folder import Stock
from reportgen.tasks.showing.cells import TableReader
from reportgen.tasks.showing.copied import Copied, numbers_in
from reportgen.tasks.showing.numbers import SIDES, Address
from reportgen.tasks.showing.verdicts import stating

CHARACTERS_AROUND = {"ja": 22, "en": 45}


@dataclass(frozen=True, kw_only=True)
class Place:
    """One place in a document. Its `kind` is "sentence", "cell", or "table" or "figure" for a whole one.

    A sentence has the name of its generated `paragraph`, or else the author's `file`. `exhibit` is the number and the
    caption of a table or a figure. `before` and `after` are the words around what is `printed`.

    A number that is worked out from its results has a `part`, which is "mean", "range", "lowest", "highest" or
    "calculated", and its own `unrounded` value. One that cannot be traced to a result has no `addresses`.
    """

    kind: str
    document: str
    language: str
    section: str
    paragraph: str = ""
    file: str = ""
    exhibit: str = ""
    row: str = ""
    column: str = ""
    before: str = ""
    printed: str = ""
    after: str = ""
    number: Copied | None = None
    addresses: tuple[Address, ...] = ()
    part: str = ""
    years: tuple[int, int] | None = None
    unrounded: float | None = None


def places_in(stock: Stock, results: Results, document: str, language: str, verdict: str = "") -> list[Place]:
    """Compose one document, and return its places in reading order, with the sentences that state any `verdict`."""
    edition = Edition(results, stock.definition, language)
    composed = compose(edition, stock.folder, document, Cache.of(stock.path), with_results=True)
    stated = list(stating(verdict, composed, edition, stock, document)) if verdict else []
    if document == "reference-points":
        edition = replace(edition.proposal or edition, proposing=True)
    tables = TableReader(edition)
    quoted_in: dict[int, list[Quotation]] = {}
    for quotation in quotations(composed):
        quoted_in.setdefault(id(quotation.block), []).append(quotation)

    places = []
    headings: dict[int, str] = {}  # those that are above the block, by level
    for block in composed.blocks:
        if isinstance(block, Heading):
            headings = {level: words for level, words in headings.items() if level < block.level}
            headings[block.level] = f"{block.number} {plain_text(block.text)}".strip()
        here = Place(kind="sentence", document=document, language=language, section=" > ".join(headings.values()))
        if isinstance(block, Exhibit):
            here = replace(here, exhibit=_title_of(block, language))
            for place in _in_exhibit(block, here, tables, results):
                places.append(_with_stored_names(place, edition, results))
        quoted = quoted_in.get(id(block), [])
        for quotation in quoted:
            places += _of_quotation(quotation, here, results)
        for paragraph, start, end in stated:
            if paragraph is block:
                place = _in_sentence(here, paragraph.passage, plain_text(paragraph.text), start, end)
                places.append(replace(place, addresses=(Address(verdict),)))
        places += _untraced(block, quoted, here)
    return places


def _title_of(exhibit: Exhibit, language: str) -> str:
    """Return the number of a table or a figure, and the start of its caption."""
    caption = " ".join(plain_text(exhibit.text).split()) or exhibit.name
    most = CHARACTERS_AROUND[language]
    if len(caption) > most:
        caption = _start_of(caption, most)
    return f"{exhibit.number} {caption}".strip()


def _start_of(text: str, characters: int) -> str:
    """Return the first characters of a longer text, without half a word or half a number at the end."""
    return re.sub(r" ?[A-Za-z\d.,]+$", "", text[:characters]).rstrip() + "…"


def _in_sentence(here: Place, passage: Passage | None, text: str, start: int, end: int) -> Place:
    """Return the place of some characters of a paragraph, with the words around them."""
    most = CHARACTERS_AROUND[here.language]
    before = text[:start].replace("\n", " ").lstrip()
    after = text[end:].replace("\n", " ").rstrip()
    if len(before) > most:
        before = "…" + re.sub(r"^[A-Za-z\d.,]+ ?", "", before[-most:])  # without half a word or number
    if len(after) > most:
        after = _start_of(after, most)
    place = replace(here, before=before, printed=text[start:end], after=after)
    if passage is None:
        return place
    if passage.state in ("generated", "stale"):  # the generated wording is printed in place of a stale replacement
        return replace(place, paragraph=passage.name)
    return replace(place, file=passage.file)


def _of_quotation(quotation: Quotation, here: Place, results: Results) -> Iterator[Place]:
    """Yield a place for each number of a quotation, which has two if it is an interval or a range."""
    end = quotation.start + len(quotation.printed)
    place = _in_sentence(here, quotation.passage, quotation.text, quotation.start, end)
    numbers: list[Copied | None] = []
    for start, _, in_text in numbers_in(quotation.text):
        if quotation.start <= start < end:
            numbers.append(in_text)
    if not numbers:  # a quotation without digits still has its place
        numbers.append(None)
    basis = quotation.basis
    for position, number in enumerate(numbers):
        addresses = tuple(_address_of(reading, position, results) for reading in basis.readings)
        found = replace(place, number=number, addresses=addresses)
        if basis.calculated is not None:
            yield replace(found, part="calculated", unrounded=basis.calculated)
            continue
        reading = basis.readings[0]
        if reading.part in ("value", "interval") or reading.year is not None:
            yield found
            continue
        years = (reading.first, reading.last) if reading.first and reading.last else None
        unrounded = reading.values[min(position, len(reading.values) - 1)]
        yield replace(found, part=reading.part, years=years, unrounded=unrounded)


def _address_of(reading: Reading, position: int, results: Results) -> Address:
    """Return the address of the first or the second number that a reading gave."""
    name = reading.name
    if name in results.tables and reading.row is not None:
        table = results.tables[name]
        rows = {str(label): label for label in table.index.tolist()}
        columns = {str(label): label for label in table.columns.tolist()}
        return Address(name, cell=(rows[reading.row], columns[str(reading.column)]))
    side = SIDES[min(position, 1)] if reading.part == "interval" else ""
    year = reading.year
    if name in results.series and reading.part in ("range", "lowest", "highest"):
        # Each of these is the value of some year.
        series = results.series[name].loc[slice(reading.first, reading.last)]
        equal = series.index[series == reading.values[min(position, len(reading.values) - 1)]]
        year = int(equal[-1]) if len(equal) else None
    return Address(name, year, side=side)


def _untraced(block: Block, quoted: list[Quotation], here: Place) -> Iterator[Place]:
    """Yield the other numbers of a block's text, such as those that the author typed and those of the settings."""
    if not isinstance(block, Prose | Exhibit):
        return
    texts = [(block.text, block.passage)]
    if isinstance(block, Exhibit):
        texts += zip(block.notes, block.note_passages, strict=False)
        texts += [(comment.text, comment.passage) for comment in block.comments]
    for html, passage in texts:
        text = plain_text(html)
        traced = [range(each.start, each.start + len(each.printed)) for each in quoted if each.text == text]
        for start, end, number in numbers_in(text):
            if not any(start in characters for characters in traced):
                yield replace(_in_sentence(here, passage, text, start, end), number=number)


def _in_exhibit(exhibit: Exhibit, here: Place, tables: TableReader, results: Results) -> Iterator[Place]:
    """Yield the cells of a table and its verdicts, or a figure that is named after the result that it plots."""
    if exhibit.kind == "figure" and not exhibit.own:
        plotted = [name for name in (*results.series, *results.tables) if name.replace(".", "_") == exhibit.name]
        yield replace(here, kind="figure", addresses=tuple(map(Address, plotted)))
    for table, (subheading, grid) in exhibit.parts.items():
        names = [] if exhibit.own else tables.names_read(table)
        verdicts = tuple(Address(name) for name in names if name in results.verdicts)
        yield replace(here, kind="table", addresses=verdicts)
        for found in tables.numbers(grid, names):
            row = f"{plain_text(subheading)} {found.row}"
            yield replace(
                here,
                kind="cell",
                row=" ".join(row.split()),
                column=found.column,
                printed=found.printed,
                number=found.number,
                addresses=tuple(found.addresses),
            )


def _with_stored_names(place: Place, edition: Edition, results: Results) -> Place:
    """The results of the reference-points document have names of their own where they differ from the assessment's."""
    if not edition.prefix:
        return place
    addresses = []
    for address in place.addresses:
        own_name = f"{PROPOSAL}.{address.name}"
        addresses.append(replace(address, name=own_name) if own_name in results else address)
    return replace(place, addresses=tuple(addresses))
