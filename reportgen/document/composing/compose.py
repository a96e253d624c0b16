"""One document in one language, from the templates, the author's text and the results."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache as once
from functools import partial
from itertools import product
from pathlib import Path

from reportgen.document.composing import tracing
from reportgen.document.composing.assembly import Assembly
from reportgen.document.composing.author_text import AuthorText
from reportgen.document.composing.binding import bind
from reportgen.document.composing.comments import quote_results_in_our_notes
from reportgen.document.composing.declared_names import NameCheck, NameCheckingLoader
from reportgen.document.composing.markdown import Parser
from reportgen.document.composing.markup import Slots
from reportgen.document.composing.numbers import Numbers
from reportgen.document.composing.own_numbers import OwnTables
from reportgen.document.composing.paragraphs import Paragraphs, named
from reportgen.document.composing.placeholders import FILTERS, placeholders
from reportgen.document.composing.released import released_templates
from reportgen.document.composing.templating import located, markdown_environment, phrases
from reportgen.document.model import BylineEntry, Document
from reportgen.errors import Problem, Problems, UserError
from reportgen.language.edition import Edition, capitalised
from reportgen.language.locale import N_
from reportgen.language.what_if import what_if_mark
from reportgen.runtime.cache import Cache
from reportgen.runtime.shipped import TEMPLATES
from reportgen.stock.authored import read_references
from reportgen.stock.schema.sections import is_own_section

TITLES = {
    "assessment": N_("{name} ({area}): assessment for {fiscal_year}"),
    "reference-points": N_("{name} ({area}): report on reference points for {fiscal_year}"),
    "digest": N_("{name} ({area}): the assessment for {fiscal_year} in brief"),
}
PROPOSAL_TEXTS = {"proposal", "future"}


def title(edition: Edition, document: str) -> str:
    """Return the title of a document, such as the "assessment", in the edition's language."""
    definition, language = edition.definition, edition.language
    fiscal_year = edition.locale.fiscal_year(definition.year)
    text = edition.t(
        TITLES[document], name=definition.name[language], area=definition.area[language], fiscal_year=fiscal_year
    )
    return _if_simulated(edition, text)


def _if_simulated(edition: Edition, text: str) -> str:
    return edition.t("{text} (simulated data)", text=text) if edition.definition.report.simulated else text


def compose(
    edition: Edition, folder: Path, name: str, cache: Cache, traced: bool = False, *, with_results: bool = False
) -> Document:
    """Return the finished document of this name, such as "assessment", for the stock in the folder.

    With `traced`, each computed number in the text stands in a <live> element that holds its placeholder. With
    `with_results` instead, it stands in a <quoted> element that holds its results, as `quotations.py` explains.
    """
    if name == "bound":
        return bind(
            compose(edition, folder, "reference-points", cache, traced, with_results=with_results),
            compose(edition, folder, "assessment", cache, traced, with_results=with_results),
            edition.locale,
        )
    whole_results = edition.results if with_results else None
    markdown, paragraphs = _run_templates(edition, folder, name, cache)
    paragraphs.released_wordings = once(partial(_released_wordings, edition, folder, name))
    slots, problems, warnings = paragraphs.slots, paragraphs.problems, paragraphs.warnings
    edition = slots.edition

    # Then the author's replacements go in, and the Markdown is parsed into blocks.
    parser = Parser(edition.language, slots.filled, traced, whole_results)
    blocks = parser.blocks(paragraphs.resolve(markdown))

    # Last, the blocks are numbered, linked and put in order.
    references = read_references(TEMPLATES) | read_references(folder)
    assembly = Assembly(edition, slots.filled, parser.origins, references, problems, warnings, paragraphs.passages)
    blocks = assembly.finish(blocks)
    problems.raise_any()
    document = replace(front_matter(edition, title(edition, name)), blocks=blocks, warnings=warnings)
    if whole_results is not None:
        quote_results_in_our_notes(document.exhibits, edition, whole_results)
    document.passages = paragraphs.passages
    document.top_levels = paragraphs.top_levels
    for exhibit in document.exhibits:
        if exhibit.text:
            exhibit.text = _if_simulated(edition, exhibit.text.removesuffix("."))
            if not edition.locale.ja:
                exhibit.text += "."
    return document


def ready_to_run(
    edition: Edition, folder: Path, name: str, cache: Cache, released: Mapping[str, str] | None = None
) -> AuthorText:
    """Return the author's text for a document, with a Jinja that has all the placeholders and has run nothing yet."""
    assessed = edition
    if name == "reference-points":
        edition = replace(edition.proposal or edition, proposing=True)
    problems = Problems()
    warnings: list[Problem] = []
    slots = Slots(edition, folder, cache, warnings=warnings)
    jinja = markdown_environment(folder, cache, released=released)
    assert jinja.loader is not None
    jinja.loader = NameCheckingLoader(jinja.loader, NameCheck(assessed.definition, assessed.results))
    text = AuthorText(jinja, slots, problems, warnings)
    jinja.globals |= placeholders(edition, assessed) | slots.functions()
    numbers = Numbers(edition, OwnTables(folder, edition.locale, jinja))
    jinja.globals["number"] = tracing.quoting("number", numbers.number)
    jinja.globals["percent"] = tracing.quoting("percent", numbers.percent)
    jinja.globals |= {"text": text.insert, "has_text": text.exists, "own_appendices": text.appendices, "document": name}
    jinja.globals["sections_in_order"] = text.in_order
    jinja.globals["is_own_section"] = is_own_section
    jinja.globals["own_section"] = text.own_section
    jinja.globals["paragraph"] = named
    jinja.filters |= {name: jinja.globals[name] for name in FILTERS}
    jinja.globals["english_title"] = title(edition.in_language("en"), name)
    with located([*jinja.globals]):
        jinja.globals["say"] = phrases(jinja, edition.language)
    return text


def _run_templates(
    edition: Edition, folder: Path, name: str, cache: Cache, released: Mapping[str, str] | None = None
) -> tuple[str, Paragraphs]:
    """Return the whole document as Markdown, and what will name its paragraphs and put the author's in."""
    text = ready_to_run(edition, folder, name, cache, released)
    with located([*text.jinja.globals]):
        markdown = text.jinja.get_template(f"documents/{name}.md").render()
    text.problems.raise_any()  # or a file that failed would show again as references to what it declares
    if name == "assessment":
        text.warn_of_unused({*edition.definition.report.omit, *PROPOSAL_TEXTS})
    return markdown, Paragraphs(text.jinja, text.slots, name, text.problems, text.warnings, top_levels=text.top_levels)


def _released_wordings(edition: Edition, folder: Path, name: str) -> set[tuple[str, str]]:
    """Return the name and the wording of each paragraph, as earlier releases would word it from today's results."""
    wordings = set()
    editions = [edition]
    if edition.measure == "index_level":
        # Earlier releases had other terms for the type 2 rule, and the terms are part of the wording.
        editions.append(replace(edition, in_earlier_terms=True))
    for released, worded in product(released_templates(), editions):
        # They may not be able to tell these results at all, and then no replacement of theirs can be vouched for.
        with suppress(UserError):
            markdown, paragraphs = _run_templates(worded, folder, name, Cache(), released)
            paragraphs.resolve(markdown)
            for passage in paragraphs.passages.values():
                on_one_line = " ".join(passage.wording.split())
                wordings.add((passage.name, on_one_line))
    return wordings


def front_matter(edition: Edition, heading: str) -> Document:
    """Return a document that has this title, its byline and the head of its pages, and no text yet."""
    definition, language = edition.definition, edition.language
    report = definition.report
    return Document(
        language,
        capitalised(heading),
        report.number or f"{definition.id}-{definition.year}",
        byline=_byline(edition),
        authors=[author[language] for author in report.authors],
        notices=[report.notice[language]] if report.notice else [],
        draft=edition.t("DRAFT (reduced simulations)") if edition.results.provenance.get("quick") else "",
        what_if=what_if_mark(edition),
        blocks=[],
        running_head=_stock_name(edition),
    )


def _stock_name(edition: Edition) -> str:
    """Return the species and its stock as one name, such as マダイ日本海西部・東シナ海系群."""
    species = edition.definition.name[edition.language]
    area = edition.definition.area[edition.language]
    if edition.locale.ja:
        return species + area
    return capitalised(f"{species} ({area})")


def _byline(edition: Edition) -> list[BylineEntry]:
    """Return what stands under the title: those of the institute, the authors and the participants that are given."""
    report, language = edition.definition.report, edition.language
    japanese = edition.locale.ja
    byline = []
    if report.institute:
        byline.append(BylineEntry("institute", "", report.institute[language]))

    centre = report.centre[language] if report.centre else ""
    between_authors = "・" if japanese else ", "
    authors = between_authors.join(author[language] for author in report.authors)
    if centre and authors:
        authors = f"（{authors}）" if japanese else f" ({authors})"
    byline.append(BylineEntry("authors", centre, authors))

    if report.participants:
        label = edition.t("Participating organisations: {names}", names="")
        between_participants = "、" if japanese else "; "
        participants = between_participants.join(name[language] for name in report.participants)
        byline.append(BylineEntry("participants", label, participants))
    return [entry for entry in byline if entry.printed]
