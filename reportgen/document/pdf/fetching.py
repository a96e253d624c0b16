"""Handing WeasyPrint the files that a page carries, and no others. Importing this needs Pango."""

import re
from base64 import b64decode
from typing import Any

from weasyprint.urls import URLFetcher, URLFetcherResponse

_CARRIED_FONT = re.compile(r"(?<=src:url\()data:font/\w+;base64,([A-Za-z0-9+/=]+)(?=\)\})")


class PageFetcher(URLFetcher):
    """A fetcher for one page. The page carries all that it needs, so nothing is read from a disk or a network."""

    def __init__(self) -> None:
        super().__init__(allowed_protocols=["data"])
        self._fonts: dict[str, bytes] = {}

    def take_fonts(self, html: str) -> str:
        """Return the page with a short address in place of each font, which this fetcher then answers for.

        The fonts are a megabyte of text, which the parsers of HTML and CSS would go through letter by letter.
        """

        def address_of(font: re.Match[str]) -> str:
            address = f"font:{len(self._fonts)}"
            self._fonts[address] = b64decode(font[1])
            return address

        head, end_of_head, body = html.partition("</head>")
        return _CARRIED_FONT.sub(address_of, head) + end_of_head + body

    def fetch(self, url: str, headers: Any = None) -> Any:
        """Return the file at this address. WeasyPrint calls this for each font and image."""
        if url in self._fonts:
            return URLFetcherResponse(url, self._fonts[url])
        return super().fetch(url, headers)
