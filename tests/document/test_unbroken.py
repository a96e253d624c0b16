"""What belongs on one line stays there."""

from reportgen.document.model import Prose
from reportgen.document.office.word_reading import Reader
from reportgen.document.tables.grid import Grid, words
from reportgen.document.tables.layout import lay_out
from reportgen.document.unbroken import unbroken_in_html
from reportgen.runtime.fonts import printed_width
from tests.document.test_word_page import CATCH, in_word, table


def test_only_the_words_of_a_page_are_tied():
    markup = '<style>a > b {}</style><img alt="x = 1">'
    assert unbroken_in_html(markup + "β = 0.8, p &lt; 0.05") == markup + "β\xa0=\xa00.8, p\xa0&lt;\xa00.05"


def test_word_ties_a_statement_and_reads_it_back_as_typed():
    word = in_word(Prose("<p>β = 0.8</p>"))
    assert word.paragraphs[-1].text == "β\xa0=\xa00.8"
    assert Reader(word).items()[-1].text == "β = 0.8"


def test_the_label_runs_in_with_the_comments_and_is_not_read_as_their_text():
    word = in_word(table(CATCH, comments=[Prose("<p>暫定値である。</p>")]))
    assert word.tables[0].rows[-1].cells[0].text == "コメント：暫定値である。"
    assert Reader(word).items()[-1].text == "暫定値である。"


def test_a_heading_has_room_for_a_symbol_and_its_particle():
    (block,) = lay_out(Grid(["SB84%msy を\n上回る確率"] * 7, [words(*["1"] * 7)]))
    assert min(block.widths) > printed_width("SB84%msy を") + 0.7
