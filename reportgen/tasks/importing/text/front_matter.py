"""What stands before a report's first chapter, into [report]: the institute, the authors and the data's sources."""

import re

from reportgen.runtime.messages import Message
from reportgen.stock.reading.word_prose import Paragraph, Piece, Table
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.text.account import Account
from reportgen.tasks.importing.text.exhibits import Exhibit
from reportgen.tasks.importing.text.mentions import labels_in
from reportgen.tasks.importing.text.outline import UNHEADED, Section, squeezed

_NUMBER = re.compile(r"FRA-[A-Z]+\d{4}[-\w]*")
_TITLE = re.compile(r"(?:平成|令和|20\d\d).*年度.*(?:資源評価|報告)")
_OPENS_A_LINE = re.compile(r"(責任担当(?:水研|機関)?|担当水研|参画機関|協力機関)\s*[:：]\s*")
_ORGANISATION = re.compile("機構|研究所|センター|試験場|大学|水研")
_DATA_INTRODUCTION = re.compile("(?:使用した|用いた)データセット")
# A row of the table of data sets is the source of an input if its label is just that input.
_INPUTS = {
    "catch_at_age": "(?:年別・?)?年齢別・?(?:年別)?漁獲尾数",
    "catch": "(?:年別)?漁獲量",
    "weight_at_age": "(?:年別・?)?年齢別・?(?:年別)?(?:平均)?体重",
    "maturity_at_age": "(?:年齢別)?成熟(?:率|割合)",
    "natural_mortality": r"自然死亡係数(?:\(M\))?",
    "releases": "(?:人工)?(?:種苗)?放流(?:尾)?数",
    "hatchery_share": "(?:放流魚の?)?混入率",
}


def take_byline(front: Section, draft: Draft, account: Account) -> None:
    """Put the institute, the centre, the authors and the participants into the settings."""
    lines = [part for part in front.parts if isinstance(part, Paragraph) and not account.has(part)]
    # A line such as "参画機関：" opens a group, and the lines after it carry that group on until a sentence comes.
    groups: dict[str, list[Paragraph]] = {"authors": [], "participants": []}
    current = ""
    for line in lines:
        opening = _OPENS_A_LINE.match(line.text)
        if _NUMBER.fullmatch(squeezed(line.text)):
            account.listed(line, Message("It is last year's document number. Give this year's as report.number."))
        elif _TITLE.match(squeezed(line.text)):
            account.replaced(line, "name, area, year")
        elif "。" in line.text:
            current = ""
        else:
            if opening:
                current = "authors" if "担当" in opening[1] else "participants"
            elif not current and not groups["authors"] and _ORGANISATION.search(line.text):
                current = "authors"
            if current:
                groups[current].append(line)
    if groups["authors"]:
        _set_authors(groups["authors"], draft, account)
    if groups["participants"]:
        # A name may be broken anywhere between two paragraphs.
        joined = "".join(_OPENS_A_LINE.sub("、", line.text) for line in groups["participants"])
        draft.set("report", participants=_names(joined, "[、，,]"))
        for line in groups["participants"]:
            account.copied(line, "report.participants")


def _set_authors(lines: list[Paragraph], draft: Draft, account: Account) -> None:
    """Set the institute, the centre and the authors, from lines such as "institute" and "centre (author・author)"."""
    texts = [_OPENS_A_LINE.sub("", line.text) for line in lines]
    settings: dict[str, str | list[str]] = {}
    if len(texts) > 1 and not re.search("[(（]", texts[0]):
        settings["institute"] = texts.pop(0)
    joined = "".join(texts)
    brackets = re.compile("[(（]([^()（）]*)[)）]")
    bodies = _names(brackets.sub("、", joined), "[、，,]")
    if bodies:
        key = "centre" if "institute" in settings else "institute"
        settings[key] = "、".join(bodies)
    authors = _names("、".join(brackets.findall(joined)), "[、，,・･]")
    if authors:
        settings["authors"] = authors
    draft.set("report", **settings)
    for line in lines:
        account.copied(line, ", ".join(f"report.{key}" for key in settings))


def _names(text: str, separator: str) -> list[str]:
    return [" ".join(name.split()) for name in re.split(separator, text) if name.strip()]


def take_english_title(section: Section, draft: Draft, account: Account) -> None:
    """Give the authors their English names, from the lines under "English title (authors)"."""
    title_lines, name_lines = _english_lines(section)
    for line in title_lines:
        account.replaced(line, 'section("english-title")')
    in_brackets = " ".join(line.text for line in name_lines).strip("()（）. ")
    names = _names(in_brackets, r"[,，、]|\band\b")
    authors = draft.get("report", "authors", [])
    if names and len(names) == len(authors):
        draft.set("report", authors=[{"ja": ja, "en": en} for ja, en in zip(authors, names, strict=True)])
        for line in name_lines:
            account.copied(line, "report.authors")
        if len(authors) > 1:
            # Official reports do not always give the two lists in one order.
            draft.notes.append(Message("report.authors: Check the English names, which are paired by their order."))
    else:
        for line in name_lines:
            account.listed(line, Message("These names cannot be paired with the Japanese ones in report.authors."))


def _english_lines(section: Section) -> tuple[list[Paragraph], list[Paragraph]]:
    """Return the lines of the English title, and those of the names in brackets. They end where Japanese resumes."""
    title_lines: list[Paragraph] = []
    name_lines: list[Paragraph] = []
    for line in (section.heading, *section.parts):
        if not isinstance(line, Paragraph):
            continue
        if not title_lines and not line.text.lower().startswith("english title"):
            continue
        if re.search("[ぁ-ん一-龥]", line.text):
            break
        if name_lines or line.text.startswith(("(", "（")):
            name_lines.append(line)
        else:
            title_lines.append(line)
    return title_lines, name_lines


def is_data_table(part: object) -> bool:
    """Say whether a part is the table of the data sets and their sources."""
    return isinstance(part, Table) and squeezed(part.rows[0][0].text if part.rows[0] else "") == "データセット"


def introduces_data(paragraph: Paragraph) -> bool:
    """Say whether a paragraph is only the stock sentence that leads up to the table of data sets."""
    return bool(_DATA_INTRODUCTION.search(paragraph.text)) and paragraph.text.count("。") <= 1


def with_data_section(sections: list[Section]) -> list[Section]:
    """Return the sections with one for the table of data sets, which older reports have at the end of the summary."""
    for position, section in enumerate(sections[:2]):
        tables = [place for place, part in enumerate(section.parts) if is_data_table(part)]
        if tables and section.key not in ("データセット", UNHEADED):
            start = tables[0]
            before = section.parts[start - 1] if start else None
            if isinstance(before, Paragraph) and introduces_data(before):
                start -= 1
            data = Section(title=[Piece("データセット")], level=1, parts=section.parts[start:])
            del section.parts[start:]
            return [*sections[: position + 1], data, *sections[position + 1 :]]
    return sections


def take_sources(exhibit: Exhibit, draft: Draft, account: Account) -> bool:
    """Move each row that tells of one input into `report.sources`, and say whether any rows are left in the table."""
    header, *rows = exhibit.rows
    sources = {}
    kept = []
    for place, row in enumerate(rows):
        texts = [spot.text for spot in row if spot.text]
        is_merged = any(spot.continues for near in rows[place : place + 2] for spot in near)
        key = _input_named(squeezed(texts[0]), draft) if len(texts) == 2 and not is_merged else ""
        if key and key not in sources and not any(labels_in(texts[1])):
            sources[key] = _on_one_line(texts[1])
            account.copied(exhibit.body, f"report.sources.{key}", words=" | ".join(texts))
        else:
            kept.append(row)
    if sources:
        draft.set("report.sources", **sources)
    exhibit.rows = [header, *kept]
    return bool(kept)


def _on_one_line(cell: str) -> str:
    """Return a cell's lines as a list in words. A line with a bullet tells of the one before, and gets no comma."""
    return re.sub(r"\n(?![・･])", "、", cell).replace("\n", " ")


def _input_named(label: str, draft: Draft) -> str:
    """Return the key in `report.sources` of the stock's input or index that a row's label names, or nothing."""
    for key, pattern in _INPUTS.items():
        if re.fullmatch(pattern, label) and draft.get("data", key) is not None:
            return key
    for section in draft.within("data.index"):
        name = draft.get(section, "name", "")
        if label == squeezed(name["ja"] if isinstance(name, dict) else name):
            return str(draft.get(section, "id", ""))
    return ""
