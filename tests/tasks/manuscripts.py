"""Editing a Word manuscript as a person would, written apart from the product's own reader."""

import copy
import io
import shutil
import subprocess

import docx
import pytest
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn

SOFFICE = shutil.which("soffice")
needs_libreoffice = pytest.mark.skipif(not SOFFICE, reason="LibreOffice is not installed")


def through_libreoffice(paths, folder, kind="docx"):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [SOFFICE, profile, "--headless", "--convert-to", kind, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [folder / path.with_suffix(f".{kind}").name for path in paths]


def runs(paragraph):
    return [run for run in paragraph.iter(qn("w:r")) if run.find(qn("w:t")) is not None]


def text_of(element):
    return "".join(node.text or "" for node in element.iter(qn("w:t")))


def _set_text(run, text):
    for node in run.findall(qn("w:t")):
        run.remove(node)
    node = OxmlElement("w:t", {qn("xml:space"): "preserve"})
    node.text = text
    run.append(node)
    return run


def _tracked(kind, *inner):
    change = OxmlElement(f"w:{kind}", {qn("w:id"): "1", qn("w:author"): "Reviewer"})
    change.extend(inner)
    return change


def _track_mark(paragraph, kind):
    """Record that the end of the paragraph was typed, deleted or moved."""
    properties = paragraph.get_or_add_pPr()
    if properties.find(qn("w:rPr")) is None:
        properties.append(OxmlElement("w:rPr"))
    properties.find(qn("w:rPr")).append(_tracked(kind))


def _track_whole(paragraph, kind):
    """Record that the whole paragraph was typed or moved."""
    for run in paragraph.findall(qn("w:r")):
        run.addprevious(change := _tracked(kind))
        change.append(run)
    _track_mark(paragraph, kind)


def _is_tracked_insertion(run):
    return run.getparent().tag == qn("w:ins")


def picture(colour):
    """Give a small PNG of one colour, as an open file."""
    from PIL import Image

    file = io.BytesIO()
    Image.new("RGB", (300, 200), colour).save(file, "PNG")
    file.seek(0)
    return file


class Draft:
    """A manuscript open in Word, with Track Changes on or off."""

    def __init__(self, path, tracked=False):
        self.word, self.tracked = docx.Document(path), tracked

    def find(self, words):
        return next(p for p in self.word.element.body.iter(qn("w:p")) if words in text_of(p))

    def _cut(self, paragraph, at):
        """The runs after that many characters."""
        seen = 0
        for run in runs(paragraph):
            text = text_of(run)
            if seen < at < seen + len(text):
                run.addnext(_set_text(copy.deepcopy(run), text[at - seen :]))
                _set_text(run, text[: at - seen])
            seen += len(text)
        ends = [len("".join(map(text_of, runs(paragraph)[: n + 1]))) for n in range(len(runs(paragraph)))]
        return [run for run, end in zip(runs(paragraph), ends, strict=True) if end > at]

    def _between(self, paragraph, start, end):
        after = self._cut(paragraph, end)
        return [run for run in self._cut(paragraph, start) if run not in after]

    def splice(self, paragraph, start, end, new):
        gone, later = self._between(paragraph, start, end), self._cut(paragraph, end)
        typed = _set_text(OxmlElement("w:r"), new)
        # Word does not track a reviewer's correction of words that the same reviewer typed.
        is_tracked = self.tracked and not (gone and all(map(_is_tracked_insertion, gone)))
        typed = _tracked("ins", typed) if is_tracked else typed
        (gone or later)[0].addprevious(typed) if gone or later else paragraph.append(typed)
        for run in gone:
            if is_tracked:
                run.addprevious(deleted := _tracked("del"))
                deleted.append(run)
                run.find(qn("w:t")).tag = qn("w:delText")
            else:
                run.getparent().remove(run)

    def replace(self, old, new, within=None):
        paragraph = self.find(within or old)
        start = text_of(paragraph).index(old)
        self.splice(paragraph, start, start + len(old), new)

    def append(self, within, new):
        paragraph = self.find(within)
        self.splice(paragraph, len(text_of(paragraph)), len(text_of(paragraph)), new)

    def style(self, words, name, within=None):
        paragraph = self.find(within or words)
        start = text_of(paragraph).index(words)
        for run in self._between(paragraph, start, start + len(words)):
            setattr(docx.text.run.Run(run, None).font, name, True)

    def add_after(self, paragraph, words, style="Body Text"):
        added = self.word.add_paragraph(words, style)._p
        paragraph.addnext(added)
        if self.tracked:
            _track_whole(added, "ins")
        return added

    def copy_after(self, place, paragraph):
        pasted = copy.deepcopy(paragraph)
        place.addnext(pasted)
        if self.tracked:
            _track_whole(pasted, "ins")
        return pasted

    def move_after(self, place, paragraph):
        pasted = copy.deepcopy(paragraph)
        place.addnext(pasted)
        if self.tracked:
            _track_whole(pasted, "moveTo")
            _track_whole(paragraph, "moveFrom")
        else:
            paragraph.getparent().remove(paragraph)
        return pasted

    def restyle(self, paragraph, style):
        paragraph.style = self.word.styles[style].style_id

    def link(self, words, address):
        paragraph = self.find(words)
        start = text_of(paragraph).index(words)
        linked = self._between(paragraph, start, start + len(words))
        relation = self.word.part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        link = OxmlElement("w:hyperlink", {qn("r:id"): relation})
        linked[0].addprevious(link)
        link.extend(linked)

    def paste_picture_after(self, paragraph, file):
        added = self.word.add_paragraph(style="Body Text")
        added.add_run().add_picture(file)
        paragraph.addnext(added._p)
        if self.tracked:
            _track_whole(added._p, "ins")
        return added._p

    def strip_record(self):
        """Remove the custom XML, as Word's Document Inspector does."""
        relations = self.word.part.rels
        for key in [key for key, each in relations.items() if each.reltype == RELATIONSHIP_TYPE.CUSTOM_XML]:
            del relations[key]

    def split(self, paragraph, at):
        last = self._between(paragraph, 0, at)[-1]
        if last.getparent() is not paragraph:
            last = last.getparent()
        second = OxmlElement("w:p")
        second.append(copy.deepcopy(paragraph.pPr))
        second.extend(list(last.itersiblings()))
        paragraph.addnext(second)
        if self.tracked:
            _track_mark(paragraph, "ins")
        return second

    def join(self, paragraph, gap="", following=None):
        if following is None:
            following = paragraph.getnext()
        space = _set_text(OxmlElement("w:r"), gap)
        if self.tracked:
            paragraph.append(_tracked("ins", space))
            _track_mark(paragraph, "del")
        else:
            paragraph.append(space)
            paragraph.extend([child for child in following if child.tag != qn("w:pPr")])
            following.getparent().remove(following)

    def delete(self, paragraph):
        if self.tracked:
            self.splice(paragraph, 0, len(text_of(paragraph)), "")
            for run in paragraph.findall(qn("w:r")):  # those of its fields
                run.addprevious(deleted := _tracked("del"))
                deleted.append(run)
            _track_mark(paragraph, "del")
        else:
            paragraph.getparent().remove(paragraph)

    def save(self, path):
        self.word.save(path)
        return path
