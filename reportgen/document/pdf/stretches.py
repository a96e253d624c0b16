"""Typesetting only the pages that an edit changes.

A stretch is a run of pages from one that starts with a whole block up to the next that does. Its layout depends on its
own blocks and on the few that did not fit after them, so it is kept for as long as those stay the same.
"""

import marshal
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from weasyprint.layout.block import block_level_page_break

from reportgen.document.pdf.flow import Flow, NotInStretches
from reportgen.document.pdf.painting import Painted, Painter
from reportgen.document.pdf.typesetter import lay_out_pages, whole_fonts
from reportgen.runtime.cache import Cache, digest

_OVERLAP = 2  # blocks laid out past a meeting point, to see whether a page starts there


@dataclass(frozen=True)
class Stretch:
    length: int  # in blocks
    depends_on: list[str]  # the keys of its blocks, and of those that ended its last page
    painted: Painted


def typeset(flow: Flow, cache: Cache, slot: str) -> list[Painted]:
    stored = marshal.loads(cache.get(slot, flow.head) or marshal.dumps([]))
    known = [Stretch(length, keys, Painted(**painted)) for length, keys, painted in stored]
    fitting = {
        start: stretch
        for start, key in enumerate(flow.keys)
        for stretch in known
        if key == stretch.depends_on[0] and flow.keys[start : start + len(stretch.depends_on)] == stretch.depends_on
    }
    kept_starts = list(fitting)
    stretches, start, stop, misses, painter = [], 0, 0, 0, Painter()
    while start < len(flow.blocks):
        if start in kept_starts:
            misses = 0
        if start in fitting:
            stretches.append(fitting[start])
            start += fitting[start].length
        else:
            ahead = [kept for kept in kept_starts if kept > start and kept + _OVERLAP > stop]
            stop = _meeting_point(flow, ahead, misses) + _OVERLAP
            fitting |= _new_stretches(flow, start, stop, painter)
            misses += 1
    cache.put(slot, flow.head, marshal.dumps([(s.length, s.depends_on, vars(s.painted)) for s in stretches]))
    return [stretch.painted for stretch in stretches]


def margins(flow: Flow, pages: int, cache: Cache, slot: str) -> Painted:
    """Apart from the text, so that a stretch is the same whichever page it falls on."""
    html = flow.blank(pages)

    def painted() -> bytes:
        laid_out = lay_out_pages(html, whole_fonts())
        return marshal.dumps(vars(Painter().paint(laid_out, laid_out.pages, tagged=False)))

    return Painted(**marshal.loads(cache.through(slot, digest(html), painted)))


def _meeting_point(flow: Flow, kept_starts: list[int], misses: int) -> int:
    """Where kept pages may take over again. Each miss looks twice as far, but an appendix always starts a page."""
    in_reach = kept_starts[: 2**misses] or [len(flow.blocks)]
    return next((start for start in in_reach[:-1] if flow.opens_appendix(start)), in_reach[-1])


def _new_stretches(flow: Flow, start: int, stop: int, painter: Painter) -> Iterator[tuple[int, Stretch]]:
    """By their first block. The window's last pages count only where the document ends too."""
    stop = min(stop, len(flow.blocks))
    laid_out = lay_out_pages(flow.window(start, stop), whole_fonts())
    pages = laid_out.pages[1:] if start else laid_out.pages
    elements = list(_main(laid_out.pages[0]).element)[1 if start else 0 :]
    if len(elements) != stop - start or not pages or _main(pages[0]).children[0].element is not elements[0]:
        raise NotInStretches
    number = {element: start + offset for offset, element in enumerate(elements)}
    openings = [(0, start, start)]  # the page, its first block, and the last block that kept it off the page before
    for index, (before, after) in enumerate(pairwise(_main(page).children for page in pages), 1):
        last, first = before[-1], after[0]
        if last.element is not first.element and first.element in number and _may_break(last, first):
            free = (box.element for box, following in pairwise(after) if _may_break(box, following))
            held_to = number.get(next(free, None), number.get(after[-1].element, stop) + 1)
            openings.append((index, number[first.element], min(held_to, stop)))
    if stop == len(flow.blocks):
        openings.append((len(pages), stop, stop))
    for (page, block, _), (next_page, next_block, held_to) in pairwise(openings):
        painted = painter.paint(laid_out, pages[page:next_page])
        yield block, Stretch(next_block - block, flow.keys[block : held_to + 1], painted)


def _main(page: Any) -> Any:
    (html, *_) = page._page_box.children
    main = next((box for body in html.children for box in body.children if box.element_tag == "main"), None)
    if main is None or not main.children:
        raise NotInStretches
    return main


def _may_break(before: Any, after: Any) -> bool:
    return not block_level_page_break(before, after).startswith("avoid")
