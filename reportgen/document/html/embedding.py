"""Putting files into a page, so that it is whole on its own and loads nothing else."""

import re
from base64 import b64encode
from collections.abc import Callable
from html import escape

POLICY = "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'"
_PENDING_FIGURE = re.compile(r'" src="figure:([\w-]+)">')
_PENDING_DATA = re.compile(r'(<a class="download"[^>]*) href="figure-data:([\w-]+)">CSV</a>')
_FIGURE_START = re.compile(r'<figure( id="[^"]*">\s*<img [^>]* src="figure:([\w-]+)">)')
_HALF = r'<(?:figure|section) class="[^"]*half"(?:(?!</figure>|</section>).)*+</\w+>'
_PAIR = re.compile(rf"{_HALF}\s*{_HALF}", re.S)
HALF_WIDTH_PT = 213  # half of the text's 150 mm
_DOWNLOAD = re.compile(r'<a class="download"[^>]*>CSV</a>')


def data_uri(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"


def with_figures(html: str, svg: Callable[[str], bytes]) -> str:
    """Figures go in last, so that the text can be set while they are drawn, and kept while they change."""
    from reportgen.figures.kit.style import carried

    def image(match: re.Match[str]) -> str:
        drawing, description, _ = carried(svg(match[1]))
        return f' [{escape(description)}]" src="{data_uri(drawing, "image/svg+xml")}">'

    def link(match: re.Match[str]) -> str:
        table = carried(svg(match[2]))[2]
        return f'{match[1]} href="{data_uri(table, "text/csv")}">CSV</a>' if table else ""

    def sized(match: re.Match[str]) -> str:
        width = re.search(rb'width="([\d.]+)pt"', svg(match[2]))
        return f'<figure class="half"{match[1]}' if width and float(width[1]) < HALF_WIDTH_PT else match[0]

    return _PENDING_DATA.sub(link, _PENDING_FIGURE.sub(image, _abreast(_FIGURE_START.sub(sized, html))))


def _abreast(html: str) -> str:
    """Pairs of figures or tables that each take half of the width."""
    return _PAIR.sub(r'<div class="abreast">\g<0></div>', html)


def without_downloads(html: str) -> str:
    return _DOWNLOAD.sub("", html)


def sealed(html: str) -> str:
    """Whatever a stock's own templates put into it, a browser runs no script, fetches nothing and stays on the page."""
    html = re.sub(r'<meta http-equiv="Content-Security-Policy"[^>]*>', "", html)
    html = re.sub(r"(?i)http-equiv", "http&#45;equiv", html)
    policy = f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
    opening = re.match(r'\s*<!DOCTYPE html>\s*<html lang="\w+">\s*<head>\s*<meta charset="utf-8">', html)
    at = opening.end() if opening else 0
    return html[:at].lstrip() + policy + html[at:]
