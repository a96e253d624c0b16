"""The names of Word's XML, and the ways through it that every reader of a Word file takes."""

from collections.abc import Iterator
from typing import Any

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_COMPATIBILITY = "{http://schemas.openxmlformats.org/markup-compatibility/2006}"
ALTERNATIVES = f"{_COMPATIBILITY}AlternateContent"  # holds one thing several times, the newest form first
FALLBACK = f"{_COMPATIBILITY}Fallback"  # the last of those, for older Words
OFF = ("0", "false", "off")


def value_of(element: Any, path: str) -> str:
    """The value of a setting such as "tcPr/gridSpan". One that is present without a value is on."""
    found = None if element is None else element.find("/".join(W + step for step in path.split("/")))
    return "" if found is None else found.get(f"{W}val", "1")


def is_on(element: Any, path: str) -> bool:
    return value_of(element, path) not in ("", *OFF)


def children(parent: Any, *names: str) -> Iterator[Any]:
    """The children with those names, including those inside content controls."""
    for child in parent:
        if child.tag in (W + name for name in names):
            yield child
        elif child.tag in (f"{W}sdt", f"{W}sdtContent", f"{W}customXml", f"{W}ins"):
            yield from children(child, *names)


def contents(parent: Any) -> Iterator[Any]:
    """The child elements. Of anything that is stored in several forms, only the first form is given."""
    for child in parent.iterchildren("{*}*"):
        if child.tag != ALTERNATIVES:
            yield child
        elif len(child):
            yield from contents(child[0])


def text_boxes(element: Any) -> Iterator[Any]:
    for child in element:
        if child.tag == f"{W}txbxContent":
            yield child
        elif child.tag not in (FALLBACK, f"{W}del", f"{W}moveFrom") and len(child):
            yield from text_boxes(child)


def related_part(document: Any, name: str) -> Any:
    """The root of a part such as "footnotes". It is an empty element where the file has no such part."""
    from lxml import etree

    for relation in document.part.rels.values():
        if relation.reltype.endswith(f"/{name}") and not relation.is_external:
            return etree.fromstring(relation.target_part.blob, etree.XMLParser(resolve_entities=False))
    return etree.Element("none")
