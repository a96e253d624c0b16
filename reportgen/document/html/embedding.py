"""Putting files into a page, so that it is whole on its own and loads nothing else."""

import re
from base64 import b64encode
from collections.abc import Callable
from html import escape

POLICY = "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'"
HALF_WIDTH_PT = 213  # half of the text's 150 mm

# blocks.html leaves the addresses figure:<name> and figure-data:<name> where a figure and its data are to go.
_PENDING_FIGURE = re.compile(r'" src="figure:(?P<name>[\w-]+)">')  # from the quotation mark that ends its alt text
_PENDING_DATA = re.compile(r'(?P<opening><a class="download"[^>]*) href="figure-data:(?P<name>[\w-]+)">CSV</a>')
_FIGURE_START = re.compile(r'<figure(?P<rest> id="[^"]*">\s*<img [^>]* src="figure:(?P<name>[\w-]+)">)')
_SVG_WIDTH = re.compile(rb'width="([\d.]+)pt"')
# A whole figure of the class "half", or a table that a stock's own blocks.html has given that class.
_HALF = r'<(?:figure|section) class="[^"]*half"(?:(?!</figure>|</section>).)*+</\w+>'
_TWO_HALVES = re.compile(rf"{_HALF}\s*{_HALF}", re.S)
_DOWNLOAD = re.compile(r'<a class="download"[^>]*>CSV</a>')
_STATED_POLICY = re.compile(r'<meta http-equiv="Content-Security-Policy"[^>]*>')
_PAGE_OPENING = re.compile(r'\s*<!DOCTYPE html>\s*<html lang="\w+">\s*<head>\s*<meta charset="utf-8">')


def data_uri(content: bytes, media_type: str) -> str:
    """Return an address that holds the file itself, so that a page can carry it."""
    return f"data:{media_type};base64,{b64encode(content).decode()}"


def with_figures(html: str, svg: Callable[[str], bytes]) -> str:
    """Return the page with each figure and its data in place. `svg` gives a figure's file by its name.

    Figures go in last, so that the text can be set while they are drawn, and kept while they change.
    """
    from reportgen.figures.kit.style import carried

    def marked_if_narrow(figure: re.Match[str]) -> str:
        width = _SVG_WIDTH.search(svg(figure["name"]))
        if width and float(width[1]) < HALF_WIDTH_PT:
            return f'<figure class="half"{figure["rest"]}'
        return figure[0]

    def image(pending: re.Match[str]) -> str:
        drawing, description, _ = carried(svg(pending["name"]))
        address = data_uri(drawing, "image/svg+xml")
        return f' [{escape(description)}]" src="{address}">'  # the description ends the alt text

    def link_to_data(pending: re.Match[str]) -> str:
        _, _, table = carried(svg(pending["name"]))
        if not table:
            return ""
        address = data_uri(table, "text/csv")
        return f'{pending["opening"]} href="{address}">CSV</a>'

    html = _FIGURE_START.sub(marked_if_narrow, html)
    html = _with_halves_abreast(html)
    html = _PENDING_FIGURE.sub(image, html)
    return _PENDING_DATA.sub(link_to_data, html)


def _with_halves_abreast(html: str) -> str:
    """Return the page with each two successive figures or tables of half its width set side by side."""
    return _TWO_HALVES.sub(r'<div class="abreast">\g<0></div>', html)


def without_downloads(html: str) -> str:
    """Return the page without its links to CSV files, which a printed page has no use for."""
    return _DOWNLOAD.sub("", html)


def sealed(html: str) -> str:
    """Return the page with our security policy at its top.

    Whatever a stock's own templates put into the page, a browser then runs no script, fetches nothing and stays on it.
    """
    html = _STATED_POLICY.sub("", html)
    # Any other http-equiv could send the browser elsewhere. Spelled so, it reads the same in text but is no attribute.
    html = re.sub(r"(?i)http-equiv", "http&#45;equiv", html)
    policy = f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
    opening = _PAGE_OPENING.match(html)
    if not opening:
        return policy + html
    return opening[0].lstrip() + policy + html[opening.end() :]
