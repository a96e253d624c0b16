"""Putting files into a page, so that it is whole on its own."""

import re
from base64 import b64encode
from collections.abc import Callable

_PENDING_FIGURE = re.compile(r'src="figure:([\w-]+)"')


def data_uri(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"


def with_figures(html: str, svg: Callable[[str], bytes]) -> str:
    """Figures go in last, so that the text can be set while they are drawn, and kept while they change."""
    return _PENDING_FIGURE.sub(lambda match: f'src="{data_uri(svg(match[1]), "image/svg+xml")}"', html)
