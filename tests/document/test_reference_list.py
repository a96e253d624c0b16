"""The type of an entry in the reference list."""

from reportgen.document.composing.citations import Bibliography
from reportgen.language.locale import Locale
from reportgen.stock.authored import Reference


def entry(**fields):
    work = Reference.model_validate({"author": "Sato", "year": 2020, "title": "Growth", "source": "Report"} | fields)
    return Bibliography({"work": work}, Locale("en"), 0).html()


def test_a_species_is_in_italics_and_the_rest_stays_text():
    listed = entry(title="Pagrus major & other Pagrus <b>", italic=["Pagrus", "Pagrus major"])
    assert "<i>Pagrus major</i> &amp; other <i>Pagrus</i> &lt;b&gt;." in listed


def test_only_a_volume_before_its_pages_is_bold():
    assert "J. Sea Res., <b>122</b>(3), 11-18." in entry(source="J. Sea Res., 122(3), 11-18")
    assert "<b>" not in entry(source="Tokyo, 2019, 23 pp")
