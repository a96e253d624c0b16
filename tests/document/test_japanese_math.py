"""Japanese words in a formula, which the font for mathematics lacks."""

import re

from reportgen.document.html.equations import typeset


def outlines(tex):
    return re.findall(r'<path d="([^"]+)"', typeset(tex, display=True).svg)


def test_each_japanese_character_is_drawn_as_itself_and_a_full_width():
    assert outlines("漁") != outlines("獲")  # two empty boxes would be alike
    assert 4.8 < typeset(r"\text{資源量指標}", display=False).width < 5.4


def test_later_formulas_are_set_as_they_were():
    tex = r"\boldsymbol{a + 1}"
    before = outlines(tex)
    outlines(r"\frac{漁獲量}{資源量}")
    assert outlines(tex) == before
