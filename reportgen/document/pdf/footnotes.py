"""Moving a page's notes from the ends of their chapters to where WeasyPrint sets them at the foot of the page."""

import re
from typing import Any

_WAY_BACK = re.compile(r"call-\d+")
_EMPTY_LIST = '<div class="footnotes"></div>'
_NOTE = re.compile(r'<aside class="footnote"[^>]* id="footnote-(?P<number>\d+)">(?P<words>.*?)</aside>', re.S)
_MARK = re.compile(r'<sup class="call">.*?</sup>')
_HEADING = re.compile(r"(?P<opening><h[1-6]\b[^>]*)>(?P<words>.*?)(?=</h[1-6]>)", re.S)
_FIRST_MARK = re.compile(r'<sup class="call"><a [^>]*id="call-(?P<number>\d+)"[^>]*>\d+</a></sup>')


def with_notes_at_their_marks(html: str) -> str:
    """Return the page with each note right after its first mark, from where report.css floats it. A long one stays."""
    notes = {note["number"]: note["words"] for note in _NOTE.finditer(html)}

    def with_note(mark: re.Match[str]) -> str:
        number = mark["number"]
        if number not in notes:
            return mark[0]
        # A paragraph cannot stand inside the paragraph of the mark.
        words = notes[number].replace("<p>", '<span class="paragraph">').replace("</p>", "</span>")
        return f'{mark[0]}<span class="footnote at-foot" id="footnote-{number}">{words}</span>'

    if not notes:
        return html
    html = _NOTE.sub("", html).replace(_EMPTY_LIST, "")
    html = _HEADING.sub(_with_plain_bookmark, html)
    return _FIRST_MARK.sub(with_note, html)


def _with_plain_bookmark(heading: re.Match[str]) -> str:
    """Name the bookmark of a heading without the number of its footnote."""
    if not _MARK.search(heading["words"]):
        return heading[0]
    title = re.sub(r"<[^>]*>", "", _MARK.sub("", heading["words"])).replace('"', "&quot;")
    return f'{heading["opening"]} data-bookmark="{title}">{heading["words"]}'


def tag_notes(_pages: Any, pdf: Any) -> None:
    """Tag each footnote of a finished PDF as a Note, by which a screen reader knows it. WeasyPrint makes it a Span.

    A note is found by its number, which is the link back to its mark.
    """

    def referred_to(reference: bytes) -> Any:
        return pdf.objects[int(reference.split()[0])]

    for link in pdf.objects:
        if not isinstance(link, dict) or link.get("S") != "/Link":
            continue
        children = [referred_to(child) for child in link["K"] if isinstance(child, bytes)]
        annotations = [referred_to(child["Obj"]) for child in children if "Obj" in child]
        targets = [getattr(annotation.get("Dest"), "string", "") for annotation in annotations]
        if not targets or not _WAY_BACK.fullmatch(targets[0]):
            continue
        note = link
        while referred_to(note["P"]).get("S") in ("/Span", "/Link"):
            note = referred_to(note["P"])
        note["S"] = "/Note"
        note["ID"] = f"({targets[0].replace('call', 'footnote')})"  # PDF/UA asks for one
