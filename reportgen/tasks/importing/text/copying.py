"""The steps by which one Word report's text comes into a stock, section by section."""

import re

from reportgen.results import HISTORY, Results
from reportgen.runtime.messages import Message, listing
from reportgen.stock.authored import REFERENCES
from reportgen.stock.reading.word_prose import Paragraph, Part, Prose
from reportgen.stock.schema.sections import is_own_section, without_prefix
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.text import dating, front_matter
from reportgen.tasks.importing.text.account import Account
from reportgen.tasks.importing.text.contents import lines_of_contents
from reportgen.tasks.importing.text.entries import Kind, TextEntry
from reportgen.tasks.importing.text.exhibits import Exhibit, with_exhibits
from reportgen.tasks.importing.text.generated import what_is_generated
from reportgen.tasks.importing.text.homes import Treatment, homes_of, section_order
from reportgen.tasks.importing.text.live_numbers import with_placeholders
from reportgen.tasks.importing.text.manuscripts import WrittenByUs, enter_generated
from reportgen.tasks.importing.text.mentions import Targets
from reportgen.tasks.importing.text.outline import Section, sections_of
from reportgen.tasks.importing.text.pages import Pages, path_of
from reportgen.tasks.importing.text.paragraphs import LAST_YEARS_ADVICE, Copier
from reportgen.tasks.importing.text.placing import Placer
from reportgen.tasks.importing.text.references import Works

_YEAR_OF_A_WORK = re.compile(r"[(（]\s*(?:(?:18|19|20)\d\d[a-z]?|印刷中|in press)\s*[)）]")
# The author's table of data sets prints right under ours, which has the inputs of the calculation.
_CAPTION_OF_DATA_SETS = "データセットの詳細と関係調査等"


def copy_report(draft: Draft, prose: Prose, results: Results | None, written_by_us: WrittenByUs) -> list[TextEntry]:
    """Write the report's text, pictures, tables and references into the draft, and return the fate of every part.

    `written_by_us` names what reportgen generated, if the Word file is one that it made.
    """
    if not _is_in_japanese(prose):
        return _all_listed(draft, prose)
    contents_lines = lines_of_contents(prose.parts)
    sections = sections_of([part for part in prose.parts if part not in contents_lines])
    sections = front_matter.with_data_section(sections)
    generated = what_is_generated(results)
    pages = Pages(homes_of(sections, generated))
    account = Account(_places(sections, prose))
    copier = Copier(draft, prose, generated, account, pages, Targets(draft.get("", "year", 0)))
    placer = Placer(copier)
    works = Works()

    for line in contents_lines:
        account.listed(line, Message("It is a line of last year's table of contents."))
    front_matter.take_byline(sections[0], draft, account)
    for section in sections:
        front_matter.take_english_title(section, draft, account)
    enter_generated(written_by_us.paragraphs, generated, account)

    # Figures and tables are compared first, since a paragraph that shows one of the author's own must be copied.
    contents = {}
    for section in sections:
        unclaimed = [part for part in section.parts if not account.has(part)]
        contents[section] = with_exhibits(section, unclaimed)
    for exhibit in (item for items in contents.values() for item in items if isinstance(item, Exhibit)):
        if front_matter.is_data_table(exhibit.body) and not front_matter.take_sources(exhibit, draft, account):
            contents[exhibit.section] += exhibit.lines  # its notes outlive it
        else:
            if front_matter.is_data_table(exhibit.body) and not exhibit.caption:
                exhibit.caption = _CAPTION_OF_DATA_SETS
            placer.compare(exhibit, written_by_us.kind_and_name(exhibit))
    for section, items in contents.items():
        _take_section(section, items, copier, placer, works)
    placer.finish()

    _take_headings(sections, copier)
    for note in prose.notes.values():
        if not account.has(note):
            account.listed(note, Message("The text that it is a note to is not copied with it."), Kind.FOOTNOTE)
    _make_live(copier, works, results)
    _name_accounts_of_calculations(pages, draft)
    for name in sorted(pages.names):
        draft.files[path_of(name)] = pages.text_of(name).encode()
    references = works.toml()
    if references:
        draft.files[REFERENCES] = references
    draft.notes += works.notes()
    order = section_order(pages.homes, pages.names, generated)
    if order:
        draft.set("report", sections=order)
    return account.entries()


def _is_in_japanese(prose: Prose) -> bool:
    """Say whether a report's text is Japanese. One in English may still name its fish or cite a work in Japanese."""
    text = "".join(paragraph.text for paragraph in prose.paragraphs)
    english_words = re.findall("[A-Za-z]{2,}", text)
    japanese_characters = re.findall("[ぁ-ー一-龥]", text)
    return len(japanese_characters) >= len(english_words)


def _all_listed(draft: Draft, prose: Prose) -> list[TextEntry]:
    """List every part. Last year's ABC and verdicts are recognised only in Japanese, and must not be printed again."""
    why = Message("Only a Japanese report's text is copied. Copy what is wanted from imported.html into text/en/.")
    draft.notes.append(why)
    account = Account(_places(sections_of(prose.parts), prose))
    for part in account.places:
        account.listed(part, why)
    return account.entries()


def _places(sections: list[Section], prose: Prose) -> dict[Part, str]:
    """Return every part of the report, with the headings that it stands under. A footnote follows its paragraph."""
    places: dict[Part, str] = {}
    for section in sections:
        for part in filter(None, (section.heading, *section.parts)):
            places[part] = section.place or section.key
            for piece in part.pieces if isinstance(part, Paragraph) else ():
                if piece.note in prose.notes:
                    places[prose.notes[piece.note]] = places[part]
    for part in (*prose.parts, *prose.notes.values()):
        places.setdefault(part, "")
    return places


def _take_section(
    section: Section, items: list[Paragraph | Exhibit], copier: Copier, placer: Placer, works: Works
) -> None:
    """Give a fate to each paragraph of a section, and keep the places of its figures and tables."""
    home, account = copier.pages.homes[section], copier.account
    if home.treatment == Treatment.REFERENCES:
        lines = [item for item in items if isinstance(item, Paragraph)]
        _take_references(lines, _part_of(section), works, account)
    if section.heading and section in placer.result_tables:
        account.replaced(section.heading, placer.result_tables[section], kind=Kind.HEADING)
    is_under_a_table = False
    for item in items:
        if isinstance(item, Exhibit):
            placer.hold_place(item)
            is_under_a_table = True
        elif account.has(item) or home.treatment in (Treatment.FRONT_MATTER, Treatment.REFERENCES):
            continue
        elif home.treatment == Treatment.FLOW:
            if "flow" in copier.generated.sections:
                account.replaced(item, 'section("flow")')
        elif section in placer.result_tables and "。" not in item.text:
            account.replaced(item, placer.result_tables[section])
        elif home.treatment == Treatment.RESULT_TABLES:
            account.listed(item, Message("It goes with last year's tables of results, which are computed anew."))
        elif home.file == "data" and front_matter.introduces_data(item):
            account.replaced(item, "data.intro")
        elif home.file == "summary" and is_under_a_table:
            account.listed(item, LAST_YEARS_ADVICE)
        elif item.is_in_box and "。" not in item.text:
            account.listed(item, Message("It is a label in a text box, and belongs to no figure that was found."))
        else:
            copier.take(item, section)


def _part_of(section: Section) -> str:
    """Name the appendix that a section is in, or nothing for the main text. Each may have its own 山田 2020a."""
    return f"補足資料{section.top.number}" if section.top.is_appendix else ""


def _take_references(lines: list[Paragraph], part: str, works: Works, account: Account) -> None:
    """Add the entries of one reference list to the works, and list each line that is not understood as one."""
    entries: list[list[Paragraph]] = []
    for line in (line for line in lines if not line.is_in_box):
        so_far = " ".join(earlier.text for earlier in entries[-1]) if entries else "."
        is_cut_short = not so_far.endswith((".", "．", "。"))
        has_two_years = _YEAR_OF_A_WORK.search(so_far) and _YEAR_OF_A_WORK.search(line.text)
        if is_cut_short and not has_two_years:
            entries[-1].append(line)  # one entry, typed as several paragraphs
        else:
            entries.append([line])
    for entry in entries:
        italics = [piece.text.strip() for line in entry for piece in line.pieces if piece.italic and piece.text.strip()]
        key = works.add(" ".join(line.text for line in entry), italics, part)
        for line in entry:
            if key:
                account.copied(line, f"{REFERENCES} [{key}]", kind=Kind.REFERENCE)
            else:
                why = Message("It is not understood as a work with authors and a year. Add it to references.toml.")
                account.listed(line, why, Kind.REFERENCE)


def _take_headings(sections: list[Section], copier: Copier) -> None:
    """Enter the fate of each heading, and note what a mention of its number means."""
    pages, account = copier.pages, copier.account
    headed = {above for block in pages.written for above in pages.headings_over(block.section)}
    for section in sections:
        home = pages.homes[section]
        name = ""
        if section in headed and section.parent is None and is_own_section(home.file):
            name = without_prefix(home.file)
        elif home.subject in copier.generated.sections:
            name = home.subject
        if name and section.is_appendix:
            copier.targets.add(f"補足資料{section.number}", "section", name)
            copier.targets.add(f"付録{section.number}", "section", name)
        elif name and section.parent and not section.top.is_appendix and name != pages.homes[section.top].subject:
            copier.targets.add(f"{section.top.number}.({section.number})", "section", name)
        if section.heading is None or account.has(section.heading):
            continue
        if section in headed:
            account.copied(section.heading, pages.file_of(section), kind=Kind.HEADING)
        elif name or home.file == "summary":
            account.replaced(section.heading, f'section("{name or home.file}")', kind=Kind.HEADING)
        elif home.treatment == Treatment.REFERENCES:
            account.replaced(section.heading, REFERENCES, kind=Kind.HEADING)
        else:
            account.listed(section.heading, Message("Nothing is printed under this heading."), Kind.HEADING)


def _name_accounts_of_calculations(pages: Pages, draft: Draft) -> None:
    """Tell the user which files describe last year's calculation, since our text beside them describes the new one."""
    files = {pages.file_of(block.section) for block in pages.written if dating.tells_of_a_calculation(block.words)}
    if files:
        draft.notes.append(
            Message(
                "{files}: The copied text tells how last year's model was tuned or projected. "
                "Set stock.toml to do the same, or rewrite those passages.",
                files=listing(sorted(files)),
            )
        )


def _printed_results(draft: Draft) -> Results | None:
    """Return the results that the report's tables print, which the import has put into history/."""
    record = draft.files.get(f"{HISTORY}/{draft.get('', 'year', 0)}.json")
    return Results.from_json(record) if record else None


def _make_live(copier: Copier, works: Works, results: Results | None) -> None:
    """Turn the mentions, the citations and the results in all that is copied into placeholders."""
    printed = _printed_results(copier.draft)
    for block in copier.pages.written:
        block.words, missing = copier.targets.linked(block.words, block.section.top)
        block.words = works.with_citations(block.words, _part_of(block.section))
        if results is not None:
            block.words = with_placeholders(block.words, results, printed)
        block.words = dating.with_fiscal_years(block.words, copier.targets.year)
        if missing:
            labels = "、".join(dict.fromkeys(missing))
            told = Message(
                "{file}: The stock has nothing for {labels}, so the text refers to last year's report.",
                file=copier.pages.file_of(block.section),
                labels=labels,
            )
            copier.account.listed(block.source, told, words=labels)
            copier.draft.notes.append(told)
