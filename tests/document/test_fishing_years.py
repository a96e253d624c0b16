"""An English paragraph says "fishing year" once."""

import pytest

from reportgen.document.composing import tracing
from reportgen.document.composing.markdown import Parser
from reportgen.language.locale import Locale

EN, JA = Locale("en", fishing_years=True), Locale("ja", fishing_years=True)


def year(number, locale=EN):
    return tracing.span(f"year({number})", locale.year(number))


def printed(markdown, language="en", traced=False):
    return [block.text.strip() for block in Parser(language, [], traced).blocks([(markdown, None)])]


def test_each_paragraph_says_it_at_the_first_mention_only():
    period = tracing.span("years(2020, 2024)", EN.years(2020, 2024))
    assert printed(f"In {year(2001)}, {year(2002)}\nand {period}.\n\nOver {period} and in {year(2025)}.") == [
        "<p>In the 2001 fishing year, 2002 and 2020–2024.</p>",
        "<p>Over the 2020–2024 fishing years and in 2025.</p>",
    ]


def test_typed_words_count_as_a_mention_and_are_never_changed():
    assert printed(f"By fishing year: {year(2001)} and the 2002 fishing year.") == [
        "<p>By fishing year: 2001 and the 2002 fishing year.</p>"
    ]


@pytest.mark.parametrize("traced", [False, True])
def test_a_caption_says_it_once_and_its_years_stay_live(traced):
    caption = Parser("en", [], traced).inline(f"From {year(2001)} to {year(2002)}")
    assert caption.count("fishing year") == 1
    assert (f'<live source="{b"year(2002)".hex()}">2002</live>' in caption) == traced


def test_japanese_keeps_its_word():
    assert printed(f"{year(2001, JA)}と{year(2002, JA)}", "ja")[0].count("年漁期") == 2
