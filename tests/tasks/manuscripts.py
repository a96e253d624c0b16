"""Editing a Word manuscript as a person would, written apart from the product's own reader."""

import copy
import shutil
import subprocess

import docx
import pytest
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


class Draft:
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
        typed = _tracked("ins", typed) if self.tracked else typed
        (gone or later)[0].addprevious(typed) if gone or later else paragraph.append(typed)
        for run in gone:
            if self.tracked:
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

    def split(self, paragraph, at):
        first, second = self._cut(paragraph, at)[0], OxmlElement("w:p")
        second.append(copy.deepcopy(paragraph.pPr))
        first = first if first.getparent() is paragraph else first.getparent()
        second.extend([first, *first.itersiblings()])
        paragraph.addnext(second)

    def join(self, paragraph, gap=""):
        following = paragraph.getnext()
        paragraph.append(_set_text(OxmlElement("w:r"), gap))
        paragraph.extend(child for child in following if child.tag != qn("w:pPr"))
        following.getparent().remove(following)

    def delete(self, paragraph):
        if self.tracked:
            self.splice(paragraph, 0, len(text_of(paragraph)), "")
            for run in paragraph.findall(qn("w:r")):  # those of its fields
                run.addprevious(deleted := _tracked("del"))
                deleted.append(run)
            paragraph.get_or_add_pPr().append(mark := OxmlElement("w:rPr"))
            mark.append(_tracked("del"))
        else:
            paragraph.getparent().remove(paragraph)

    def save(self, path):
        self.word.save(path)
        return path
