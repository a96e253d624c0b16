"""The texts that head each column or row of a table, where one is typed once for several and not merged."""

from reportgen.stock.cells import Cell
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.table import Heading
from reportgen.stock.units import is_unit


def column_headings(page: Page, rows: range, columns: list[int]) -> list[Heading]:
    """A text counts for each column to its right that has a heading below it, until a higher row starts anew."""
    typed = [[_shown(page, row, column) for column in columns] for row in rows]
    texts = [list(line) for line in typed]
    for level in () if page.headings_spread else reversed(range(len(texts))):
        upper = texts[level]
        named = (line for line in texts[level + 1 :] if not all(map(is_unit, filter(None, line))))
        lower = next(named, [""] * len(columns))
        for n in range(1, len(columns)):
            starts_anew = any(line[n] and line[n] != line[n - 1] and not is_unit(line[n]) for line in typed[:level])
            under_one = lower[n] and lower[n - 1] and lower[n - 1] != upper[n - 1] and not is_unit(lower[n])
            if not upper[n] and under_one and not starts_anew:
                upper[n] = upper[n - 1]
    return [_distinct(heading) for heading in zip(*texts, strict=True)]


def row_headings(page: Page, rows: list[int], labels: range, sections: dict[int, str]) -> list[Heading]:
    """A text counts for the ages and the total below it. `sections` are the rows that only head those after them."""
    headings, before = [], [""] * len(labels)
    for row in rows:
        texts = [_shown(page, row, column) for column in labels]
        own = Cell("".join(texts[-1:]), 0, 0)
        if (own.age is not None or own.is_total) and not any(texts[:-1]):
            texts[:-1] = before[:-1]
        section = sections.get(max((start for start in sections if start < row), default=-1), "")
        headings.append(_distinct((section, *texts)))
        before = texts
    return headings


def _shown(page: Page, row: int, column: int) -> str:
    return " ".join(page.shown(row, column).split())


def _distinct(texts: tuple[str, ...]) -> Heading:
    return tuple(dict.fromkeys(filter(None, texts)))
