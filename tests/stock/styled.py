"""Writes rows of styled text as CSV, Excel, Word and PDF. A cell is text, or a list of (text, style)."""

import csv

import docx
import openpyxl
import pydyf
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

RAISED = str.maketrans("0123456789)", "⁰¹²³⁴⁵⁶⁷⁸⁹⁾")


def pieces(cell):
    return [(cell, "")] if isinstance(cell, str) else cell


def write_csv(path, rows):
    def text(cell):
        return "".join({"": t, "twice": t, "raised": t.translate(RAISED)}.get(style, "") for t, style in pieces(cell))

    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([map(text, row) for row in rows])


def write_xlsx(path, rows):
    fonts = {"raised": {"vertAlign": "superscript"}, "struck": {"strike": True}, "hidden": {"color": "FFFFFFFF"}}
    book = openpyxl.Workbook()
    for row in rows:
        rich = ([TextBlock(InlineFont(**fonts.get(style, {})), text) for text, style in pieces(cell)] for cell in row)
        book.active.append([own if isinstance(own, str) else CellRichText(r) for own, r in zip(row, rich, strict=True)])
    book.save(path)


def write_docx(path, rows):
    document, table = docx.Document(), None
    for row in rows:
        if len(row) < 2:
            document.add_paragraph(*row)
            table = None
            continue
        table = table or document.add_table(0, len(row))
        for target, cell in zip(table.add_row().cells, row, strict=True):
            for text, style in pieces(cell):
                font = target.paragraphs[0].add_run(text).font
                font.superscript, font.strike, font.hidden = (
                    style == s or None for s in ("raised", "struck", "hidden")
                )
    document.save(path)


def write_pdf(path, rows, rotate=0):
    """In Courier, whose characters are 0.6 of their size wide. A caption after the first starts a page."""
    pdf, streams, y = pydyf.PDF(), [[]], 740
    font = pydyf.Dictionary({"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/Courier"})
    pdf.add_object(font)
    for number, row in enumerate(rows):
        if len(row) == 1 and number:
            streams[-1].append(f"BT /F 10 Tf 280 90 Td (- {len(streams)} -) Tj ET")
            streams, y = [*streams, []], 740
        for column, cell in enumerate(row):
            x, low = 40 + 150 * column, y
            for text, style in pieces(cell):
                size, rise, mode = 6 if style == "raised" else 10, 4 * (style == "raised"), 3 * (style == "hidden")
                for n, line in enumerate(text.split("\n")):
                    low, escaped = low - 11 * n, line.replace("(", r"\(").replace(")", r"\)")
                    for shift in (0, 0.3) if style == "twice" else (0,):
                        streams[-1].append(f"BT /F {size} Tf {mode} Tr {x + shift} {low + rise} Td ({escaped}) Tj ET")
                if style == "struck":
                    streams[-1].append(f"{x} {y + 3} m {x + 0.6 * size * len(text)} {y + 3} l S")
                x += 0.6 * size * len(text)
        y -= 26
    for lines in streams:
        pdf.add_object(stream := pydyf.Stream(lines))
        resources = pydyf.Dictionary({"Font": pydyf.Dictionary({"F": font.reference})})
        page = {"Type": "/Page", "Parent": pdf.pages.reference, "MediaBox": pydyf.Array([0, 0, 595, 842])}
        pdf.add_page(pydyf.Dictionary({**page, "Contents": stream.reference, "Resources": resources, "Rotate": rotate}))
    with path.open("wb") as file:
        pdf.write(file)


WRITERS = {"csv": write_csv, "xlsx": write_xlsx, "docx": write_docx, "pdf": write_pdf}
