"""The named styles of the official page. A co-author who changes one changes every paragraph or table that has it.

A style that is a kind of another starts with that one's name, as "Heading 1 Centred" does. The reader tells
headings, notes and lists by the start of the name.
"""

from dataclasses import dataclass
from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from reportgen.document.office.word_markup import element
from reportgen.document.tables.layout import BODY_TYPE, LINE_PITCH, REDUCED_TYPE, SMALL_TYPE

# Lengths are in points.
EM = BODY_TYPE  # the width of one Japanese character
LINE = LINE_PITCH[BODY_TYPE]
CLOSE = 1.3  # the height of a line in a table or on the summary's page, in ems
TABLE_TYPES = {BODY_TYPE: "", REDUCED_TYPE: " Reduced", SMALL_TYPE: " Small"}  # with the end of each style's name
LIST_DEPTHS = 5  # of lists within lists, as many as Word has styles for
THICK_RULE = 6  # in eighths of a point
THIN_RULE = 4
GREY = "E0E0E0"
RED = "D00000"
FOOTNOTE_TEXT = "footnote text"  # Word's own names, so that a note which a co-author inserts is set like ours
FOOTNOTE_MARK = "footnote reference"
FOOTNOTE_COMMA = "Footnote Comma"  # between two marks
# The Western and the Japanese font of each face. Word brings them with it, on Windows and on a Mac.
MINCHO = ("Times New Roman", "ＭＳ 明朝")
GOTHIC = ("Arial", "ＭＳ ゴシック")


@dataclass(frozen=True)
class Style:
    """How a paragraph differs from the style that it is `based_on`. What is None is inherited.

    A `first_line` below zero hangs. A paragraph with a `line` height of its own leaves the page's grid of 40 lines.
    """

    based_on: str = "Normal"
    fonts: tuple[str, str] | None = None
    size: float | None = None
    colour: str | None = None
    between_letters: float | None = None
    align: str | None = None
    left: float | None = None
    first_line: float | None = None
    before: float | None = None
    after: float | None = None
    line: float | None = None
    line_is_exact: bool = False  # so that a taller font, standing in for ours, cannot push a table off its page
    keep_with_next: bool = False
    new_page: bool = False
    fill: str | None = None
    outline_level: int | None = None


def add_styles(word: Any, language: str) -> None:
    """Replaces the styles of python-docx's empty document with the report's."""
    _set_defaults(word, language)
    for name, style in _paragraph_styles(japanese=language == "ja").items():
        _add_paragraph_style(word, name, style)
    word.styles.add_style("Draft Mark", WD_STYLE_TYPE.CHARACTER).element.append(
        _character_properties(Style(fonts=GOTHIC, size=9, colour=RED))
    )
    for name in (FOOTNOTE_MARK, FOOTNOTE_COMMA):
        is_words_own = name == FOOTNOTE_MARK
        word.styles.add_style(name, WD_STYLE_TYPE.CHARACTER, builtin=is_words_own).font.superscript = True
    _add_table_styles(word)


def style_names() -> list[str]:
    """Returns the names of the report's styles of paragraphs."""
    return list(_paragraph_styles(japanese=True))


def style_id(name: str) -> str:
    """Returns the name by which the file's XML refers to a style."""
    return name.replace(" ", "")


def in_type_of(size: float, name: str) -> str:
    """Returns the name of a style of tables, such as "Table Text", for type of this size."""
    return name + TABLE_TYPES[size]


def twips(points: float) -> int:
    """Word counts lengths in twentieths of a point."""
    return round(points * 20)


def _paragraph_styles(japanese: bool) -> dict[str, Style]:
    """Returns the styles by name, each after the one that it is based on."""
    justified = "both" if japanese else "left"  # for short paragraphs, in which English words would stand far apart
    hanging = 5 * EM if japanese else 2 * EM  # 参画機関： has five characters
    styles = {
        "Header": Style(fonts=GOTHIC, size=8, align="center", line=8),
        "Document Number": Style(align="right", line=EM),
        "Title": Style(fonts=GOTHIC, size=14, align="center", after=LINE, line=LINE, keep_with_next=True),
        "Title New Page": Style("Title", new_page=True),
        "Byline Institute": Style(),
        "Byline Authors": Style(left=2 * hanging, first_line=-hanging),
        "Byline Participants": Style(align=justified, left=hanging, first_line=-hanging),
        "Body Text": Style(align="both", first_line=EM if japanese else 2 * EM),
        # On the grid, a line that a formula makes a little taller would take the room of two.
        "Body Text with Formula": Style("Body Text", line=LINE),
        "List": Style(align=justified, left=3 * EM, first_line=-2 * EM),
        "List Bullet": Style(align=justified, left=2 * EM, first_line=-EM),
        "Bibliography": Style(align=justified, left=2 * EM, first_line=-2 * EM),
        "Equation": Style(align="center", before=LINE / 4, after=LINE / 4, line=LINE),
        "Equation Number": Style("Equation", align="right"),
        "Figure": Style(align="center", before=LINE * 2 / 3, line=EM, keep_with_next=True),
        "Figure Compact": Style("Figure", before=0),
        "Caption": Style(align=justified, left=2 * EM, first_line=-2 * EM, before=LINE * 2 / 3, after=LINE / 6),
        "Caption Continued": Style("Caption", before=0, keep_with_next=True, new_page=True),
        "Caption Compact": Style("Caption", size=REDUCED_TYPE, before=2, after=0, line=CLOSE * REDUCED_TYPE),
        "Note": Style(align=justified, left=2 * EM),
        "Note of Table": Style(align=justified),
        "Note Compact": Style("Note of Table", size=REDUCED_TYPE, line=CLOSE * REDUCED_TYPE),
        FOOTNOTE_TEXT: Style(size=REDUCED_TYPE, align=justified, line=LINE_PITCH[REDUCED_TYPE]),
        "Note in Text": Style(),
        "Note Red": Style(align=justified, colour=RED),
        "Note Missing": Style(fonts=GOTHIC, fill="FFF4CC"),
    }
    for depth in range(2, LIST_DEPTHS + 1):
        # LibreOffice takes a style named "List 2" for one of bullets.
        styles[f"List Level {depth}"] = Style("List", left=(2 * depth + 1) * EM, first_line=-2 * EM)
        styles[f"List Bullet {depth}"] = Style(align=justified, left=2 * depth * EM, first_line=-EM)
    return styles | _heading_styles(japanese) | _styles_in_tables()


def _heading_styles(japanese: bool) -> dict[str, Style]:
    """Chapters are in Gothic and sections in Mincho, each after a blank line."""
    styles = {"Heading 1": Style(fonts=GOTHIC, before=LINE, keep_with_next=True, outline_level=0)}
    for level in range(2, 7):
        styles[f"Heading {level}"] = Style(before=LINE, keep_with_next=True, outline_level=level - 1)
    styles["Heading 2 Unnumbered"] = Style("Heading 2", fonts=GOTHIC)
    styles["Heading 1 Centred"] = Style("Heading 1", align="center")
    if japanese:  # 要約 is spaced out. The indent balances the space that follows its last character.
        styles["Heading 1 Centred"] = Style("Heading 1", align="center", between_letters=2 * EM, first_line=2 * EM)
    styles["Heading 1 Centred New Page"] = Style("Heading 1 Centred", before=0, new_page=True)
    styles["Heading 1 New Page"] = Style("Heading 1", before=0, new_page=True)
    styles["Heading 1 Appendix"] = Style("Heading 1 New Page", after=LINE)
    return styles


def _styles_in_tables() -> dict[str, Style]:
    """Each style of a cell comes in the three sizes of type."""
    styles = {
        "Table Part": Style(keep_with_next=True),
        "Table Gap": Style(size=2, line=LINE / 4),
    }
    for size, ending in TABLE_TYPES.items():
        # Word puts all of a line's spare height above it, which would press the text against the rule below.
        line = CLOSE * size
        spare = (LINE - line) / 2 if size == BODY_TYPE else 0  # smaller type is for tables that are short of room
        text = f"Table Text{ending}"
        comment = f"Table Comment{ending}"
        styles[text] = Style(size=size, line=line, line_is_exact=True, before=spare, after=spare)
        styles[f"Table Number{ending}"] = Style(text, align="right")
        styles[f"Table Centred{ending}"] = Style(text, align="center")
        styles[comment] = Style(text, line=line)  # a comment may hold a formula, which needs more height
        styles[f"Table Comment Bullet{ending}"] = Style(comment, left=size, first_line=-size)
        styles[f"Table Comment List{ending}"] = Style(comment, left=2 * size, first_line=-2 * size)
    return styles


def _set_defaults(word: Any, language: str) -> None:
    """What no style sets is Mincho at 10.5 pt, single-spaced on the grid."""
    (characters,) = word.styles.element.xpath("w:docDefaults/w:rPrDefault")
    (paragraphs,) = word.styles.element.xpath("w:docDefaults/w:pPrDefault")
    characters[:] = [_character_properties(Style(fonts=MINCHO, size=EM))]
    characters[0].append(element("w:lang", val="en-US" if language == "ja" else "en-GB", eastAsia="ja-JP"))
    paragraphs[:] = []
    normal = word.styles["Normal"]
    normal.element.append(_character_properties(Style(fonts=MINCHO, size=EM)))
    normal.paragraph_format.widow_control = True


def _add_paragraph_style(word: Any, name: str, style: Style) -> None:
    if name not in word.styles:
        word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name == FOOTNOTE_TEXT)
    added = word.styles[name]
    for inherited in added.element.xpath("w:link | w:pPr | w:rPr"):
        added.element.remove(inherited)
    added.element.extend([_paragraph_properties(style), _character_properties(style)])
    added.base_style = word.styles[style.based_on]
    added.hidden = False
    added.quick_style = True
    if name.startswith("Heading"):
        added.next_paragraph_style = word.styles["Body Text"]


def _paragraph_properties(style: Style) -> Any:
    """Word's schema fixes the order of these."""
    properties = element("w:pPr")
    if style.keep_with_next:
        properties.append(element("w:keepNext"))
    if style.new_page:
        properties.append(element("w:pageBreakBefore"))
    if style.fill:
        properties.append(element("w:shd", val="clear", color="auto", fill=style.fill))
    spacing = _in_twips(before=style.before, after=style.after, line=style.line)
    if style.line is not None:
        properties.append(element("w:snapToGrid", val=0))
        spacing["lineRule"] = "exact" if style.line_is_exact else "atLeast"
    if spacing:
        properties.append(element("w:spacing", **spacing))
    if style.first_line is not None and style.first_line < 0:
        indents = _in_twips(left=style.left, hanging=-style.first_line)
    else:
        indents = _in_twips(left=style.left, firstLine=style.first_line)
    if indents:
        properties.append(element("w:ind", **indents))
    if style.align:
        properties.append(element("w:jc", val=style.align))
    if style.outline_level is not None:
        properties.append(element("w:outlineLvl", val=style.outline_level))
    return properties


def _in_twips(**lengths: float | None) -> dict[str, Any]:
    return {name: twips(length) for name, length in lengths.items() if length is not None}


def _character_properties(style: Style) -> Any:
    """Word's schema fixes the order of these."""
    properties = element("w:rPr")
    if style.fonts:
        western, japanese = style.fonts
        properties.append(element("w:rFonts", ascii=western, hAnsi=western, eastAsia=japanese, cs=western))
    if style.colour:
        properties.append(element("w:color", val=style.colour))
    if style.between_letters:
        properties.append(element("w:spacing", val=twips(style.between_letters)))
    if style.size:
        properties.append(element("w:sz", val=round(2 * style.size)))  # in half points
    return properties


def _add_table_styles(word: Any) -> None:
    """Their cells' margins are a little less than the layout allows, so that no number is broken in another font."""
    horizontal = {"top": THICK_RULE, "bottom": THICK_RULE}
    box = dict.fromkeys(("top", "left", "bottom", "right", "insideH", "insideV"), THIN_RULE)
    heading_rule = f"<w:tcBorders>{rules({'bottom': THIN_RULE})}</w:tcBorders>"
    grey = f'<w:shd w:val="clear" w:color="auto" w:fill="{GREY}"/>'
    _add_table_style(word, "Number Table", horizontal, margin=2, heading=heading_rule)
    _add_table_style(word, "Prose Table", horizontal | {"insideH": THIN_RULE // 2}, margin=3, heading=heading_rule)
    _add_table_style(word, "Boxed Table", box, margin=2.5, heading=grey)
    _add_table_style(word, "Layout Table", {}, margin=0, heading="")


def rules(widths: dict[str, int]) -> str:
    """Returns the XML of a rule on each named side of a table or a cell."""
    return "".join(f'<w:{side} w:val="single" w:sz="{width}" w:color="auto"/>' for side, width in widths.items())


def _add_table_style(word: Any, name: str, borders: dict[str, int], margin: float, heading: str) -> None:
    """`margin` is at each side of a cell, and `heading` is the XML of what sets the heading row's cells apart."""
    margins = "".join(f'<w:{side} w:w="{twips(margin)}" w:type="dxa"/>' for side in ("left", "right"))
    definition = (
        f'<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="{style_id(name)}">'
        f'<w:name w:val="{name}"/><w:basedOn w:val="TableNormal"/>'
        f'<w:tblPr><w:jc w:val="center"/><w:tblBorders>{rules(borders)}</w:tblBorders>'
        f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>"
        f'<w:tblStylePr w:type="firstRow"><w:tcPr>{heading}</w:tcPr></w:tblStylePr></w:style>'
    )
    word.styles.element.append(parse_xml(definition))
