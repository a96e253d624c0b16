"""The single values that a report prints: its title, reference points, ABC, curve and β."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import islice, takewhile

from reportgen.stock.cells import Cell, normalise
from reportgen.stock.printed.ledger import place
from reportgen.stock.printed.readings import factor_of
from reportgen.stock.reading.pages import Page
from reportgen.stock.units import unit_factor

# What the first cell of its row says.
LEVELS = {
    "target": r"s?btarget案?|(?:暫定)?目標管理基準値案?(?:\(.*\))?",
    "biomass_msy": r"s?bmsy|msyを実現する(?:水準の)?(?:親魚|資源)量(?:\(s?bmsy\))?",
    "limit": r"s?blimit案?|限界管理基準値案?(?:\(.*\))?",
    "ban": r"s?bban案?|禁漁水準案?(?:\(.*\))?",
    "msy": r"msy|最大持続生産量(?:\(msy\))?",
    "abc": r"\d{4}年(?:漁期)?の?abc",
}
CURVES = {"ホッケー": "hockey_stick", "ベバートン": "beverton_holt", "リッカー": "ricker"}
_AMOUNT = re.compile(r"(\d[\d,]*(?:\.\d+)?)((?:[十百千万]*|thousand|million)(?:トン|tonnes?|tons?|t)|k[tg])")
_TITLE = re.compile(r"(\d{4})\)?年度([ァ-ヺー・]+|.+?)(.*?(?:系群|海域)[^の]*)?の(?:資源評価|管理基準値)")
_BETA_IN_YEAR = re.compile(r"(\d{4})年?(?:漁期)?(以降)?は(?:βを(\d\.\d+)と|(\d\.\d+)fmsy)")


@dataclass(frozen=True)
class Value:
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
    """Every candidate: from rows such as "SBlimit | 48.7万トン", and from columns headed as the ABC."""
    for page, _, cells in _rows(pages):
        name = next((name for name, words in LEVELS.items() if re.fullmatch(words, cells[0].key)), None)
        amounts = ((cell, match) for cell in cells[1:3] for match in _AMOUNT.finditer(cell.key)) if name else ()
        for cell, match in [*amounts][:1]:
            value = _value(str(name), match[1], unit_factor(match[2], "t") or 1.0, page, cell)
            yield value
            if name == "target" and "(sbmsy)" in "".join(cell.key for cell in cells):
                yield replace(value, name="biomass_msy")
        for cell in (cell for cell in cells if "abc" in cell.key and len(cell.key) < 25):
            yield from _under_abc(page, cell)


def _under_abc(page: Page, heading: Cell) -> Iterator[Value]:
    column = [page.cell(row, heading.column) for row in range(max(0, heading.row - 1), heading.row + 40)]
    first = next((n for n, cell in enumerate(column[:6]) if n > 1 and cell.digits() not in (None, "nan")), 0)
    words = normalise("".join(cell.text for cell in column[:first] if len(cell.text) < 25))
    if re.search(r"\d{4}年(?:漁期)?の?abc\(", words) and (factor := factor_of("t", words)):
        # In a PDF, a label that is centred on two rows has a line of its own.
        rows = (
            cell for cell in column[first:] if cell.text or len(page.row(cell.row)) != 1 or not page.headings_spread
        )
        for cell in takewhile(lambda cell: cell.digits() not in (None, "nan"), rows):
            if cell.row - column[first].row > 1 and page.cell(cell.row, 0).year:
                break
            yield _value("abc", str(cell.digits()), factor, page, cell)


def _value(name: str, digits: str, factor: float, page: Page, cell: Cell) -> Value:
    number = Decimal(digits.replace(",", ""))
    # An ABC of 6,730 t is rounded to tens.
    exponent = int(number.as_tuple().exponent) or max(
        0, min(int(number.normalize().as_tuple().exponent), number.adjusted() - 2)
    )
    return Value(name, float(number) * factor, 10.0**exponent * factor / 2, page, cell)


def find_curve(pages: list[Page]) -> dict[str, str | float]:
    """The one stock-recruit curve that is printed with its a, b and S.D., as printed; or nothing."""
    found = []
    for page, number, cells in _rows(pages):
        shape = next((shape for word, shape in CURVES.items() if cells[0].key.startswith(word)), None)
        above = {page.cell(number - 1, cell.column).key: cell.digits() for cell in cells} if shape and number else {}
        keys = {"a": "a", "b": "b", "s.d.": "sigma", "ρ": "rho"}
        numbers = {name: float(above[key] or "") for key, name in keys.items() if above.get(key) not in (None, "nan")}
        if {"a", "b", "sigma"} <= set(numbers):
            found.append({"curve": str(shape), **numbers})
    return found[0] if len(found) == 1 else {}  # type: ignore[return-value]


def find_betas(pages: list[Page]) -> tuple[float | None, dict[int, float]]:
    """The β of the adopted scenario, and those of single years, where the report states one of each."""
    usual, by_year = set[float](), dict[int, set[float]]()
    for page, number, cells in _rows(pages):
        if "シナリオで使用するβ" in cells[0].key:
            usual |= {*map(float, re.findall(r"^β=(\d\.\d+)", page.cell(number + 1, cells[0].column).key))}
        for year, onwards, *betas in _BETA_IN_YEAR.findall("".join(cell.key for cell in cells)):
            (usual if onwards else by_year.setdefault(int(year), set())).add(float("".join(betas)))
    return usual.pop() if len(usual) == 1 else None, {y: betas.pop() for y, betas in by_year.items() if len(betas) == 1}


def says(pages: list[Page], words: str) -> bool:
    return bool(re.search(words, normalise("".join(line for page in pages for line in page.lines()))))


def find_noise(pages: list[Page]) -> str:
    """How future recruits are drawn, by the method that the report names. Those that use the usual one name none."""
    return "backward" if says(pages, "バックワード・?リサンプリング|backwardresampling") else "lognormal"
