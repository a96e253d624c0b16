"""Tells which columns of a PDF's table each heading stands for.

          catch (t)                  a heading may span columns,
year   south   north   survey
              (isles)  index         wrap over lines,
2020     100      40                 or be the only sign of a column that is empty on this page
"""

from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby
from math import inf

from reportgen.stock.reading.pdf_lines import SAME_TIER, WIDEST_SPACE_IN_A_PHRASE, Line, Word, run_on
from reportgen.stock.reading.runs import AGE_HEADINGS, YEAR_HEADINGS
from reportgen.stock.units import is_unit

# What counts against a way of sharing columns among headings, in widths of a column. Adding one column to a span
# moves its centre by half a width, so a column is left out only where that centres the heading better.
LEFT_OUT = 0.3
FLUSH_LEFT = 0.35
SPLIT_AGES = 10.0
TYPEWRITER_SPACE = 0.65  # in sizes of the type
_BRACKETS = ("(", "（", "[")


@dataclass(frozen=True)
class Columns:
    """The extent of the labels of a table's rows, which are column 0, and the extents of its columns from 1 on.

    `headed` are the same columns, each widened to hold its own heading.
    """

    labels: Word | None
    extents: list[Word]
    headed: tuple[Word, ...] = ()

    def holding(self, word: Word, may_be_label: bool) -> list[int]:
        """Return the number of the column that holds a word of a row, or of each that a number reaches into."""
        if not self.extents or word.right <= self.extents[0].left:
            return [0]
        if may_be_label and word.centre < self.extents[0].left:
            return [0]
        overlaps = [word.overlap(extent) for extent in self.extents]
        met = [number for number, overlap in enumerate(overlaps, 1) if overlap > 0]
        if word.is_number and len(met) > 1:
            return met
        return [overlaps.index(max(overlaps)) + 1]


@dataclass(frozen=True, eq=False)
class _Heading:
    word: Word
    line: Line
    depth: int  # the number of its line among the headings

    def is_over(self, other: "_Heading") -> bool:
        return self.depth < other.depth and self.word.overlap(other.word) > 0

    def is_level_with(self, other: "_Heading") -> bool:
        return self.line.distance(other.line) < SAME_TIER

    def wraps_into(self, lower: "_Heading") -> bool:
        """Say whether a lower heading is the next line of the same cell."""
        is_ruled_off = self.line.is_ruled_off(lower.line, self.word.centre)
        return self.is_over(lower) and self.word.is_painted_before(lower.word) and not is_ruled_off


def _headings(lines: list[Line], columns: Columns) -> tuple[list[_Heading], list[_Heading]]:
    """Return the words in the corner above the labels, and the headings of the columns, each from the top down."""
    corner = []
    headings = []
    for depth, line in enumerate(lines):
        for word in line.words:
            heading = _Heading(word, line, depth)
            if _is_in_corner(word, columns):
                corner.append(heading)
            else:
                headings.append(heading)
    return corner, headings


def _is_in_corner(word: Word, columns: Columns) -> bool:
    if columns.labels is None or word.centre > columns.extents[0].left:
        return False
    if word.cell.key in (*YEAR_HEADINGS, *AGE_HEADINGS) and word.right < columns.extents[0].left:
        return True
    if word.cell.year is not None and word.centre > columns.labels.centre:
        return False
    over_labels = word.overlap(columns.labels)
    return word.centre < columns.labels.right or over_labels > max(0, word.overlap(columns.extents[0]))


def with_headed_columns(columns: Columns, lines: list[Line]) -> Columns:
    """Return the columns with the extents of their headings, and with a column for each heading that has no values."""
    corner, headings = _headings(lines, columns)
    lowest = [heading for heading in headings if not any(heading.is_over(other) for other in headings)]
    side = _side_of_numbers(corner, lowest, columns)
    extents = list(columns.extents)
    own: dict[Word, _Heading] = {}
    for _, on_one_line in groupby(reversed(lowest), key=lambda heading: heading.depth):
        tier = list(on_one_line)
        apart = []
        for heading in tier:
            extent = max(extents, key=heading.word.overlap)
            if heading.word.overlap(extent) > 0:
                own.setdefault(extent, heading)
            else:
                apart.append(heading)
        # A heading that is centred may miss numbers that are flush right.
        for direction in (side, -side):
            for heading in list(apart):
                beside = _next_column(heading, direction, extents, tier)
                if beside is not None and beside not in own:
                    own[beside] = heading
                    apart.remove(heading)
        for heading in apart:
            if _heads_an_empty_column(heading, own):
                extent = Word("", heading.word.left, heading.word.right)
                extents = sorted([*extents, extent], key=lambda each: each.left)
                own[extent] = heading
    headed = tuple(extent.widened(own[extent].word) if extent in own else extent for extent in extents)
    return Columns(columns.labels, extents, headed)


def _side_of_numbers(corner: list[_Heading], lowest: list[_Heading], columns: Columns) -> int:
    """Return 1 if a table's numbers stand to the right of their headings, as they mostly do, and -1 if to the left."""
    offsets = []
    if corner and columns.labels:
        offsets.append(columns.labels.centre - corner[-1].word.centre)
    for heading in lowest:
        under = [extent for extent in columns.extents if heading.word.overlap(extent) > 0]
        if len(under) == 1 and heading.is_level_with(lowest[-1]):
            offsets.append(under[0].centre - heading.word.centre)
    return -1 if offsets and max(offsets) < -1 else 1


def _next_column(heading: _Heading, direction: int, extents: list[Word], tier: list[_Heading]) -> Word | None:
    """Return the next column to the right (1) or left (-1) of a heading, unless a rule or a heading comes first."""
    centre = heading.word.centre
    for extent in _columns_beside(heading, extents):
        left, right = sorted((centre, extent.centre))
        is_that_way = direction * (extent.centre - centre) > 0
        if is_that_way and not any(left < other.word.centre < right for other in tier):
            return extent
    return None


def _columns_beside(heading: _Heading, extents: list[Word]) -> list[Word]:
    """Return the nearest column on each side of a heading, unless a ruling line comes between."""
    centre = heading.word.centre
    to_the_left = [extent for extent in extents if extent.centre < centre]
    to_the_right = [extent for extent in extents if extent.centre >= centre]
    beside = [*to_the_left[-1:], *to_the_right[:1]]
    return [extent for extent in beside if not heading.line.is_ruled_between(*sorted((centre, extent.centre)))]


def _heads_an_empty_column(heading: _Heading, own: dict[Word, _Heading]) -> bool:
    """Say whether a heading without values stands in line with those of the columns, and not above them."""
    for extent, other in own.items():
        is_in_its_cell = heading.word.overlap(extent.widened(other.word)) > 0
        if is_in_its_cell or _is_same_name(heading, other):
            return False
    return any(heading.is_level_with(other) or heading.depth > other.depth for other in own.values())


def _is_same_name(heading: _Heading, other: _Heading) -> bool:
    """Say whether two words on one line are one name with a wide space in it, as in 合　計 and "Catch (t)"."""
    if heading.depth != other.depth or heading.word.is_number:
        return False
    gap = -heading.word.overlap(other.word) / heading.line.size
    if len(heading.word.text) == 1 and len(other.word.text) == 1:
        return gap < WIDEST_SPACE_IN_A_PHRASE
    may_go_on = heading.word.text.isascii() or heading.word.text.startswith(_BRACKETS)
    return may_go_on and gap < TYPEWRITER_SPACE


def heading_rows(lines: list[Line], columns: Columns) -> list[dict[int, str]]:
    """Return a row for each line of headings, with every heading in each column that it stands for.

    The headings of all columns end in the last row, so the first rows may be empty.
    """
    if not lines:
        return []
    corner, headings = _headings(lines, columns)
    stacks: list[list[_Heading]] = [[] for _ in columns.headed]  # of each column, from the bottom up
    for _, on_one_line in groupby(reversed(headings), key=lambda heading: heading.depth):
        tier = sorted(on_one_line, key=lambda heading: heading.word.left)
        for heading, positions in _spans(tier, columns.headed, stacks):
            for position in positions:
                stacks[position].append(heading)
    rows: list[dict[int, str]] = [{} for _ in lines]
    for column, stack in enumerate([corner, *stacks]):
        for height, text in enumerate(reversed(_texts(stack)), 1):
            rows[-height][column] = text
    return rows


def _texts(stack: list[_Heading]) -> list[str]:
    """Return the headings of one column from the top down, with the lines of each cell joined. A unit stays apart."""
    texts: list[str] = []
    above = None
    for heading in sorted(stack, key=lambda heading: (heading.depth, heading.word.left)):
        text = heading.word.text
        stands_apart = text.startswith(_BRACKETS) or is_unit(text) or heading.word.is_number
        if above and above.depth == heading.depth:
            texts[-1] += f" {text}"
        elif above and (_has_open_bracket(texts[-1]) or (above.wraps_into(heading) and not stands_apart)):
            texts[-1] = run_on(texts[-1], text)
        else:
            texts.append(text)
        above = heading
    return texts


def _has_open_bracket(text: str) -> bool:
    return text.count("(") + text.count("（") > text.count(")") + text.count("）")


def _spans(
    tier: list[_Heading], extents: tuple[Word, ...], stacks: list[list[_Heading]]
) -> list[tuple[_Heading, list[int]]]:
    """Return each heading of one line with the positions of its columns. `stacks` has the headings under the line."""
    spans = []
    free = {position for position, stack in enumerate(stacks) if _may_be_spanned(stack, tier[0])}
    undecided = []
    for heading in tier:
        nearest = _nearest(heading, extents)
        wrapped = [position for position, stack in enumerate(stacks) if stack and heading.wraps_into(stack[-1])]
        headings_under = {stack[-1] for stack in stacks if stack and heading.is_over(stack[-1])}
        if wrapped and len(headings_under) == 1:
            spans.append((heading, wrapped))
        elif nearest not in free:
            spans.append((heading, [nearest]))
        else:
            undecided.append(heading)
    for _, positions in spans:
        free.difference_update(positions)
    for run in _unbroken_runs(sorted(free), extents, tier[0].line):
        over_run = [heading for heading in undecided if _nearest(heading, extents) in run]
        run = _under_a_rule(run, over_run, extents, stacks)
        if 0 < len(over_run) <= len(run):
            ages = [stacks[position][-1].word.cell.age for position in run]
            shares = _shared_out([each.word for each in over_run], [extents[position] for position in run], ages)
            for heading, share in zip(over_run, shares, strict=True):
                spans.append((heading, run[share.start : share.stop]))
    decided = {heading for heading, _ in spans}
    spans.extend((heading, [_nearest(heading, extents)]) for heading in undecided if heading not in decided)
    return spans


def _nearest(heading: _Heading, extents: tuple[Word, ...]) -> int:
    """Return the position of the column that a heading overlaps most, or else lies nearest to in the same box."""
    beside = _columns_beside(heading, list(extents))
    return extents.index(max(beside or extents, key=heading.word.overlap))


def _may_be_spanned(stack: list[_Heading], upper: _Heading) -> bool:
    """Say whether a column has a name of its own, which lies clear below an upper heading."""
    has_name = any(not each.word.text.startswith(_BRACKETS) and not is_unit(each.word.text) for each in stack)
    return has_name and not upper.is_level_with(stack[-1])


def _unbroken_runs(positions: list[int], extents: tuple[Word, ...], line: Line) -> list[list[int]]:
    """Return the runs of neighbouring columns that no upright ruling line parts at the height of a line."""
    runs: list[list[int]] = []
    for position in positions:
        adjoins = bool(runs) and runs[-1][-1] == position - 1
        if adjoins and not line.is_ruled_between(extents[position - 1].centre, extents[position].centre):
            runs[-1].append(position)
        else:
            runs.append([position])
    return runs


def _under_a_rule(
    run: list[int], over_run: list[_Heading], extents: tuple[Word, ...], stacks: list[list[_Heading]]
) -> list[int]:
    """Return the columns that the rules under some headings reach over. Without such rules, all may be spanned."""
    if not over_run:
        return run
    line = over_run[0].line
    ruled = [position for position in run if line.is_ruled_off(stacks[position][-1].line, extents[position].centre)]
    all_are_underlined = all(_nearest(heading, extents) in ruled for heading in over_run)
    return ruled if all_are_underlined else run


def _shared_out(words: list[Word], extents: list[Word], ages: list[int | None]) -> tuple[range, ...]:
    """Return the columns of each heading, such that the headings are best centred and few columns are left out."""
    count = len(extents)
    width = max(1.0, (extents[-1].right - extents[0].left) / count)

    def parts_ages(cut: int) -> bool:
        if not 0 < cut < count:
            return False
        before = ages[cut - 1]
        return before is not None and ages[cut] == before + 1

    def misfit(word: Word, start: int, stop: int) -> float:
        span = replace(extents[start], right=extents[stop - 1].right)
        off_centre = abs(word.centre - span.centre) / width
        if abs(word.left - span.left) < width / 8:
            off_centre = min(off_centre, FLUSH_LEFT)
        return off_centre + SPLIT_AGES * (parts_ages(start) + parts_ages(stop))

    @cache
    def best(first_word: int, start: int) -> tuple[float, tuple[range, ...]]:
        """Return the least misfit of the words from `first_word` on over the columns from `start` on, and how."""
        if first_word == len(words):
            return LEFT_OUT * (count - start), ()
        if start == count:
            return inf, ()
        cost, shares = best(first_word, start + 1)
        choices = [(cost + LEFT_OUT, shares)]
        for stop in range(start + 1, count + 1):
            cost, shares = best(first_word + 1, stop)
            choices.append((cost + misfit(words[first_word], start, stop), (range(start, stop), *shares)))
        return min(choices, key=lambda choice: choice[0])

    return best(0, 0)[1]
