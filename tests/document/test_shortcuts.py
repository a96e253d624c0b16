from contextlib import nullcontext

import reportgen
from reportgen.document.pdf import typesetter
from reportgen.figures import FIGURES, render
from reportgen.figures.kit import style
from reportgen.language.edition import Edition
from reportgen.runtime import releases
from tests.layout import needs_pango, printed_faults


def test_remembered_text_changes_no_byte_of_a_figure(madai, monkeypatch):
    figures = FIGURES.available(Edition.of(madai, "ja"))
    chosen = [figures[name] for name in ("kobe", "flow_chart", "distribution", "catch_at_age")]
    remembered = [render(draw, "svg") for draw in chosen]
    monkeypatch.setattr(style, "remembered_text", nullcontext)
    assert remembered == [render(draw, "svg") for draw in chosen]


@needs_pango
def test_an_untested_release_takes_the_public_way(small, tmp_path, monkeypatch):
    monkeypatch.setattr(releases, "version", lambda library: "99.0")
    monkeypatch.setattr(typesetter, "read_drawing", None)
    monkeypatch.setattr(typesetter, "between_characters", None)
    monkeypatch.setattr(style, "remembered_text", None)
    releases.are_tested.cache_clear()
    try:
        built = reportgen.build(small, tmp_path, languages="ja", formats="pdf", documents="digest", cache=False)
    finally:
        releases.are_tested.cache_clear()
    path = built.folder / "digest.ja.pdf"
    assert (
        not [*printed_faults(path.read_bytes())] and reportgen.read_results(path).to_json() == built.results.to_json()
    )
