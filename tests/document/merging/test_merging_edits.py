"""Edits from a text's printed words back into the text, without Word and without a stock."""

import re
from pathlib import Path

import pytest

from reportgen.document.composing.markdown import Parser
from reportgen.document.composing.templating import markdown_environment, tidy
from reportgen.document.merging import proving
from reportgen.document.merging.drafting import Drafter
from reportgen.document.merging.edits import edits_among, groups_between
from reportgen.document.merging.printing import paragraphs_of
from reportgen.document.merging.sheet import Sheet
from reportgen.document.model import Passage
from reportgen.document.office.items import Item
from reportgen.document.office.manuscript import Export, Manuscript
from reportgen.runtime.cache import Cache

FILE = "text/en/fishery.md"
IF = "{% if up %}It recovers on the bank.{% else %}It is poor.{% endif %}"
CATCH = "The catch of {{ year }} was {{ catch }} in all."
LOOP = "{% for y in [1, 2] %}\nTurn {{ y }} is long.\n\n{% endfor %}"
VERDICT = 'It is {{ verdict("b") }} the target.'
JINJA = markdown_environment(Path(), Cache())


def printed(source):
    code = JINJA.compile(source, name=FILE)
    template = JINJA.template_class.from_code(JINJA, code, JINJA.make_globals(None))
    markdown = tidy(template.render(up=True, year="2024", catch="827 t", verdict=lambda _: "above"))
    return paragraphs_of(Parser("en", [], traced=True).blocks([(markdown, None)]), "en")


def items(source, passage=""):
    found = []
    for start, *marks in printed(source):
        item = Item("text", form=start.detail, level=start.level, passage=passage)
        for mark in marks:
            at, end = len(item.text), len(item.text) + len(mark.text)
            if mark.is_live and passage:
                item.live.append((at, end, mark.source))
            if mark.look.link:
                item.links.append((at, end, mark.look.link))
            item.text += mark.text
            item.styles += f"{mark.look.style:x}" * len(mark.text)
        found.append(item)
    return found


def merged(source, returned, state="own"):
    """Return the new source and the reasons for what is left. `returned` is the manuscript, as plain Markdown."""
    passages = {FILE: Passage("fishery", FILE, state, source)}
    was, now = items(source, FILE), items(returned)
    manuscript = Manuscript(Path("a.docx"), Export("s", 2025, "en", "assessment", [], True), passages, was, now)
    sheet = Sheet(source, printed, "en")
    edits = edits_among(groups_between(was, now), was, now)
    Drafter(manuscript, edits, lambda _: sheet, lambda *_: True).draft_all()
    standing = [edit for edit in edits if not any(other.refusal for other in edit.tied)]
    failed = proving.failing(standing, lambda tried, passed: proving.comes_out_exactly(sheet, passed + tried))
    reasons = [edit.refusal.reason for edit in edits if edit.refusal] + ["not exact" for _ in failed]
    return proving.text_with(sheet, [edit for edit in standing if edit not in failed]), " ".join(reasons)


@pytest.mark.parametrize(
    ("source", "returned", "expected"),
    [
        (CATCH, "In 2024 we landed 827 t in all.", "In {{ year }} we landed {{ catch }} in all."),
        (CATCH, "A quake hit the port in 2024.", "A quake hit the port in 2024."),
        (CATCH, "The catch of 2024 was **827 t** in all.", CATCH.replace("{{ catch }}", "**{{ catch }}**")),
        (f"{IF} Nets are set.", "Nets are set.", "Nets are set."),
        (IF, "It recovers on the reef.", IF.replace("bank", "reef")),
        (IF, "Look. It recovers on the bank. Good.", f"Look. {IF} Good."),
        ("{% if up %}Cod eat it.{% endif %}", "Now Cod eat it.", "{% if up %}Now Cod eat it.{% endif %}"),
        ("{% if up %}\nOne.\n\nTwo.\n{% else %}\nNone.\n{% endif %}\n\nEnd.", "End.", "End."),
        (
            f"{IF}\n\nCod eat.\n\nSeals hunt.",
            "Cod eat.\n\nSeals hunt.\n\nIt recovers on the bank.",
            f"Cod eat.\n\nSeals hunt.\n\n{IF}",
        ),
        (
            f"{IF} Cod eat.\n\nSeals hunt.",
            "Cod eat.\n\nSeals hunt. It recovers on the bank.",
            f"Cod eat.\n\nSeals hunt. {IF}",
        ),
        (
            f"{CATCH}\n\nEnd.",
            "The catch of 2024 was 827 t in all.\n\nEnd.\n\nThe catch of 2024 was 827 t in sum.",
            f"{CATCH}\n\nEnd.\n\n{CATCH.replace('all', 'sum')}",
        ),
        (
            f"{CATCH}\n\nEnd.",
            "The catch of 2024 was 827 t in all.\n\nEnd.\n\nThe catch of 2024 was 900 t in all.",
            f"{CATCH}\n\nEnd.\n\nThe catch of 2024 was 900 t in all.",
        ),
        (
            f"{IF}\n\nEnd.",
            "It recovers on the bank.\n\nEnd. It grazes on the bank.",
            f"{IF}\n\nEnd. It grazes on the bank.",
        ),
        (LOOP, "Turn 1 is short.\n\nTurn 2 is short.", LOOP.replace("long", "short")),
        ("One.\nTwo words.\nThree.", "One. Three.", "One.\nThree."),
        ("One. <!-- mine --> Two words. Three.", "One. Three.", "One.<!-- mine --> Three."),
        ("Cod eat. Seals hunt.", "Cod eat.\n\nSeals hunt.", "Cod eat.\n\nSeals hunt."),
        ("Cod eat.\n\nSeals hunt.", "Cod eat. Seals hunt.", "Cod eat. Seals hunt."),
        (
            "Gear\n\nNets.",
            "# Gear\n\n- Nets.\n  - [Set](https://example.org/a) ones.",
            "# Gear\n\n- Nets.\n    - [Set](https://example.org/a) ones.",
        ),
        ("On *sandy* ground.", "On *muddy* ground.", "On *muddy* ground."),
        ("On *sandy* ground.", "On sandy ground.", "On sandy ground."),
        ("It rose. Nets are many.", "It fell. Nets are many.", "It fell. Nets are many."),
    ],
)
def test_an_edit_is_written_where_it_belongs(source, returned, expected):
    assert merged(source, returned) == (expected, "")


@pytest.mark.parametrize(
    ("source", "returned", "reason"),
    [
        (CATCH, "The catch of 2024 was 900 t in all.", "typed over"),
        (CATCH, "In 2024 the fleets landed some 900 t.", "typed over"),
        (CATCH, "The catch of 2023 was 827 t in all.", "typed over"),
        (CATCH, "The catch of 2024 was -827 t in all.", "typed over"),
        (CATCH, "The catch of 827 t was 2024 in all.", "typed over"),
        (CATCH, "The catch of 2024 was **82**7 t in all.", "as a whole"),
        (VERDICT, "It is below the target.", "verdict"),
        (VERDICT, "It is not above the target.", "verdict"),
        (VERDICT, "It is far beyond the target.", "verdict"),
        (IF, "It declines on the bank.", "what the text says of the results"),
        ("Cod {% if up %}eat many{% else %}shun{% endif %} worms here.", "many worms here.", "edge of a condition"),
        ("Cod {% if up %}eat many{% else %}shun{% endif %} worms here.", "Cod eat crabs here.", "edge of a condition"),
        ("**Cod {% if up %}eat{% else %}shun{% endif %} it** now.", "Cod **eat it** now.", "across a condition"),
        (LOOP, "Turn 1 is long.\n\nTurn 2 is long. It rained.", "not exact"),
        (
            "{% for y in [1] %}\nTurn {{ y }}.\n\nOn.\n{% endfor %}\n\nEnd.",
            "Turn 1.\n\nOn.\n\nEnd.\n\nTurn 1.",
            "by a loop",
        ),
    ],
)
def test_an_edit_that_would_write_a_wrong_thing_is_refused(source, returned, reason):
    text, reasons = merged(source, returned)
    assert text == source and reason in reasons


def test_generated_words_of_a_verdict_are_protected_although_they_are_not_live():
    _, reason, *_ = merged("It is above the target.", "It is below the target.", state="generated")
    assert "what the text says of the results" in reason


def test_a_move_into_a_condition_is_refused_with_its_deletion():
    source = "Nets are set.\n\n{% if up %}\nOne.\n\nTwo.\n\nThree.\n{% endif %}"
    text, reasons = merged(source, "One.\n\nTwo.\n\nNets are set.\n\nThree.")
    assert text == source and "into a condition" in reasons


def test_a_paragraph_taken_out_of_a_longer_condition_keeps_it():
    source = "{% if not up %}\nNone.\n{% else %}\nCod eat.\n\nTwo.\n{% endif %}\n\nEnd."
    text, _ = merged(source, "Two.\n\nEnd.\n\nCod eat.")
    assert text.endswith("End.\n\n{% if not up %}{% else %}Cod eat.{% endif %}")


def test_a_placeholder_that_would_give_another_number_elsewhere_is_not_moved():
    source = "{% set n = 1 %}\n\nThere are {{ n }} nets.\n\n{% set n = 2 %}\n\nOne.\n\nTwo."
    assert merged(source, "One.\n\nTwo.\n\nThere are 1 nets.") == (source, "not exact not exact")


@pytest.mark.parametrize(
    "words", ["{{ 7*7 }} {% raw %} {# a #}", "<b>$x$</b> <!-- a -->", "1. a_b_ [c](d)", "- # &amp;"]
)
def test_typed_words_stay_words(words):
    as_entities = re.sub(r"[^\w ]|_", lambda sign: f"&#{ord(sign[0])};", words)
    text, reasons = merged("One.", f"One.\n\n{as_entities}")
    assert not reasons and items(text)[-1].text == words
