"""WeasyPrint's layout, with the project's fonts and drawings."""

import os
import re
from base64 import b64decode
from functools import cache
from pathlib import Path
from typing import Any

from reportgen.document.pdf.drawings import read_drawing
from reportgen.document.pdf.flow import NotInStretches
from reportgen.document.pdf.justification import between_characters
from reportgen.runtime.fonts import FACES, font_face, font_file
from reportgen.runtime.releases import are_tested

_POSTSCRIPT_NAME = 6
_NAMING = (
    '<fontconfig><match target="scan"><test name="postscriptname"><string>{file}</string></test>'
    '<edit name="family" mode="assign_replace"><string>{family}</string></edit></match></fontconfig>'
)
_SVG_SOURCE = re.compile(r'(?<= src=")data:image/svg\+xml;base64,([^"]*)(?=">)')
# WeasyPrint itself justifies by spaces alone, which tears holes in Japanese.
_RAGGED = 'html[lang="ja"] main > p, html[lang="ja"] .together > p { text-align: left; }'


def may_reach_in() -> bool:
    """Into WeasyPrint and pydyf: for the drawings, the justifying and the stretches."""
    return are_tested("weasyprint", "pydyf")


def _own_fonts_only() -> Any:
    """Without this machine's fonts and its rules for choosing them, so that every machine prints the same."""
    from weasyprint.text.fonts import FontConfiguration

    usual = os.environ.get("FONTCONFIG_FILE")
    os.environ["FONTCONFIG_FILE"] = str(Path(__file__).with_name("fonts.conf"))
    try:
        return FontConfiguration()
    finally:
        del os.environ["FONTCONFIG_FILE"]
        os.environ.update({} if usual is None else {"FONTCONFIG_FILE": usual})


@cache
def whole_fonts() -> Any:
    """The faces where they are installed. A glyph keeps its number in them, whatever else the text uses.

    A @font-face rule would copy 50 MB to a temporary folder.
    """
    from weasyprint.text.ffi import ffi, fontconfig, pangoft2
    from weasyprint.text.fonts import PREFERRED_ENCODING

    fonts = _own_fonts_only()
    for family, role, _ in FACES:  # a file that serves two families is added twice, and the later rule names it
        rule = _NAMING.format(file=font_face(role).get_name(_POSTSCRIPT_NAME), family=family)
        fontconfig.FcConfigParseAndLoadFromMemory(fonts._config, rule.encode(), True)
        path = font_file(role).as_posix().encode(PREFERRED_ENCODING, "replace")
        if not fontconfig.FcConfigAppFontAddFile(fonts._config, path):
            raise NotInStretches
    pangoft2.pango_fc_font_map_config_changed(ffi.cast("PangoFcFontMap *", fonts.font_map))
    return fonts


def lay_out_pages(html: str, fonts: Any = None) -> Any:
    """WeasyPrint's laid-out document. The page carries all it needs, so nothing else may be fetched."""
    from weasyprint import HTML
    from weasyprint.urls import URLFetcher

    fetcher, images = URLFetcher(allowed_protocols=["data"]), dict[str, Any]()
    if not may_reach_in():
        page = HTML(string=html.replace("</head>", f"<style>{_RAGGED}</style></head>", 1), url_fetcher=fetcher)
        return page.render(font_config=_own_fonts_only(), pdf_tags=True)

    def set_aside(source: re.Match[str]) -> str:
        if not (drawing := read_drawing(b64decode(source[1]))):
            return source[0]
        images[url := f"drawing:{len(images)}"] = drawing
        return url

    page = HTML(string=_SVG_SOURCE.sub(set_aside, html), url_fetcher=fetcher)
    with between_characters():
        return page.render(font_config=fonts or _own_fonts_only(), pdf_tags=True, cache=images)
