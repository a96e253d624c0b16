"""Makes one line of the several that a row of a table takes up when some of its cells wrap.

          1,04
    2024         3,900     becomes     2024  1,042  3,900
             2

The pieces of a number are joined only where the first is no number by itself. Otherwise they may be two numbers, so
they stay on two lines of one cell, which is reported as a gap.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

from reportgen.stock.reading.pdf_lines import SAME_TIER, Line, Word, run_on

MOST_LINES = 9  # in one row
WIDEST_LEADING = 2.0  # between the lines of one cell, in sizes of the type
_DIGITS = re.compile(r"[-+−]?[\d,.]+(?:[eE][-+]?\d*)?%?")  # a number, or a piece of one


def with_whole_rows(lines: list[Line]) -> list[Line]:
    """Return the lines, with those of each row made one."""
    lines = _folded(_ruled_rows(lines))
    lines = _folded(_runs(lines, _are_interleaved))
    lines = _folded(_centred_rows(lines))
    return _with_number_ends(lines)


def _runs(lines: list[Line], go_together: Callable[[Line, Line], bool]) -> Iterator[list[Line]]:
    """Yield all the lines, in runs of neighbours that go together. Text and struck lines stand alone."""
    run: list[Line] = []
    for line in lines:
        if run and not (_may_be_cells(run[-1]) and _may_be_cells(line) and go_together(run[-1], line)):
            yield run
            run = []
        run.append(line)
    if run:
        yield run


def _may_be_cells(line: Line) -> bool:
    return bool(line.words) and not line.is_text


def _is_ruled_off(upper: Line, lower: Line) -> bool:
    return any(upper.is_ruled_off(lower, word.centre) for word in (*upper.words, *lower.words))


def _are_interleaved(upper: Line, lower: Line) -> bool:
    """Say whether two lines are half a line apart, as cells of one and of two lines are when both are centred."""
    return upper.distance(lower) < SAME_TIER and not _is_ruled_off(upper, lower)


def _are_in_one_band(upper: Line, lower: Line) -> bool:
    return upper.distance(lower) < WIDEST_LEADING and not _is_ruled_off(upper, lower)


def _ruled_rows(lines: list[Line]) -> Iterator[list[Line]]:
    """Yield the lines that one box of a grid holds together, and each other line alone."""
    for run in _runs(lines, _are_in_one_band):
        first, last = run[0], run[-1]
        if len(run) > 1 and all(line.uprights for line in run):
            reach = WIDEST_LEADING * first.size
            across = first.words[0].centre
            is_ruled_above = first.ruling.parts(first.middle - reach, first.middle, across)
            is_ruled_below = last.ruling.parts(last.baseline, last.baseline + reach, across)
            if is_ruled_above and is_ruled_below:
                yield run
                continue
        yield from ([line] for line in run)


def _centred_rows(lines: list[Line]) -> Iterator[list[Line]]:
    """Yield each row that has the two halves of a cell above and below it with those, and each other line alone."""
    number = 0
    while number < len(lines):
        three = lines[number : number + 3]
        follows_a_row = number > 0 and lines[number - 1].is_row
        if follows_a_row and len(three) == 3 and all(map(_may_be_cells, three)) and _is_centred(*three):
            yield three
            number += 3
        else:
            yield three[:1]
            number += 1


def _is_centred(above: Line, row: Line, below: Line) -> bool:
    """Say whether a row lies midway between two lines of few words, which are the top and bottom of its cells."""
    if max(len(above.words), len(below.words)) >= min(len(row.words), 3):
        return False
    is_midway = abs(above.distance(row) - row.distance(below)) < 0.5
    if not is_midway or above.words[0].cell.year or below.words[0].cell.year:
        return False
    for upper in above.words:
        if any(word.overlap(upper) > 0 and not upper.is_painted_before(word) for word in row.words):
            return False
    return all(any(lower.overlap(upper) > 0 for upper in above.words) for lower in below.words)


def _folded(runs: Iterator[list[Line]]) -> list[Line]:
    """Return the lines of all runs, with each run that proves to be one row as one line."""
    lines = []
    for run in runs:
        row = _as_one_row(run) if 1 < len(run) <= MOST_LINES else None
        lines.extend([row] if row else run)
    return lines


def _as_one_row(run: list[Line]) -> Line | None:
    """Return the row that some lines make, or None if they are headings or several rows."""
    words = [word for line in run for word in line.words]
    has_broken_number = any(_DIGITS.fullmatch(word.text) and not word.is_number for word in words)
    are_headings = any(line.counts_up for line in run) and not has_broken_number
    if are_headings or not any(word.is_amount for word in words):
        return None
    stacks = _stacks(run)
    if len(stacks) < 2 or not all(_may_be_one_cell(stack) for stack in stacks):
        return None
    single_numbers = [stack[0] for stack in stacks if len(stack) == 1 and _is_numeric(stack[0][1])]
    doubtful = [stack for stack in stacks if "\n" in _cell_of(stack).text]
    if doubtful and not single_numbers:
        return None
    # Two rows that share a label have numbers of like length. A wrapped number ends in a shorter line.
    if len(doubtful) > 1 and any(len(stack[-1][1].text) >= len(stack[0][1].text) for stack in doubtful):
        return None
    main_line = single_numbers[0][0] if single_numbers else run[0]
    struck = [word for line in run for word in line.struck]
    cells = [_cell_of(stack) for stack in stacks]
    cells[0] = _with_whole_year(cells[0])
    return replace(main_line, words=cells, struck=struck, headroom=main_line.baseline - run[0].baseline)


def _with_whole_year(label: Word) -> Word:
    """Return a row's label with the pieces of a wrapped year joined, such as 199 and 5."""
    whole = replace(label, text=label.text.replace("\n", ""))
    return whole if whole.cell.year is not None else label


def _is_numeric(word: Word) -> bool:
    return word.is_number or word.is_amount or bool(_DIGITS.fullmatch(word.text))


def _stacks(run: list[Line]) -> list[list[tuple[Line, Word]]]:
    """Return the words that stand over each other, each with its line, from the left and from the top."""
    placed = [(line, word) for line in run for word in line.words]
    stacks: list[list[tuple[Line, Word]]] = []
    right = float("-inf")
    for line, word in sorted(placed, key=lambda pair: pair[1].left):
        if word.left >= right:
            stacks.append([])
        stacks[-1].append((line, word))
        right = max(right, word.right)
    return [sorted(stack, key=lambda pair: pair[0].baseline) for stack in stacks]


def _may_be_one_cell(stack: list[tuple[Line, Word]]) -> bool:
    """A cell is all words or all digits. Words over a number are its heading, and two years are of two rows."""
    words = [word for _, word in stack]
    numeric = [word for word in words if _is_numeric(word)]
    if len(words) == 1 or not numeric:
        return True
    if len(numeric) < len(words):
        is_phrase = len(words) - len(numeric) > 1 and not _is_numeric(words[-1])
        return is_phrase or not any(word.is_amount for word in numeric)
    is_one_to_a_line = all(upper is not lower for (upper, _), (lower, _) in pairwise(stack))
    return is_one_to_a_line and sum(word.cell.year is not None for word in words) < 2


def _cell_of(stack: list[tuple[Line, Word]]) -> Word:
    """Return the cell that some words make, which stand over each other."""
    words = [word for _, word in stack]
    cell = words[0]
    are_numbers = all(_is_numeric(word) for word in words)
    for word in words[1:]:
        if not are_numbers:
            text = run_on(cell.text, word.text)
        elif _completes(cell, word):
            text = cell.text + word.text
        else:
            text = f"{cell.text}\n{word.text}"
        cell = replace(cell.widened(word), text=text)
    return cell


def _completes(upper: Word, lower: Word) -> bool:
    """Say whether two pieces are one number, of which one is plainly only a part: 1,04 and 2, or 1 and ,042."""
    if not _DIGITS.fullmatch(upper.text):
        return False
    is_part = upper.cell.digits() is None or upper.text.endswith(".") or lower.text.startswith(",")
    whole = replace(upper, text=upper.text + lower.text)
    return is_part and not upper.text.endswith("%") and whole.cell.bare.digits() is not None


def _with_number_ends(lines: list[Line]) -> list[Line]:
    """Return the lines, with each that holds only the ends of the numbers above it joined to those."""
    whole: list[Line] = []
    for line in lines:
        completed = _completed(whole[-1], line) if whole and _may_be_cells(line) else None
        if completed:
            whole[-1] = completed
        else:
            whole.append(line)
    return whole


def _completed(row: Line, ends: Line) -> Line | None:
    """Return a row with the ends of its numbers added, or None if the line under it holds anything else."""
    is_far = row.page == ends.page and row.distance(ends) > WIDEST_LEADING
    if len(ends.words) >= len(row.words) or is_far:
        return None
    words = list(row.words)
    for end in ends.words:
        above = [position for position, word in enumerate(words) if word.overlap(end) > 0]
        if len(above) != 1:
            return None
        start = words[above[0]]
        whole = replace(start, text=start.text + end.text)
        is_year = above == [0] and whole.text.isdecimal() and whole.cell.year is not None
        if not is_year and not _completes(start, end):
            return None
        words[above[0]] = whole
    return replace(row, words=words)
