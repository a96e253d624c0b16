"""Footnotes that are edited, added, deleted, moved and copied in Word come back as the author would type them."""

import copy
import re
import shutil

import pytest
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from lxml import etree

import reportgen
from tests.support import append, contents, write_small_stock
from tests.tasks.manuscripts import Draft, needs_libreoffice, text_of, through_libreoffice

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("merge-footnotes")]
ECOLOGY = """\
# Range[^h]

The fish lives on sand.[^1] It eats worms[^b][^c]. Mud will do[^1].

[^1]: Divers saw it when the catch was {{ value("catch") }}.

    They went down twice.
[^b]: Mostly *Nereis* of length $L$.
[^c]: Stomachs were opened.
[^h]: As far as is known.

Eggs float to the western capes[^s].

Larvae drift with the current.

Seals take the old ones.

{% call add_table("gear", file="tables/gear.csv") %}
Share by gear.[^t]

[^t]: Trawlers are left out.
{% endcall %}

[^s]: Nets were towed in {{ year(when.last) }} by the research vessel.
"""
FISHERY = 'Boats leave at dawn[^1] ({{ table("gear") }}).\n\nPrices are steady.\n\n[^1]: Weather permitting.\n'


class NotedDraft(Draft):
    """A manuscript whose footnotes can be edited too."""

    def __init__(self, path, tracked=False):
        super().__init__(path, tracked)
        try:
            self.part = self.word.part.part_related_by(RELATIONSHIP_TYPE.FOOTNOTES)
        except KeyError:
            empty = f"<w:footnotes {nsdecls('w')}/>".encode()
            self.part = Part(PackURI("/word/footnotes.xml"), CONTENT_TYPE.WML_FOOTNOTES, empty, self.word.part.package)
            self.word.part.relate_to(self.part, RELATIONSHIP_TYPE.FOOTNOTES)
        self.notes = parse_xml(self.part.blob)

    def find(self, words):
        paragraphs = [*self.word.element.body.iter(qn("w:p")), *self.notes.iter(qn("w:p"))]
        return next(paragraph for paragraph in paragraphs if words in text_of(paragraph))

    def _with_new_id(self, note):
        note.set(qn("w:id"), str(100 + len(self.notes)))
        self.notes.append(note)
        return note.get(qn("w:id"))

    def insert_note(self, paragraph, words):
        line = f'<w:r><w:footnoteRef/></w:r><w:r><w:t xml:space="preserve"> {words}</w:t></w:r>'
        number = self._with_new_id(parse_xml(f"<w:footnote {nsdecls('w')}><w:p>{line}</w:p></w:footnote>"))
        paragraph.append(parse_xml(f'<w:r {nsdecls("w")}><w:footnoteReference w:id="{number}"/></w:r>'))

    def delete_note(self, words):
        note = self.find(words).getparent()
        (mark,) = self.word.element.body.xpath(f'.//w:r[w:footnoteReference/@w:id="{note.get(qn("w:id"))}"]')
        mark.getparent().remove(mark)
        self.notes.remove(note)

    def copy_with_notes(self, place, paragraph):
        for mark in self.copy_after(place, paragraph).iter(qn("w:footnoteReference")):
            note = next(note for note in self.notes if note.get(qn("w:id")) == mark.get(qn("w:id")))
            mark.set(qn("w:id"), self._with_new_id(copy.deepcopy(note)))

    def save(self, path):
        # Word stores and numbers the notes in the order of their marks, and LibreOffice counts on that.
        by_id = {note.get(qn("w:id")): note for note in self.notes}
        for number, mark in enumerate(self.word.element.body.xpath(".//w:footnoteReference"), 1):
            note = by_id[mark.get(qn("w:id"))]
            self.notes.append(note)
            note.set(qn("w:id"), str(number))
            mark.set(qn("w:id"), str(number))
        self.part._blob = etree.tostring(self.notes)
        return super().save(path)


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    home = tmp_path_factory.mktemp("footnotes")
    folder = write_small_stock(home / "stock")
    append(folder / "text/en/ecology.md", ECOLOGY)
    append(folder / "text/en/fishery.md", FISHERY)
    append(folder / "tables/gear.csv", "gear,share\nnet,60\n")
    return folder, reportgen.build(folder, home / "out", formats="docx", languages="en").folder / "assessment.en.docx"


@pytest.fixture
def stock(exported, tmp_path):
    return shutil.copytree(exported[0], tmp_path / "stock")


@pytest.fixture
def word(exported):
    return NotedDraft(exported[1])


def read(stock, name):
    """Return a file of text, with each label that the merge made up as [^new]."""
    return re.sub(r"\[\^note-[\w-]+\]", "[^new]", (stock / "text/en" / name).read_text(encoding="utf-8"))


@pytest.mark.parametrize("saver", ["Word", pytest.param("LibreOffice", marks=needs_libreoffice)])
def test_notes_are_reworded_added_and_deleted(stock, word, tmp_path, saver):
    word.replace("Divers saw it", "Two divers found it")
    word.replace("twice", "three times")
    word.replace("Share by", "Catch by")
    word.delete_note("Stomachs")
    word.insert_note(word.find("Larvae drift"), "For about *ten* days.")
    path = word.save(tmp_path / "a.docx")
    if saver == "LibreOffice":
        (path,) = through_libreoffice([path], tmp_path / "saved")
    merged = reportgen.merge(stock, path)
    expected = ECOLOGY.replace("Divers saw it", "Two divers found it").replace("twice", "three times")
    expected = expected.replace("[^c]: Stomachs were opened.\n", "").replace("[^c]", "").replace("Share by", "Catch by")
    expected = expected.replace("current.", "current.[^new]") + "\n[^new]: For about \\*ten\\* days.\n"
    assert not merged.left
    assert read(stock, "ecology.md") == expected
    assert read(stock, "fishery.md") == FISHERY
    before = contents(stock)
    assert not reportgen.merge(stock, path).left and contents(stock) == before


def test_a_moved_or_copied_paragraph_takes_its_note_along(stock, word, tmp_path):
    word.move_after(word.find("Prices are steady"), word.find("Eggs float"))
    word.copy_with_notes(word.find("Seals take"), word.find("Boats leave"))
    assert not reportgen.merge(stock, word.save(tmp_path / "a.docx")).left
    fishery, ecology = read(stock, "fishery.md"), read(stock, "ecology.md")
    assert "steady.\n\nEggs float to the western capes[^new]." in fishery
    assert fishery.endswith("[^new]: Nets were towed in {{ year(when.last) }} by the research vessel.\n")
    assert "[^s]" not in ecology and "dawn[^new] (" in ecology and ecology.endswith("[^new]: Weather permitting.\n")


def test_notes_on_our_words_go_into_their_replacements(stock, word, tmp_path):
    paragraphs = word.word.paragraphs
    for style in ("Body Text", "Caption", "Heading 1"):
        first = next(each for each in paragraphs if each.style.name == style and "[" not in each.text)
        word.insert_note(first._p, f"On a {style}.")
    assert not reportgen.merge(stock, word.save(tmp_path / "a.docx")).left
    files = [read(stock, f"paragraphs/{path.name}") for path in (stock / "text/en/paragraphs").iterdir()]
    assert len(files) == 3 and all(re.search(r"\[\^new\]\n\n\[\^new\]: On a [\w ]+\.\n\Z", file) for file in files)


def test_a_note_gains_a_paragraph_and_keeps_both_its_marks(stock, word, tmp_path):
    word.add_after(word.find("They went down"), "The water was clear.", "footnote text")
    word.delete_note("Trawlers")
    assert not reportgen.merge(stock, word.save(tmp_path / "a.docx")).left
    ecology = read(stock, "ecology.md")
    assert "sand.[^new] It" in ecology and "do[^new]." in ecology and "[^1]" not in ecology and "[^t]" not in ecology
    assert ecology.endswith('{{ value("catch") }}.\n\n    They went down twice.\n\n    The water was clear.\n')


@pytest.mark.parametrize("is_together", [True, False])
def test_two_co_authors_each_add_a_note(stock, exported, tmp_path, is_together):
    paths = []
    for number, words in enumerate(["Larvae drift", "Seals take"]):
        word = NotedDraft(exported[1])
        word.insert_note(word.find(words), ["Ask the laboratory.", "Mainly in winter."][number])
        paths.append(word.save(tmp_path / f"{number}.docx"))
    for files in [paths] if is_together else paths:
        assert not reportgen.merge(stock, files).left
    assert read(stock, "ecology.md").count("[^new]") == 4


def test_what_cannot_be_taken_is_listed_with_all_its_words(stock, word, tmp_path):
    number = re.search(r"was ([\d,.]+)", text_of(word.find("Divers saw")))[1]
    word.replace(number, "77,777", "Divers saw")
    word.insert_note(word.word.paragraphs[0]._p, "On the title.")
    word.insert_note(word.word.tables[0].cell(1, 0).paragraphs[0]._p, "In a cell.")
    merged = reportgen.merge(stock, word.save(tmp_path / "a.docx"))
    listed = " ".join(problem.message for problem in merged.left)
    assert not merged.changed
    assert "Divers saw it when the catch was 77,777" in listed and "On the title." in listed and "In a cell." in listed
