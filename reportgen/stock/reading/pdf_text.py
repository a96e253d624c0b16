"""Tells the lines of a PDF that hold numbers and are no tables: prose, equations and the labels of figures.

Each such line becomes one piece of text. A line is left as it is unless something shows what it is.
"""

import re
from itertools import pairwise

from reportgen.stock.cells import normalise
from reportgen.stock.reading.pdf_lines import Line, Word
from reportgen.stock.reading.titles import is_caption

# These are in sizes of the type.
WIDEST_GAP_IN_PROSE = 1.6
NARROWEST_GUTTER = 0.8  # between two cells
EQUATION_REACH = 2.3  # from the line that has its number, to its fractions and cases
LIMITS_REACH = 1.0
WIDEST_ROW_SPACING = 2.5  # the ticks of an axis mostly lie further apart than the rows of a table

SHORTEST_SENTENCE = 20  # characters
FEWEST_TICKS = 3

_PUNCTUATION = re.compile(r"[、。，．]|[^\W\d][.,:](?: |$)")
_CLAUSE = re.compile("[ぁ-ん]、.{5}")
_GRAMMAR = re.compile(r"[ぁ-ん]+|\b(?:the|of|and|in|to|is|was|for)\b")
_SECTION_NUMBER = re.compile(r"\d{1,2}[.．]|[(（]?\d{1,2}[)）]|[*※]+\d?")
_FIGURE_CAPTION = re.compile(r"(?:補足|付)?図\d|(?:appendix|supplementary)?fig(?:ure|\.)[a-z]?\d")
_EQUATION_NUMBER = re.compile(r"[(（]式? ?\d{1,2}(?:[-.]\d{1,2})?[)）]")
_MATHEMATICS = re.compile("[=＝∑∫∏\U0001d400-\U0001d7ff]")


def with_text_marked(lines: list[Line]) -> list[Line]:
    """Return the lines, with those of prose, equations and figures each made one piece of text."""
    marked = with_prose_marked(lines)
    others: set[int] = set()
    for number, line in enumerate(lines):
        if not line.words:
            continue
        if _EQUATION_NUMBER.fullmatch(line.words[-1].text):
            others.update(_equation_around(marked, number))
        if _FIGURE_CAPTION.match(normalise(line.text)):
            others.update(_figure_above(marked, number))
    return [line.as_text() if number in others else line for number, line in enumerate(marked)]


def with_prose_marked(lines: list[Line]) -> list[Line]:
    """Return the lines, with each line of prose made one piece of text."""
    return [line.as_text() if _is_prose(line) else line for line in lines]


def _is_prose(line: Line) -> bool:
    """Say whether a line is a caption, a section's title, or reads as a sentence and has no gap that parts cells."""
    words = line.words
    if not words or line.is_ruled_between(words[0].left, words[-1].right):
        return False
    if is_caption(line.text) or _FIGURE_CAPTION.match(normalise(line.text)):
        return True
    if len(words) == 2 and _SECTION_NUMBER.fullmatch(words[0].text) and not words[1].cell.is_number:
        return True
    if len(words) == 1:
        is_in_a_cell = line.is_ruled_between(float("-inf"), words[0].left)
        return line.text.endswith("。") and not is_in_a_cell
    if _CLAUSE.search(words[0].text) and not any(word.is_amount for word in words):
        return True  # its gaps may hold symbols that are pictures
    gaps = [after.left - before.right for before, after in pairwise(words)]
    # A narrow table may have a name, its value, and then a whole sentence about it.
    has_value_apart = words[1].is_amount and min(gaps[:2]) > NARROWEST_GUTTER * line.size
    if max(gaps) > WIDEST_GAP_IN_PROSE * line.size or has_value_apart:
        return False
    if line.text.endswith("。"):
        return True
    letters = sum(character.isalpha() for character in line.text)
    has_values_in_a_row = any(before.is_amount and after.is_amount for before, after in pairwise(words))
    if letters < SHORTEST_SENTENCE / 2 or len(line.text) < SHORTEST_SENTENCE or has_values_in_a_row:
        return False
    has_number_in_a_phrase = any(word.is_number for word in words[1:-1]) and len(_GRAMMAR.findall(line.text)) > 2
    return has_number_in_a_phrase or bool(_PUNCTUATION.search(line.text))


def is_running_text(line: Line) -> bool:
    """Say whether a line that is in no table is long and evenly spaced, as an entry in a list of references is."""
    words = line.words
    if len(line.text) < SHORTEST_SENTENCE or line.is_ruled_between(words[0].left, words[-1].right):
        return False
    return all(after.left - before.right < WIDEST_GAP_IN_PROSE * line.size for before, after in pairwise(words))


def _equation_around(lines: list[Line], numbered: int) -> list[int]:
    """Return the lines of the equation whose number ends a line. There are none if nothing there is mathematics."""
    around = range(max(0, numbered - 4), min(len(lines), numbered + 5))
    near = [number for number in around if lines[number].distance(lines[numbered]) < EQUATION_REACH]
    is_mathematics = any(_MATHEMATICS.search(lines[number].text) for number in near)
    amounts = sum(word.is_amount and len(word.text) > 1 for word in lines[numbered].words)
    if not is_mathematics or amounts > 1:
        return []
    # The limits of a sum or a product may stand higher still, in lines that run into each other.
    top = near[0]
    while top > 0 and lines[top - 1].distance(lines[top]) < LIMITS_REACH and not lines[top - 1].is_text:
        top -= 1
    return list(range(top, near[-1] + 1))


def _figure_above(lines: list[Line], caption: int) -> list[int]:
    """Return the lines from a figure's caption up to the top of its highest axis. Without an axis there are none."""
    above = []
    for number in reversed(range(caption)):
        line = lines[number]
        ends_figure = line.is_text and (is_caption(line.text) or len(line.text) >= SHORTEST_SENTENCE)
        if line.page != lines[caption].page or ends_figure:
            break
        above.append(number)
    top = _top_of_axes([lines[number] for number in above])
    if top is None:
        return []
    figure = [number for number in above if lines[number].baseline >= top.baseline]
    # Legends, the highest ticks and further panels may follow, up to anything that could be a row of a table.
    is_under_a_table_caption = above[-1] > 0 and is_caption(lines[above[-1] - 1].text)
    for number in above[len(figure) :]:
        if is_under_a_table_caption or not _may_label_a_figure(lines[number], lines[max(0, number - 1)]):
            break
        figure.append(number)
    return figure


def _may_label_a_figure(line: Line, above: Line) -> bool:
    """Say whether all the amounts of a line are round, as ticks are, and it is not one of several rows."""
    significant = [re.sub(r"\D", "", word.text).strip("0") for word in line.words if word.is_amount]
    are_round = all(len(digits) <= 2 for digits in significant)
    is_like_the_row_above = len(above.words) == len(line.words) > 2 and above is not line
    are_rows = is_like_the_row_above and _has_several_values(line) and line.distance(above) < WIDEST_ROW_SPACING
    has_named_value = line.is_row and not line.words[0].is_number and line.words[1].is_amount
    return are_round and not are_rows and not has_named_value


def _top_of_axes(upwards: list[Line]) -> Line | None:
    """Return the highest line that has a tick of an upright axis, whose labels rise evenly at even distances."""
    stacks: list[list[tuple[Line, Word]]] = []
    for line in upwards:
        for word in line.words:
            if not word.is_amount or word.cell.bare.digits() is None:
                continue
            stack = next((each for each in stacks if each[-1][1].overlap(word) > 0), None)
            if stack is None:
                stacks.append([(line, word)])
            else:
                stack.append((line, word))
    tops = []
    for stack in stacks:
        for start in range(len(stack) - FEWEST_TICKS + 1):
            ticks = stack[start : start + FEWEST_TICKS]
            if _are_ticks(ticks):
                tops.append(ticks[-1][0])
    return min(tops, key=lambda line: line.baseline, default=None)


def _are_ticks(ticks: list[tuple[Line, Word]]) -> bool:
    """Say whether three numbers, from the bottom up, label an axis. The β of a table's rows rise evenly too."""
    low, middle, high = (float(word.cell.bare.digits() or 0) for _, word in ticks)
    lowest, between, highest = (line for line, _ in ticks)
    rise_evenly = middle > low and abs((high - middle) - (middle - low)) < 1e-6 * (middle - low)
    rise_tenfold = low > 0 and middle == 10 * low and high == 10 * middle
    spacing = lowest.distance(between)
    are_evenly_spaced = abs(between.distance(highest) - spacing) < 0.2
    are_rows = spacing < WIDEST_ROW_SPACING and all(_has_several_values(line) for line, _ in ticks)
    return (rise_evenly or rise_tenfold) and are_evenly_spaced and not are_rows


def _has_several_values(line: Line) -> bool:
    """Say whether a line is data. Panels side by side repeat one tick, which makes no data."""
    return line.is_data and len({word.text for word in line.words}) > 1
