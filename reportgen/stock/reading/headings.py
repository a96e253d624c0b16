"""The texts that head each column or row of a table, where one is typed once for several and not merged."""

from reportgen.stock.cells import Cell
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.table import Heading
from reportgen.stock.units import is_unit


def column_headings(page: Page, rows: range, columns: list[int]) -> list[Heading]:
    """Return the heading of each column, from the texts in `rows`.

    A text counts for each column to its right that has a heading below it, until a higher row starts anew.
    Here the second column is headed ("catch", "west"):

        catch         effort
        east   west   east   west
    """
    typed = [_shown(page, row, columns) for row in rows]
    tiers = [list(tier) for tier in typed]
    if not page.headings_spread:
        for level in reversed(range(len(tiers))):
            tiers[level] = _spread(tiers[level], above=typed[:level], below=tiers[level + 1 :])
    return [_distinct(heading) for heading in zip(*tiers, strict=True)]


def _spread(tier: list[str], above: list[list[str]], below: list[list[str]]) -> list[str]:
    """Return a row of headings with each text copied into the empty cells to its right that it stands for."""
    tiers_of_names = [each for each in below if any(text and not is_unit(text) for text in each)]
    if not tiers_of_names:
        return tier
    lower = tiers_of_names[0]
    spread = list(tier)
    for column in range(1, len(spread)):
        if spread[column]:
            continue
        left = column - 1
        has_name_below = lower[column] and not is_unit(lower[column])
        left_heads_a_group = lower[left] and lower[left] != spread[left]
        if has_name_below and left_heads_a_group and not any(_starts_anew(each, column) for each in above):
            spread[column] = spread[left]
    return spread


def _starts_anew(tier: list[str], column: int) -> bool:
    """Say whether a row of headings has a new name in this column."""
    text = tier[column]
    return bool(text) and text != tier[column - 1] and not is_unit(text)


def row_headings(page: Page, rows: list[int], label_columns: range, sections: dict[int, str]) -> list[Heading]:
    """Return the heading of each row. `sections` holds, by row, the words that head all the rows after them.

    A text counts for the ages and the total below it. Here the second row is headed ("catch", "1"):

        catch  0
               1
               total
    """
    headings = []
    outer_above: list[str] = []
    for row in rows:
        texts = _shown(page, row, label_columns)
        outer = texts[:-1]
        innermost = Cell(texts[-1] if texts else "", 0, 0)
        is_of_a_group = innermost.age is not None or innermost.is_total
        if is_of_a_group and not any(outer):
            outer = outer_above
        section_rows = [start for start in sections if start < row]
        section = sections[max(section_rows)] if section_rows else ""
        headings.append(_distinct((section, *outer, innermost.text)))
        outer_above = outer
    return headings


def _shown(page: Page, row: int, columns: list[int] | range) -> list[str]:
    """Return the text that a row shows in each of the columns, on one line."""
    return [" ".join(page.shown(row, column).split()) for column in columns]


def _distinct(texts: tuple[str, ...]) -> Heading:
    """Return the texts in their order, without empty ones and repeats."""
    return tuple(dict.fromkeys(text for text in texts if text))
