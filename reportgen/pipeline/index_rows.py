"""The rows of an index page of stocks. The page is its own record, so they are read back from its HTML."""

from dataclasses import dataclass, field
from typing import Any
from urllib.parse import unquote


@dataclass(frozen=True)
class Row:
    """One stock of the page. Its status and its ABC are not kept here, but read from its output folder each time."""

    folder: str = ""  # the name of its output folder, which a stock that could not be loaded lacks
    is_beside_page: bool = False  # its latest output went straight into the page's folder, with --out
    # The rest describes a stock whose build failed.
    typed: str = ""  # the stock as it was named on the command line
    source: str = ""  # the way to it from the page's folder
    errors: dict[str, list[str]] = field(default_factory=dict)  # by language


def read_rows(page: bytes) -> tuple[list[Row], list[str]]:
    """Return the rows and the languages of a page that this release or an earlier one wrote."""
    from lxml import html

    sections = html.fromstring(page.decode("utf-8")).findall(".//section")
    languages = [section.get("lang", "en") for section in sections]
    tables = [section.findall(".//tbody/tr") for section in sections]
    rows = []
    for translations in zip(*tables, strict=True):
        rows.append(_row(dict(zip(languages, translations, strict=True))))
    return rows, languages


def _row(by_language: dict[str, Any]) -> Row:
    """Return the row that these <tr> elements show, one in each language."""
    first = next(iter(by_language.values()))
    folder = first.get("data-folder") or _linked_folder(by_language)
    if first.get("class") != "failed":
        name = "" if folder else first[0].text_content()
        return Row(folder, is_beside_page="data-beside" in first.attrib, typed=name)
    errors = {}
    for language, element in by_language.items():
        errors[language] = [line_break.tail or "" for line_break in element.iter("br")]
    return Row(folder, typed=first[0].text_content(), source=first.get("data-source", ""), errors=errors)


def _linked_folder(by_language: dict[str, Any]) -> str:
    """Return the folder that a row's links lead into. The pages of earlier releases name it nowhere else."""
    for element in by_language.values():
        for link in element.iter("a"):
            return str(unquote(link.get("href")).partition("/")[0])
    return ""
