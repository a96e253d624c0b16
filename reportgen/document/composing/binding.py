"""Two documents bound as one, the captions of the first pointing to the same items in the second."""

import re
from dataclasses import replace
from typing import TypeVar

from reportgen.document.model import Block, Document, Equation, Exhibit, Prose, TitlePage
from reportgen.language.locale import Locale

FRONT = "front-"
AnyBlock = TypeVar("AnyBlock", bound=Block)


def bind(front: Document, back: Document, locale: Locale) -> Document:
    same = {(exhibit.kind, exhibit.source, exhibit.own): exhibit for exhibit in back.exhibits if exhibit.number}
    blocks, pointed = [*map(_with_own_anchors, front.blocks)], False
    for exhibit in (block for block in blocks if isinstance(block, Exhibit) and block.number):
        twin = same.get((exhibit.kind, exhibit.source, exhibit.own))
        if twin and twin.image == exhibit.image and repr(twin.parts) == repr(exhibit.parts):
            link = f'<a class="mention" href="#{twin.anchor}">SC {twin.number}</a>'
            pointed, exhibit.text = True, exhibit.text + (f"（{link}）" if locale.ja else f" ({link})")
    remark = locale.t("SC in a caption points to the same item in the assessment, which is bound after this document.")
    if pointed:
        blocks.insert(0, Prose(f"<p>{remark}</p>", "note"))
    return replace(
        front,
        blocks=[
            *blocks,
            TitlePage(back.title, back.byline),
            *back.blocks,
        ],
        warnings=[*front.warnings, *back.warnings],
        passages=front.passages | back.passages,
    )


def _with_own_anchors(block: AnyBlock) -> AnyBlock:
    def moved(html: str) -> str:
        return re.sub(r'(<a class="\w+" href="#|<p id="|<call key=")', rf"\1{FRONT}", html)

    block = replace(block)
    if not isinstance(block, Prose | TitlePage) and block.anchor:
        block.anchor = FRONT + block.anchor
    if not isinstance(block, Equation):
        block.text = moved(block.text)
    if not isinstance(block, Equation | TitlePage):
        block.footnotes = [replace(note, text=moved(note.text), key=FRONT + note.key) for note in block.footnotes]
    if isinstance(block, Exhibit):
        block.notes = [*map(moved, block.notes)]
        block.comments = [*map(_with_own_anchors, block.comments)]
    return block
