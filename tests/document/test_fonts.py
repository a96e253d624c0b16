"""A PDF is the same whatever fonts the machine has."""

from pypdf import PdfReader

import reportgen
from tests.support import append


def test_the_notice_and_the_page_number_are_in_regular_type_of_the_pages_own_fonts(small, tmp_path):
    append(small / "stock.toml", '[report]\nnotice = "資源の状態と漁業の状況の要約である。"\n')  # in headings too
    append(small / "text/ja/ecology.md", "![図](map.svg)\n")
    text = '<text y="20" font-family="DejaVu Serif, serif">Sea 海域</text>'
    append(small / "map.svg", f'<svg xmlns="http://www.w3.org/2000/svg" width="99" height="30">{text}</svg>')
    built, runs = reportgen.build(small, tmp_path / "out", languages="ja", formats="pdf", quick=True), []
    for page in PdfReader(built.folder / "assessment.ja.pdf").pages:
        page.extract_text(visitor_text=lambda text, _, __, font, ___: font and runs.append((text, font["/BaseFont"])))
    assert all("Report" in font for _, font in runs)
    for wanted in ("資源の状態と漁業の状況の要約である。", "- 1 -", "海域"):
        assert "Bold" not in next(font for text, font in runs if wanted in text)
