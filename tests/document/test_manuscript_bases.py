"""A manuscript that has lost its record is compared with the file that was sent, and with no other."""

import io
import shutil

import docx
import pytest

import reportgen
from reportgen.document.model import Prose
from reportgen.document.office.bases import read_manuscripts
from reportgen.document.office.kept_records import keep_records
from reportgen.document.office.manuscript import Export, read_manuscript
from reportgen.document.office.word import to_docx
from tests.document.test_word_page import report
from tests.document.test_word_reading import FIRST_RELEASE
from tests.support import append

RESULTS = b'{"catch": 1}'


@pytest.fixture
def stock(small, tmp_path, monkeypatch):
    monkeypatch.setenv("REPORTGEN_CACHE", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    return reportgen.load(small)


def built(stock, path, last="It spawns.", carry_results=True):
    export = Export(stock.definition.id, stock.definition.year, "ja", "assessment", ["assessment"], False)
    paragraphs = [Prose(f"<p>{words}</p>") for words in (*"ABCDEFGH", last)]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(to_docx(report(*paragraphs), {}, export, RESULTS, carry_results))
    return path


def inspected(sent, path, keep_bookmarks=True):
    """Save an edited copy without its custom XML."""
    word = docx.Document(io.BytesIO(sent.read_bytes()))
    for key, relation in list(word.part.rels.items()):
        if relation.reltype.endswith("/customXml"):
            del word.part.rels[key]
    if not keep_bookmarks:
        for mark in word.element.body.xpath(".//w:bookmarkStart"):
            mark.getparent().remove(mark)
    word.add_paragraph("It is new.")
    word.save(path)
    return path


def output(stock, tmp_path, name="assessment.ja.docx"):
    return tmp_path / "build" / f"{stock.definition.id}-{stock.definition.year}" / name


@pytest.mark.parametrize("keep_bookmarks", [True, False])
@pytest.mark.parametrize("way", ["named", "first", "last", "output", "kept"])
def test_the_sent_file_is_the_base(stock, tmp_path, way, keep_bookmarks):
    sent = built(stock, output(stock, tmp_path) if way == "output" else tmp_path / "sent.docx")
    edited = inspected(sent, tmp_path / "edited.docx", keep_bookmarks)
    if way == "kept":
        keep_records(stock.definition.id, [sent.read_bytes()], RESULTS)
    paths = {"first": [sent, edited], "last": [edited, sent]}.get(way, [edited])
    manuscripts, (notice,) = read_manuscripts(paths, stock, sent if way == "named" else None)
    manuscript = manuscripts[paths.index(edited)]
    assert [item.text for item in manuscript.now] == [*(item.text for item in manuscript.was), "It is new."]
    assert manuscript.id == read_manuscript(sent).id
    assert ("kept" if way == "kept" else sent.name) in notice.message


def test_a_later_build_is_not_taken_for_the_base(stock, tmp_path):
    edited = inspected(built(stock, tmp_path / "sent.docx"), tmp_path / "edited.docx")
    later = built(stock, output(stock, tmp_path), last="It spawns in May.")
    with pytest.raises(reportgen.UserError, match="--sent FILE"):
        read_manuscripts([edited], stock)
    with pytest.raises(reportgen.UserError, match="was not made from"):
        read_manuscripts([edited], stock, later)


def test_of_two_bases_that_fit_equally_neither_is_guessed(stock, tmp_path):
    edited = inspected(built(stock, tmp_path / "sent.docx"), tmp_path / "edited.docx", keep_bookmarks=False)
    built(stock, output(stock, tmp_path), last="In May.")
    built(stock, output(stock, tmp_path, "other.docx"), last="In June.")
    with pytest.raises(reportgen.UserError, match="--sent FILE"):
        read_manuscripts([edited], stock)


def test_a_manuscript_of_the_first_release_is_compared_with_its_own_sent_file(stock, tmp_path):
    edited = inspected(FIRST_RELEASE, tmp_path / "edited.docx")
    (manuscript,), _ = read_manuscripts([edited], stock, FIRST_RELEASE)
    assert [item.seen for item in manuscript.was] == [item.seen for item in manuscript.now[:-1]]


def test_a_sent_file_needs_its_record(stock, tmp_path):
    edited = inspected(built(stock, tmp_path / "sent.docx"), tmp_path / "edited.docx")
    with pytest.raises(reportgen.UserError, match="given as the one that was sent"):
        read_manuscripts([edited], stock, edited)


def test_a_manuscript_carries_its_results(stock, tmp_path):
    assert read_manuscript(built(stock, tmp_path / "sent.docx")).results_json == RESULTS


@pytest.mark.slow
def test_results_that_must_not_travel_are_found_in_the_cache(stock, tmp_path):
    append(stock.path, "\n[report]\nattach_results = false\n")
    reportgen.build(stock.folder, tmp_path / "out", formats="docx", languages="en", quick=True)
    sent = tmp_path / "out/assessment.en.docx"
    assert read_manuscript(sent).results_json is None
    assert read_manuscripts([sent], stock)[0][0].results_json == (tmp_path / "out/results.json").read_bytes()
    shutil.rmtree(tmp_path / "cache/manuscripts")
    assert read_manuscripts([sent], stock)[0][0].results_json is None
