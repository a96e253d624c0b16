"""For each section of a Word report, the text file that prints it at the right place, and how much of it to copy."""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto

from reportgen.stock.schema import sections as ours
from reportgen.tasks.importing.text.generated import Generated
from reportgen.tasks.importing.text.outline import REFERENCES_TITLE, UNHEADED, Section

MORE_STATUS = "status-sections"  # the file for sections of 資源の状態 that have no file of their own


class Treatment(Enum):
    """How much of a section is copied."""

    FRONT_MATTER = auto()
    WHOLE = auto()  # the author's own subject: all is copied, except an amount of last year's ABC
    DISCUSSION = auto()  # all is copied, except last year's verdicts and paragraphs that hold only results
    VERDICTS = auto()  # only the sentences that are the author's own knowledge are copied
    ADVICE = auto()  # last year's advice, which must not be printed beside this year's
    FLOW = auto()  # the chart of the assessment's steps
    RESULT_TABLES = auto()
    REFERENCES = auto()


@dataclass(frozen=True)
class Home:
    """`file` is the name in text/ja/. `subject` names our section on the same subject, if there is one.

    `depth` is the level of the section's own heading in that file. It is 0 where our templates supply the heading.
    """

    treatment: Treatment
    file: str = ""
    subject: str = ""
    depth: int = 0


def _ours(treatment: Treatment, file: str, subject: str = "") -> Home:
    """Return a home in a section that our templates head. Its subject is named like its file, unless it is given."""
    return Home(treatment, file, subject or file)


# These parts of the summary are computed, although Word may style their headings like those of chapters.
_OF_THE_SUMMARY = re.compile(r"要約(?:図表|図|表)|Englishtitle.*", re.IGNORECASE)
# The first pattern that a title holds decides.
_CHAPTERS = (
    ("^(要約|要旨)$", _ours(Treatment.VERDICTS, "summary")),
    ("^データセット", _ours(Treatment.WHOLE, "data")),
    ("^(まえがき|前書き|はじめに|緒言)$", _ours(Treatment.DISCUSSION, "introduction")),
    (f"^{UNHEADED}$", _ours(Treatment.VERDICTS, "introduction")),
    ("^(生態|生物学的特性)$", _ours(Treatment.WHOLE, "ecology")),
    ("^漁業の(状況|概要)$", _ours(Treatment.DISCUSSION, "fishery")),
    ("^資源の?状[態況]$", _ours(Treatment.DISCUSSION, "method", "status")),
    ("^(資源評価の)?まとめ$", _ours(Treatment.VERDICTS, "conclusion")),
    ("^その他$|ABC以外", _ours(Treatment.DISCUSSION, "other")),
    ("ABC|^将来予測$|算定漁獲量|漁獲量の算定|漁獲シナリオ", _ours(Treatment.ADVICE, "conclusion", "projection")),
)
_OF_FISHERY = (
    ("漁業の概要", _ours(Treatment.DISCUSSION, "fishery")),
    ("^漁獲量", _ours(Treatment.DISCUSSION, "catch")),
    ("^(漁獲)?努力量", _ours(Treatment.DISCUSSION, "effort")),
)
_OF_STATUS = (
    ("評価の?方法", _ours(Treatment.DISCUSSION, "method", "status")),
    ("^資源量指(標値|数)", _ours(Treatment.DISCUSSION, "indices")),
    ("^漁獲物の年齢", _ours(Treatment.DISCUSSION, "catch")),
    ("^資源量.*推移", _ours(Treatment.DISCUSSION, "estimates")),
    ("種苗放流", _ours(Treatment.DISCUSSION, "hatchery")),
    ("^再生産関係", _ours(Treatment.DISCUSSION, "stock-recruit")),
    ("今後の加入", _ours(Treatment.DISCUSSION, "coming")),
    ("Blimit|Bban|MSY|管理基準値", _ours(Treatment.VERDICTS, "reference-points", "msy")),
    ("YPR|SPR|生物学的.*(基準|漁獲係数)", _ours(Treatment.ADVICE, "status", "per-recruit")),
    ("水準|動向", _ours(Treatment.VERDICTS, "status", "level")),
    ("ABC|将来予測|算定漁獲量|漁獲量の算定", _ours(Treatment.ADVICE, "conclusion", "projection")),
)
_OF_ADVICE = (("まとめ", _ours(Treatment.VERDICTS, "conclusion")),)
_SECTIONS = {"fishery": _OF_FISHERY, "status": _OF_STATUS, "projection": _OF_ADVICE}
_APPENDICES = (
    ("評価の(流れ|フロー)", Home(Treatment.FLOW, subject="flow")),
    ("^(資源量?の?)?(計算|解析|評価|推定)の?(方法|手法)", _ours(Treatment.WHOLE, "methods")),
    ("^(コホート|資源|VPA)の?(解析|計算)?の?結果", Home(Treatment.RESULT_TABLES)),
    ("方法|手法", None),  # also that of a projection is the author's own
    ("将来予測|ABC|算定漁獲量|漁獲量の算定|漁獲シナリオ|漁獲管理規則", Home(Treatment.ADVICE)),
    ("管理基準値[案と]|禁漁水準|評価結果の概要", Home(Treatment.ADVICE)),
)
_FILE_NAMES = (
    ("謝辞", "acknowledgements"),
    ("標準化", "standardisation"),
    ("チューニング", "tuning"),
    ("感度", "sensitivity"),
    ("診断", "diagnosis"),
    ("放流", "stocking"),
    ("環境|水温", "ocean"),
    ("卵", "eggs"),
    ("調査", "surveys"),
    ("課題", "tasks"),
    ("方法|手法", "calculation"),
)


def homes_of(sections: list[Section], generated: Generated) -> dict[Section, Home]:
    """Return the home of every section. One on a subject that we do not know keeps its heading."""
    homes: dict[Section, Home] = {}
    for section in sections:
        if not section.level:
            home = Home(Treatment.FRONT_MATTER)
        elif _OF_THE_SUMMARY.fullmatch(section.key):
            home = Home(Treatment.ADVICE, subject="summary")
        elif REFERENCES_TITLE.fullmatch(section.key):
            above = homes[section.parent] if section.parent else Home(Treatment.REFERENCES)
            home = Home(Treatment.REFERENCES, above.file)
        elif section.parent is None:
            home = _of_chapter_or_appendix(section, {other.file for other in homes.values()})
        else:
            home = _of_subsection(section, homes[section.parent])
        if home.subject and home.file and home.file not in generated.files:
            home = _instead_of_unprinted(home)
        homes[section] = home
    return homes


def _matching(key: str, table: tuple[tuple[str, Home | None], ...]) -> Home | None:
    """Return the home of the first pattern that a title holds, or None."""
    for pattern, home in table:
        if re.search(pattern, key):
            return home
    return None


def _of_chapter_or_appendix(section: Section, taken: set[str]) -> Home:
    """Return our section on the same subject, or else a file of the author's own that is not among `taken`."""
    if section.is_appendix:
        known = _matching(section.key, _APPENDICES)
        if known and not (known.file and known.file in taken):
            return known
    else:
        known = _matching(section.key, _CHAPTERS) or _matching(section.key, _OF_FISHERY)
        if known:
            return known
    name = _unused_name(section.key, taken)
    if section.is_appendix:
        return Home(Treatment.WHOLE, ours.APPENDIX + name, depth=1)
    return Home(Treatment.DISCUSSION, ours.CHAPTER + name, depth=1)


def _unused_name(title: str, taken: set[str]) -> str:
    """Return an English word for a title's subject, with a number if a file has that word already."""
    word = next((word for pattern, word in _FILE_NAMES if re.search(pattern, title)), "own")
    # A chapter and an appendix may not share a name, since a text refers to either without the prefix.
    names_taken = {ours.without_prefix(file) for file in taken}
    name, count = word, 1
    while name in names_taken:
        count += 1
        name = f"{word}-{count}"
    return name


def _of_subsection(section: Section, above: Home) -> Home:
    """Return our section on the same subject. One that we do not know stays under its own heading."""
    is_in_our_chapter = section.parent is section.top and not section.top.is_appendix
    if is_in_our_chapter and above.subject in _SECTIONS:
        known = _matching(section.key, _SECTIONS[above.subject])
        if known:
            return known
        if above.subject != "projection":
            return Home(Treatment.DISCUSSION, "catch" if above.subject == "fishery" else MORE_STATUS, depth=1)
    return replace(above, subject="", depth=above.depth + 1)


def _instead_of_unprinted(home: Home) -> Home:
    """Return the home of a section for which this stock's report has no place."""
    if home.file == "reference-points":
        # The stock has none, and its report says so. Last year's may not stand beside that.
        return Home(Treatment.ADVICE)
    return Home(home.treatment, MORE_STATUS, depth=1)


def section_order(homes: dict[Section, Home], written: set[str], generated: Generated) -> list[str]:
    """Return `report.sections` for the report's own order, or nothing if the usual order is that already."""
    chapters = list(ours.CHAPTERS)
    appendices = []
    previous = "summary"
    for section, home in homes.items():
        if section.parent is not None:
            continue
        if home.file.startswith(ours.APPENDIX) and home.file in written:
            appendices.append(home.file)
        elif home.file.startswith(ours.CHAPTER) and home.file in written:
            chapters.insert(chapters.index(previous) + 1, home.file)
            previous = home.file
        elif home.subject in chapters:
            previous = home.subject
    own_chapters = [name for name in chapters if ours.is_own_section(name)]
    order = []
    if chapters != [*ours.CHAPTERS, *sorted(own_chapters)]:
        order += chapters
    if appendices != sorted(appendices):
        order += [name for name in ours.APPENDICES if name in generated.sections]
        order += appendices
    return order
