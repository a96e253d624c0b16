"""An author's footnotes are numbered through the document, and printed in every format."""

import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest

import reportgen
from reportgen.document.composing.binding import bind
from reportgen.document.composing.footnote_syntax import footnote_problems
from reportgen.document.composing.markdown import Parser
from reportgen.document.footnotes import call_to, key_of, numbered_footnotes
from reportgen.document.html.page import plain_text, to_html
from reportgen.document.model import Footnote, Prose
from reportgen.document.office.word import to_docx
from reportgen.document.office.workbook import to_xlsx
from reportgen.document.pdf import to_pdf
from reportgen.language.locale import Locale
from reportgen.runtime.cache import Cache
from tests.document.test_word_page import report
from tests.layout import needs_pango, opened, page_texts
from tests.support import append, document, write_small_stock

ECOLOGY = """\
# Range[^h]

It lives on sand[^1][^2] ({{ table("gear") }}), or mud[^1]. {{ "[^9]" }} is a name.

[^1]: See {{ cite("pope1972") }}.

    A *second* paragraph.
[^2]: Or gravel.
[^h]: Of a heading.

{% call add_table("gear", file="tables/gear.csv") %}
Share by gear.[^t]

[^t]: Of a caption.
{% endcall %}
"""
NOTES = ["Of a heading.", "See (Pope 1972).A second paragraph.", "Or gravel.", "Of another file.", "Of a caption."]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = write_small_stock(tmp_path_factory.mktemp("footnotes") / "stock")
    append(folder / "text/en/ecology.md", ECOLOGY)
    append(folder / "text/en/fishery.md", "- Boats[^1]\n\n[^1]: Of another file.\n")
    append(folder / "tables/gear.csv", "gear,share\nnet[^1],60\n")
    return folder


@pytest.fixture(scope="module")
def made(folder):
    return document(folder, "en", reportgen.assess(folder))


@pytest.fixture(scope="module")
def short(made):
    """Only the author's own blocks, which need no figures."""
    return report(*(block for block in made.blocks if getattr(block, "footnotes", None)))


def words_of_notes(blocks):
    return [plain_text(note.text) for _, note in numbered_footnotes(blocks).values()]


def test_notes_are_numbered_in_the_order_of_print_and_on_through_a_bound_document(made):
    assert words_of_notes(made.blocks) == NOTES
    assert words_of_notes(bind(made, made, Locale("en")).blocks) == NOTES + NOTES


def test_the_page_links_marks_and_notes_both_ways(short, folder):
    page = to_html(short, folder, Cache())
    assert re.findall(r'href="#footnote-(\d)"', page) == ["1", "2", "3", "2", "4", "5"]
    for number in range(1, 6):
        assert page.count(f'id="footnote-{number}"') == page.count(f'id="call-{number}"') == 1
        assert f'href="#call-{number}"' in page
    text = plain_text(page)
    assert "sand2,3 (" in text and "[^9] is a name" in text and "net[^1]" in text and "Share by gear5." in text


@needs_pango
@pytest.mark.slow
def test_the_pdf_has_them_at_the_foot_and_tags_them(short, folder):
    pdf = to_pdf(to_html(short, folder, Cache()), {})
    (text,) = page_texts(pdf)
    assert text.index("net[^1]") < text.index("Of a heading.") < text.index("Of a caption.")
    objects = opened(pdf)
    assert sum(hasattr(each, "keys") and each.get("/S") == "/Note" for each in objects.objects) == len(NOTES)


@needs_pango
@pytest.mark.slow
def test_a_note_that_no_page_could_hold_is_printed_whole(folder):
    key = key_of("", "1")
    note = Footnote(f"<p>{'長い注である。' * 500}</p>", key=key)
    page = to_html(report(Prose(f"<p>本文{call_to(key)}</p>", footnotes=[note])), folder, Cache())
    assert "".join(page_texts(to_pdf(page, {}))).count("注") == 500


def test_word_has_them_as_its_own_and_excel_under_the_table(short):
    with zipfile.ZipFile(io.BytesIO(to_docx(short, {}))) as package:
        body, notes = (package.read(f"word/{name}.xml").decode() for name in ("document", "footnotes"))
    assert re.findall(r'footnoteReference w:id="(\d)"', body) == ["1", "2", "3", "4", "5"]
    assert body.count("NOTEREF") == 1 and "Or gravel." in notes and "Or gravel." not in body
    column = [cell.value for cell in openpyxl.load_workbook(io.BytesIO(to_xlsx(short))).worksheets[1]["A"]]
    assert column[0].endswith("Share by gear*5.") and column[-1] == "*5 Of a caption."


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("One.\n\nTwo[^1].", [("no footnote", "line 3")]),
        ("One.\n\n[^1]: Alone.", [("no mark", "line 3")]),
        ("One[^1].\n\n[^1]: A.\n[^1]: B.", [("two footnotes", "line 4")]),
        ("One[^1].\n\n[^1]:", [("no words", "line 3")]),
        ("One[^1][^2].\n\n[^1]: A[^2].\n[^2]: B.", [("stands in a footnote", "line 3")]),
        ("One[^1].\n\n{% if a %}\n[^1]: A.\n{% else %}\n[^1]: B.\n{% endif %}", []),
        ('\\[^1] `[^2]` $x[^3]$ {{ "[^4]" }} <!-- [^5] -->', []),
        ("One[^1].\n\n[^1]: A.\n![Map[^2]](map.png)\n\n[^2]: B.", []),
    ],
)
def test_marks_and_notes_that_do_not_pair_are_named(source, expected):
    problems = list(footnote_problems(source, Path("a.md")))
    assert [problem.place for problem in problems] == [place for _, place in expected]
    assert all(words in problem.message for problem, (words, _) in zip(problems, expected, strict=True))


def test_check_and_a_build_both_refuse_a_mark_without_a_note(tmp_path):
    folder = write_small_stock(tmp_path / "stock")
    append(folder / "text/en/ecology.md", "One.\n\nTwo[^x].\n")
    (problem,) = reportgen.check(folder).errors
    assert (Path(problem.file).name, problem.place) == ("ecology.md", "line 3")
    with pytest.raises(reportgen.UserError, match=r"\[\^x\] has no footnote"):
        document(folder, "en", reportgen.assess(folder))


@pytest.mark.parametrize(
    ("markdown", "printed"),
    [
        ("[x]: words", "[x]: words"),
        ("See [注].\n\n[注]: 暫定値", "See [注]. [注]: 暫定値"),
        ("[x]: https://example.org", "[x]: https://example.org"),
        ("See [this][x].\n\n[x]: https://example.org", "See this."),
        ("[//]: # (private)", ""),
    ],
)
def test_only_the_address_of_a_link_that_is_used_goes_unprinted(markdown, printed):
    blocks = Parser("en", []).blocks([(markdown, None)])
    assert " ".join(plain_text(block.text).strip() for block in blocks) == printed
