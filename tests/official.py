"""A simulated assessment, printed as the agency prints one: in Excel, Word and PDF."""

import io
from base64 import b64encode

import docx
import openpyxl
import pytest
from PIL import Image

from reportgen.document.pdf import lay_out_pages
from reportgen.runtime.fonts import font_file
from tests.layout import HAS_PANGO
from tests.support import simulate

TITLE = "令和 7（2025）年度マアジ試験系群の資源評価"
YEARS = list(range(2013, 2025))
AGES = ["0歳", "1歳", "2歳", "3歳", "4歳以上"]
TRUTH = simulate(years=len(YEARS), recruits=1e6)  # in thousands
SSB = (TRUTH.numbers * TRUTH.weight * TRUTH.maturity).sum(axis=1)


def by_age(values, digits):
    return [["年齢", *map(str, YEARS)]] + [
        [age, *(f"{value:,.{digits}f}" for value in row)] for age, row in zip(AGES, values.T, strict=True)
    ]


def tables():
    """By title. The last is a projection, under the headings of estimates."""
    catch = (TRUTH.catch * TRUTH.weight).sum(axis=1)
    series = zip(YEARS, catch, TRUTH.biomass, SSB, strict=True)
    heading = ["年", "漁獲量（千トン）", "資源量（千トン）", "親魚量（千トン）"]
    return {
        "表 1. 資源解析結果": [heading]
        + [[str(year), *(f"{t / 1000:.1f}" for t in tonnes)] for year, *tonnes in series],
        "表 2. 年齢別漁獲尾数（百万尾）": by_age(TRUTH.catch / 1000, 1),
        "表 3. 年齢別資源尾数（百万尾）": by_age(TRUTH.numbers / 1000, 1),
        "表 4. 年齢別漁獲係数": by_age(TRUTH.f, 3),
        "表 5. 年齢別平均体重（g）": by_age(TRUTH.weight * 1000, 1),
        "表 6. 年齢別資源量（千トン）": by_age(TRUTH.numbers * TRUTH.weight / 1000, 2),
        "表 7. 年齢別成熟割合": by_age(TRUTH.maturity, 2),
        "表 8. 管理基準値": [
            ["項目", "値"],
            ["SBmsy", "30.0万トン"],
            ["SBlimit", "12.0万トン"],
            ["SBban", "1.5万トン"],
        ],
        "表 9. 将来予測": [heading] + [[str(year), "1.0", "2.0", "3.0"] for year in range(2022, 2030)],
    }


def write_xlsx(path, printed):
    book = openpyxl.Workbook()
    book.active.append([TITLE])
    for title, rows in printed.items():
        for row in ([], [title], *rows):
            book.active.append(row)
    book.save(path)


def write_docx(path, printed):
    document, picture = docx.Document(), io.BytesIO()
    Image.new("RGB", (40, 30), "blue").save(picture, "png")
    for text in (
        TITLE,
        "2. 生態",
        "（1）分布・回遊",
        "沿岸に広く分布する（図 2-1）。夏に北上する（模擬 1999）。{{ 7 * 7 }} は文字である。",
        "3. 漁業の状況",
        "（1）漁業の概要",
        "主にまき網で漁獲される。",
        "4. 引用文献",
        "模擬太郎 (1999) 模擬の回遊. 模擬報告, 1, 1-9.",
        "補足資料 1",
    ):
        document.add_paragraph(text)
    document.add_picture(picture)
    document.add_paragraph("図 2-1. 分布域")
    for title, rows in printed.items():
        document.add_paragraph(title)
        for row, texts in zip(document.add_table(len(rows), len(rows[0])).rows, rows, strict=True):
            for cell, text in zip(row.cells, texts, strict=True):
                cell.text = text
    document.save(path)


def write_pdf(path, printed):
    body = f"<p>{TITLE}</p>" + "".join(
        f"<div><p>{title}</p><table>{''.join('<tr><td>' + '<td>'.join(row) for row in rows)}</table></div>"
        for title, rows in printed.items()
    )
    font = b64encode(font_file("sans").read_bytes()).decode()
    style = (
        f"@font-face {{ font-family: own; src: url(data:font/otf;base64,{font}) }} body {{ font: 7pt own }}"
        "div { break-inside: avoid } table { border-collapse: collapse } td { border: 0.5pt solid; padding: 2pt 3pt }"
    )
    if not HAS_PANGO:
        pytest.skip("these reports are set by WeasyPrint, which needs Pango")
    lay_out_pages(f'<meta charset="utf-8"><style>{style}</style>{body}').write_pdf(path)


WRITERS = {"xlsx": write_xlsx, "docx": write_docx, "pdf": write_pdf}
