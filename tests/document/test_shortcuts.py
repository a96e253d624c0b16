from contextlib import nullcontext

from reportgen.figures import FIGURES, render
from reportgen.figures.kit import style
from reportgen.language.edition import Edition


def test_remembered_text_changes_no_byte_of_a_figure(madai, monkeypatch):
    figures = FIGURES.available(Edition.of(madai, "ja"))
    chosen = [figures[name] for name in ("kobe", "flow_chart", "distribution", "catch_at_age")]
    remembered = [render(draw, "svg") for draw in chosen]
    monkeypatch.setattr(style, "remembered_text", nullcontext)
    assert remembered == [render(draw, "svg") for draw in chosen]
