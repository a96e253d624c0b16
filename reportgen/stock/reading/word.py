"""A Word file in, its paragraphs and tables out, as one page."""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path
from typing import Any

from reportgen.errors import mistake
from reportgen.stock.reading.pages import MAX_CELLS, Page
from reportgen.stock.reading.workbooks import check_unpacked_size

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
MAX_SPAN = 64  # Word's own limit on columns


def is_word(content: bytes) -> bool:
    try:
        return "word/document.xml" in zipfile.ZipFile(io.BytesIO(content)).namelist()
    except zipfile.BadZipFile:
        return False


def open_word(content: bytes, path: Path) -> Any:
    import docx

    check_unpacked_size(content, path)
    try:
        return docx.Document(io.BytesIO(content))
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError) as error:
        raise mistake("This is not a readable Word file.", "Save it again as .docx.", path) from error


def blocks(parent: Any) -> Iterator[Any]:
    """Paragraphs and tables, those inside content controls too."""
    for child in parent:
        if child.tag in (f"{W}p", f"{W}tbl"):
            yield child
        elif child.tag in (f"{W}sdt", f"{W}sdtContent"):
            yield from blocks(child)


def text_of(element: Any) -> str:
    """Without deleted text, readings or text boxes. A raised mark of a note becomes an asterisk."""
    parts: list[str] = []
    for run in element.iter(f"{W}r"):
        within = takewhile(lambda above: above is not element, run.iterancestors())
        if not any(above.tag in (f"{W}rt", f"{W}txbxContent", f"{W}moveFrom") for above in within):
            marks = {f"{W}tab": " ", f"{W}br": " ", f"{W}noBreakHyphen": "-"}
            text = "".join(child.text or "" if child.tag == f"{W}t" else marks.get(child.tag, "") for child in run)
            raised = run.find(f"{W}rPr/{W}vertAlign[@{W}val='superscript']") is not None
            in_cell = element.getparent().tag == f"{W}tc"
            is_power = re.search(r"[(（×x]\s*10$", "".join(parts))
            is_mark = raised and in_cell and not is_power and re.fullmatch(r"[*※注]*\w?[)）]?", text)
            parts.append("*" if is_mark and text else text)
    return "".join(parts).strip()


def word_page(content: bytes, path: Path) -> Page:
    page, tables, cells = Page("", []), 0, 0
    for block in blocks(open_word(content, path).element.body):
        if block.tag == f"{W}p":
            if text := text_of(block):
                page.texts.append([text])
                page.places.append(f"after table {tables}")
            continue
        tables += 1
        for number, row in enumerate(block.iterchildren(f"{W}tr"), 1):
            _add_row(page, row)
            page.places.append(f"table {tables}, row {number}")
            if (cells := cells + len(page.texts[-1])) > MAX_CELLS:
                raise mistake(f"The table has over {MAX_CELLS:,} cells.", "Keep only what the report needs.", path)
        page.texts.append([])
        page.places.append("")
    return page


def _add_row(page: Page, row: Any) -> None:
    def count(element: Any, setting: str, usual: int) -> int:
        found = element.find(setting)
        return (
            usual
            if found is None or not found.get(f"{W}val", "").isdigit()
            else min(MAX_SPAN, int(found.get(f"{W}val")))
        )

    number, texts = len(page.texts), [""] * count(row, f"{W}trPr/{W}gridBefore", 0)
    for cell in row.iterchildren(f"{W}tc"):
        here, above, down = (number, len(texts)), (number - 1, len(texts)), cell.find(f"{W}tcPr/{W}vMerge")
        continues = number and down is not None and down.get(f"{W}val") != "restart"
        first = page.merged.get(above, above) if continues else here
        texts += ["" if continues else " ".join(filter(None, map(text_of, cell.iter(f"{W}p"))))]
        texts += [""] * (count(cell, f"{W}tcPr/{W}gridSpan", 1) - 1)
        page.merged.update(
            {(number, column): first for column in range(here[1], len(texts)) if (number, column) != first}
        )
    page.texts.append(texts)
