"""The single values that a report prints: its title, reference points, ABC, curve and β."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import islice

from reportgen.stock.cells import Cell, normalise
from reportgen.stock.printed.ledger import place
from reportgen.stock.printed.readings import factor_of
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.titles import is_caption
from reportgen.stock.units import unit_factor

# What the first cell of its row says.
LEVELS = {
    "target": r"s?btarget案?|(?:暫定)?目標管理基準値案?(?:\(.*\))?",
    "biomass_msy": r"s?bmsy|msyを実現する(?:水準の)?(?:親魚|資源)量(?:\(s?bmsy\))?",
    "limit": r"s?blimit案?|限界管理基準値案?(?:\(.*\))?",
    "ban": r"s?bban案?|禁漁水準案?(?:\(.*\))?",
    "msy": r"msy|最大持続生産量(?:\(msy\))?",
    "abc": r"\d{4}年(?:漁期)?の?abc(?:\(β=[\d.]+\))?",
}
CURVES = {"ホッケー": "hockey_stick", "ベバートン": "beverton_holt", "リッカー": "ricker"}
CURVE_PARAMETERS = {"a": "a", "b": "b", "s.d.": "sigma", "ρ": "rho"}  # by their headings
LONGEST_HEADING = 25  # characters
FIRST_AMOUNT_WITHIN = 6  # rows, counted from the one above the heading
MOST_ROWS = 40  # of a table of scenarios
_ABC_HEADING = re.compile(r"\d{4}年(?:漁期)?の?abc\(")
_AMOUNT = re.compile(r"(\d[\d,]*(?:\.\d+)?)((?:[十百千万]*|thousand|million)(?:トン|tonnes?|tons?|t)|k[tg])")
_TITLE = re.compile(r"(\d{4})\)?年度([ァ-ヺー・]+|.+?)(.*?(?:系群|海域)[^の]*)?の(?:資源評価|管理基準値)")
_BETA_IN_YEAR = re.compile(r"(\d{4})年?(?:漁期)?(以降)?は(?:βを(\d\.\d+)と|(\d\.\d+)fmsy)")


@dataclass(frozen=True)
class Value:
    """A printed amount in tonnes, and where it stands. `half` is half of its last digit."""

    name: str
    value: float
    half: float
    page: Page
    cell: Cell

    @property
    def source(self) -> str:
        return place(self.page, self.cell)


@dataclass(frozen=True)
class Title:
    year: int
    name: str
    area: str


def _rows(pages: list[Page]) -> Iterator[tuple[Page, int, list[Cell]]]:
    for page in pages:
        for number in page.rows:
            yield page, number, page.cells(number)


def find_title(pages: list[Page]) -> Title | None:
    for page in pages:
        for line in islice(page.lines(), 8):
            if match := _TITLE.search("".join(unicodedata.normalize("NFKC", line).split())):
                return Title(int(match[1]), match[2], match[3] or "")
    return None


def find_levels(pages: list[Page]) -> Iterator[Value]:
    """Yield every candidate: from rows such as "SBlimit | 48.7万トン", and from columns headed as the ABC."""
    for page, _, cells in _rows(pages):
        if value := _level_in_row(page, cells):
            yield value
            if value.name == "target" and "(sbmsy)" in "".join(cell.key for cell in cells):
                yield replace(value, name="biomass_msy")
        for cell in cells:
            if "abc" in cell.key and len(cell.key) < LONGEST_HEADING:
                yield from _under_abc(page, cell)


def _level_in_row(page: Page, cells: list[Cell]) -> Value | None:
    """Return the first amount in the two cells after a row's label, if that label names a level."""
    name = next((name for name, words in LEVELS.items() if re.fullmatch(words, cells[0].key)), None)
    if name is None:
        return None
    for cell in cells[1:3]:
        if amount := _AMOUNT.search(cell.key):
            return _value(name, amount[1], unit_factor(amount[2], "t") or 1.0, page, cell)
    return None


def _under_abc(page: Page, heading: Cell) -> Iterator[Value]:
    """Yield every amount in a column that is headed as a year's ABC. A table of scenarios has several."""
    rows = range(max(0, heading.row - 1), heading.row + MOST_ROWS)
    column = [page.cell(row, heading.column) for row in rows]
    first = next((n for n in range(2, FIRST_AMOUNT_WITHIN) if _is_amount(column[n])), None)
    if first is None:
        return
    words = normalise("".join(cell.text for cell in column[:first] if len(cell.text) < LONGEST_HEADING))
    factor = factor_of("t", words)
    if not _ABC_HEADING.search(words) or not factor:
        return
    for cell in column[first:]:
        # In a PDF, the further lines of a wrapped label, or of other cells, have nothing in this column.
        if page.headings_spread and not cell.text:
            if is_caption(" ".join(page.row(cell.row).values())):
                break
            continue
        is_of_a_table_by_year = cell.row - column[first].row > 1 and page.cell(cell.row, 0).year
        if not _is_amount(cell) or is_of_a_table_by_year:
            break
        yield _value("abc", str(cell.digits()), factor, page, cell)


def _is_amount(cell: Cell) -> bool:
    return cell.digits() not in (None, "nan")


def _value(name: str, digits: str, factor: float, page: Page, cell: Cell) -> Value:
    """Return printed digits as a value in tonnes, with half of their last digit."""
    number = Decimal(digits.replace(",", ""))
    exponent = int(number.as_tuple().exponent)
    if exponent == 0:
        # An ABC of 6,730 t is rounded to tens. At least three digits are taken to be meant.
        final_zeros = int(number.normalize().as_tuple().exponent)
        exponent = max(0, min(final_zeros, number.adjusted() - 2))
    return Value(name, float(number) * factor, 10.0**exponent * factor / 2, page, cell)


def find_curve(pages: list[Page]) -> dict[str, str | float]:
    """Return the one stock-recruit curve that is printed with its a, b and S.D., as printed; or nothing."""
    found = []
    for page, number, cells in _rows(pages):
        shape = next((shape for word, shape in CURVES.items() if cells[0].key.startswith(word)), None)
        if shape is None or number == 0:
            continue
        by_heading = {page.cell(number - 1, cell.column).key: cell for cell in cells}
        curve: dict[str, str | float] = {"curve": shape}
        for heading, name in CURVE_PARAMETERS.items():
            if heading in by_heading and _is_amount(by_heading[heading]):
                curve[name] = float(str(by_heading[heading].digits()))
        if {"a", "b", "sigma"} <= set(curve):
            found.append(curve)
    return found[0] if len(found) == 1 else {}


def find_betas(pages: list[Page]) -> tuple[float | None, dict[int, float]]:
    """Return the β of the adopted scenario, and those of single years, where the report states one of each."""
    usual: set[float] = set()
    by_year: dict[int, set[float]] = {}
    for page, number, cells in _rows(pages):
        if "シナリオで使用するβ" in cells[0].key:
            below = page.cell(number + 1, cells[0].column)
            if stated := re.match(r"β=(\d\.\d+)", below.key):
                usual.add(float(stated[1]))
        for year, onwards, as_beta, as_share in _BETA_IN_YEAR.findall("".join(cell.key for cell in cells)):
            beta = float(as_beta or as_share)
            if onwards:
                usual.add(beta)
            else:
                by_year.setdefault(int(year), set()).add(beta)
    adopted = usual.pop() if len(usual) == 1 else None
    return adopted, {year: betas.pop() for year, betas in by_year.items() if len(betas) == 1}


def says(pages: list[Page], words: str) -> bool:
    """Say whether a regular expression is found anywhere in the report, across the ends of lines too."""
    return bool(re.search(words, normalise("".join(line for page in pages for line in page.lines()))))


def find_noise(pages: list[Page]) -> str:
    """How future recruits are drawn, by the method that the report names. Those that use the usual one name none."""
    return "backward" if says(pages, "バックワード・?リサンプリング|backwardresampling") else "lognormal"
