"""The headings of a Word report, and the sections that they divide it into."""

import re
import unicodedata
from dataclasses import dataclass, field

from reportgen.stock.reading.word_prose import Paragraph, Part, Piece, cut

LONGEST_HEADING, LONGEST_APPENDIX_HEADING = 45, 80
CHAPTER, SECTION, SUBSECTION, CIRCLED_POINT, NUMBERED_POINT = 1, 2, 3, 4, 5
UNHEADED = "本文"  # the title that we give to the text of a report without chapters
# These are headings even without a number.
_PLAIN_CHAPTER = re.compile(
    "要約|データセット|まえがき|はじめに|生態|漁業の状況|資源の状[態況]|将来予測|その他|謝辞|(?:引用|参考)文献|"
    "資源評価のまとめ|ABC以外の管理方策の提言"
)
_PLAIN_SECTION = re.compile(
    "分布・回遊|年齢・成長|成熟・産卵|被捕食関係|漁業の概要|漁獲量の推移|漁獲努力量|資源評価の方法|資源量指標値の推移|再生産関係"
)
REFERENCES_TITLE = re.compile("(?:引用|参考)?文献|References")
# After these, 補足資料3 is a mention and no heading: a further number, or the rest of a sentence.
_GOES_ON = r"\d|\s*[-－‐−~～〜、,，・]\s*[(（]?\d|[にのではともへ]|\s*(?:を|参照|に[示記]|の[図表式]|のとおり)"
_APPENDIX = re.compile(rf"\s*(?:補足資料|付録)\s*(\d{{1,3}})(?!{_GOES_ON})[\s.．:：]*")
# "4. 2017年" has a number and "0.8Fmed" has none: a digit may follow the stop only after a space, or as a year.
# In order, these are "1.", "(1)", "1.2.3", "1.2", "1)" and "①".
_NUMBERS = (
    (CHAPTER, re.compile(r"\s*([1-9１-９]\d?)\s*(?:[.．](?!\d)|[.．](?=(?:19|20)\d\d\s*年))\s*")),
    (SECTION, re.compile(r"\s*[(（]\s*(\d{1,2})\s*[)）][\s.．]*")),
    (SUBSECTION, re.compile(r"\s*[1-9]\d?[.．-]\d{1,2}[.．-](\d{1,2})[.．]?\s+")),
    (SECTION, re.compile(r"\s*[1-9]\d?[.．-](\d{1,2})(?:[.．]\s*|\s+)(?!\d+(?:\D{0,2}$|\.)|[万千億%倍]|トン)")),
    (SUBSECTION, re.compile(r"\s*(\d{1,2})[)）]\s*")),
    (CIRCLED_POINT, re.compile(r"\s*([①-⑳])\s*")),
)


@dataclass(eq=False)
class Section:
    """A heading and what stands directly under it. The front matter is a section without a heading."""

    heading: Paragraph | None = None
    title: list[Piece] = field(default_factory=list)  # without its number
    level: int = 0
    number: int | None = None
    is_appendix: bool = False
    parent: "Section | None" = None
    parts: list[Part] = field(default_factory=list)

    @property
    def key(self) -> str:
        """The title without spaces or full-width letters, for matching."""
        return squeezed("".join(piece.text for piece in self.title))

    @property
    def line(self) -> list["Section"]:
        """The chapter or the appendix that this section is in, and each section from there down to itself."""
        return [*self.parent.line, self] if self.parent else [self]

    @property
    def top(self) -> "Section":
        return self.line[0]

    @property
    def place(self) -> str:
        return " / ".join(" ".join(section.heading.text.split()) for section in self.line if section.heading)


def squeezed(text: str) -> str:
    """Return a text without spaces, and with its full-width letters and digits as plain ones."""
    return "".join(unicodedata.normalize("NFKC", text).split())


def sections_of(parts: list[Part]) -> list[Section]:
    """Return the front matter and then every section, in order. Each part is the heading of one or is in one."""
    sections = [Section()]
    for position, part in enumerate(parts):
        opened = None
        if isinstance(part, Paragraph) and not _is_list_item(parts, position):
            opened = _section_opened_by(part, sections)
        if opened is None:
            sections[-1].parts.append(part)
            continue
        above = [section for section in sections[-1].line if 0 < section.level < opened.level]
        opened.parent = above[-1] if above else None
        sections.append(opened)
    return _with_opening_chapter(sections)


def _with_opening_chapter(sections: list[Section]) -> list[Section]:
    """Give the text of a report without chapters a section of its own, so that it is not taken for front matter."""
    front, *others = sections
    has_chapters = any(not (other.top.is_appendix or REFERENCES_TITLE.fullmatch(other.key)) for other in others)
    sentences = [part for part in front.parts if isinstance(part, Paragraph) and "。" in part.text]
    if has_chapters or not sentences:
        return sections
    start = front.parts.index(sentences[0])
    opening = Section(title=[Piece(UNHEADED)], level=CHAPTER, parts=front.parts[start:])
    del front.parts[start:]
    return [front, opening, *others]


def _section_opened_by(paragraph: Paragraph, earlier: list[Section]) -> Section | None:
    """Return the section whose heading this paragraph is, or None if it is text."""
    text = "".join(piece.text for piece in paragraph.pieces)
    current = earlier[-1]
    if paragraph.is_bulleted or "。" in text:
        return None
    has_formula = any(piece.formula is not None for piece in paragraph.pieces)
    if has_formula and not re.search("[ぁ-ん]", text):
        return None  # it is an equation with its number, rather than a title that names a symbol
    appendix = _APPENDIX.match(text)
    if appendix and len(paragraph.text) <= LONGEST_APPENDIX_HEADING and not paragraph.is_in_box:
        number = int(appendix[1])
        if current.top.is_appendix and current.top.number == number:
            return None  # it is continued on another page
        return Section(paragraph, cut(paragraph.pieces, appendix.end()), CHAPTER, number, is_appendix=True)
    if paragraph.is_in_box or len(paragraph.text) > LONGEST_APPENDIX_HEADING:
        return None
    level, typed_number, start = _typed_number(text)
    section = Section(paragraph, cut(paragraph.pieces, start), level, typed_number)
    if not section.key or re.match(r"(?:補足|付)?[図表]\d", section.key):
        return None
    section.level = _level_of(section, paragraph, earlier)
    if not section.level:
        return None
    ends_the_appendices = section.key == "謝辞" and paragraph.heading_level == CHAPTER
    if current.top.is_appendix and not ends_the_appendices:
        section.level += 1  # all of an appendix's headings stand under its own
    return section


def _level_of(section: Section, heading: Paragraph, earlier: list[Section]) -> int:
    """Return a heading's level, by its style, its number or its title. It is 0 for a line that is no heading."""
    current = earlier[-1]
    if heading.heading_level:
        return _level_by_style(section, heading.heading_level, current)
    if len(heading.text) > LONGEST_HEADING or "=" in section.key:
        return 0
    if section.level == CHAPTER and not current.top.is_appendix and not _continues_the_chapters(section, earlier):
        return NUMBERED_POINT
    return section.level or _level_by_title(section.key, current)


def _typed_number(text: str) -> tuple[int, int | None, int]:
    """Return the level that a heading's number suggests, the number, and where the title starts."""
    for level, pattern in _NUMBERS:
        number = pattern.match(text)
        if number:
            return level, int(unicodedata.normalize("NFKC", number[1])), number.end()
    return 0, None, 0


def _level_by_style(section: Section, styled: int, current: Section) -> int:
    """Return the level of a line in a heading style. Where all are styled alike, their numbers tell them apart."""
    if not current.heading and not section.level and not _PLAIN_CHAPTER.fullmatch(section.key):
        is_title = "資源評価" in section.key and "年度" in section.key
        return 0 if is_title else styled
    if _PLAIN_CHAPTER.fullmatch(section.key) and section.level <= CHAPTER and not current.top.is_appendix:
        return CHAPTER
    if REFERENCES_TITLE.fullmatch(section.key):
        return CHAPTER
    return max(styled, section.level)


def _level_by_title(key: str, current: Section) -> int:
    """Return the level of a line with neither a style nor a number, or 0 unless it is one of the usual titles."""
    if REFERENCES_TITLE.fullmatch(key) or key == "謝辞":
        return CHAPTER
    if current.top.is_appendix:
        return 0
    if _PLAIN_CHAPTER.fullmatch(key):
        return CHAPTER
    return SECTION if _PLAIN_SECTION.fullmatch(key) else 0


def _continues_the_chapters(section: Section, earlier: list[Section]) -> bool:
    """Say whether a line such as "5. …" is the next chapter, rather than a point within the current one."""
    if _PLAIN_CHAPTER.fullmatch(section.key):
        return True
    numbers = [other.number for other in earlier if other.level == CHAPTER and other.number]
    return not numbers or (section.number or 0) > numbers[-1]


def _is_list_item(parts: list[Part], position: int) -> bool:
    """Say whether a numbered line stands right beside the line with the next or the previous number."""
    own = parts[position]
    assert isinstance(own, Paragraph)
    level, number, start = _typed_number(own.text)
    title = squeezed(own.text[start:])
    if own.heading_level or number is None or _PLAIN_CHAPTER.fullmatch(title) or _PLAIN_SECTION.fullmatch(title):
        return False
    for step in (-1, 1):
        neighbour = parts[position + step] if 0 <= position + step < len(parts) else None
        if isinstance(neighbour, Paragraph):
            its_level, its_number, its_start = _typed_number(neighbour.text)
            is_chapter = _PLAIN_CHAPTER.fullmatch(squeezed(neighbour.text[its_start:]))
            if (its_level, its_number) == (level, number + step) and not is_chapter:
                return True
    return False
