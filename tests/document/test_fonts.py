"""A PDF is the same whatever fonts the machine has."""

import ctypes

import pypdfium2

import reportgen
from tests.support import append


def characters_with_fonts(path):
    """Return the printed characters, without spaces, and the name of the font of each."""
    characters = ""
    fonts = []
    name = ctypes.create_string_buffer(256)
    for page in pypdfium2.PdfDocument(path.read_bytes()):
        text = page.get_textpage()
        for index in range(text.count_chars()):
            character = chr(pypdfium2.raw.FPDFText_GetUnicode(text, index))
            if not character.isspace():
                assert pypdfium2.raw.FPDFText_GetFontInfo(text, index, name, len(name), None)
                characters += character
                fonts.append(name.value.decode())
    return characters, fonts


def test_the_notice_and_the_page_number_are_in_regular_type_of_the_pages_own_fonts(small, tmp_path):
    append(small / "stock.toml", '[report]\nnotice = "資源の状態と漁業の状況の要約である。"\n')  # in headings too
    append(small / "text/ja/ecology.md", "![図](map.svg)\n")
    text = '<text y="20" font-family="DejaVu Serif, serif">Sea 海域</text>'
    append(small / "map.svg", f'<svg xmlns="http://www.w3.org/2000/svg" width="99" height="30">{text}</svg>')
    built = reportgen.build(small, tmp_path / "out", languages="ja", formats="pdf", quick=True)
    characters, fonts = characters_with_fonts(built.folder / "assessment.ja.pdf")
    assert all("Report" in font for font in fonts)
    for wanted in ("資源の状態と漁業の状況の要約である。", "-1-", "Sea海域"):
        start = characters.index(wanted)
        assert not any("Bold" in font for font in fonts[start : start + len(wanted)])
