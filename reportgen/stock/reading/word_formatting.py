"""A run of a Word paragraph in, its formatting out, wherever in the file's styles that was set."""

import re
from dataclasses import dataclass, field
from typing import Any

from reportgen.stock.reading.word_symbols import is_private, is_symbol_font
from reportgen.stock.reading.word_xml import OFF, W, contents, related_part, value_of

Settings = dict[str, Any]  # by the names of the fields of `Formatting`

NOTE_REFERENCE = re.compile("(?:foot|end)note ?reference|noteref", re.IGNORECASE)
_SWITCHES = {"b": "bold", "i": "italic", "strike": "struck", "dstrike": "struck_twice", "vanish": "hidden"}
_FONTS = {"ascii": "ascii_font", "hAnsi": "western_font", "eastAsia": "eastern_font"}
# A run may ask for these in its East Asian font, although Western fonts have them too (ECMA-376, 17.3.2.26).
_ALSO_EASTERN = "¡¤§¨ª\xad¯°±²³´¶·¸¹º¼½¾¿×÷"
_SYMBOL_CHARSET = "02"


@dataclass(frozen=True)
class Formatting:
    """`size` and `rise` are in points. `script` is "superscript", "subscript" or nothing."""

    size: float = 10.0
    rise: float = 0.0
    script: str = ""
    bold: bool = False
    italic: bool = False
    struck: bool = False
    struck_twice: bool = False
    hidden: bool = False
    white: bool = False
    ascii_font: str = ""
    western_font: str = ""
    eastern_font: str = ""
    prefers_eastern: bool = False


@dataclass
class Styles:
    """The styles and the fonts of one document."""

    document: Any
    _resolved: dict[str, Settings] = field(default_factory=dict)

    def __post_init__(self) -> None:
        sheet = self.document.styles.element
        self._by_id = {style.get(f"{W}styleId"): style for style in sheet.iterchildren(f"{W}style")}
        self._defaults = _settings(sheet.find(f"{W}docDefaults/{W}rPrDefault/{W}rPr"))
        usual = sheet.find(f"{W}style[@{W}type='paragraph'][@{W}default='1']")
        self._usual_style = "" if usual is None else usual.get(f"{W}styleId", "")
        fonts = related_part(self.document, "fontTable").iterchildren(f"{W}font")
        self._symbol_fonts = {font.get(f"{W}name") for font in fonts if value_of(font, "charset") == _SYMBOL_CHARSET}

    def name_of(self, paragraph: Any) -> str:
        """The name of the paragraph's style, such as "heading 1"."""
        return value_of(self._by_id.get(value_of(paragraph, "pPr/pStyle")), "name").lower()

    def of_paragraph(self, paragraph: Any) -> Settings:
        """What every run of the paragraph has, unless it says otherwise."""
        table = next(paragraph.iterancestors(f"{W}tbl"), None)
        of_table = self._of_style(value_of(table, "tblPr/tblStyle"))
        of_style = self._of_style(value_of(paragraph, "pPr/pStyle") or self._usual_style)
        return self._defaults | of_table | of_style

    def of_run(self, run: Any) -> Settings:
        """What the run has of its own, directly or by its character style."""
        return self._of_style(value_of(run, "rPr/rStyle")) | _settings(run.find(f"{W}rPr"))

    def has_symbols(self, font: str) -> bool:
        """Whether the font draws signs in the places of letters."""
        return font in self._symbol_fonts or is_symbol_font(font)

    def font_of(self, character: str, formatting: Formatting) -> str:
        """A run has a font for each of several ranges of characters. This is the one that draws the character."""
        if is_private(character):  # no ordinary font has it
            fonts = (formatting.western_font, formatting.ascii_font, formatting.eastern_font)
            return next(filter(self.has_symbols, fonts), formatting.western_font)
        if character.isascii():
            return formatting.ascii_font
        if formatting.prefers_eastern and character in _ALSO_EASTERN:
            return formatting.eastern_font
        return formatting.western_font

    def _of_style(self, style_id: str) -> Settings:
        if style_id not in self._resolved:
            settings: Settings = {"script": "superscript"} if NOTE_REFERENCE.match(style_id) else {}
            visited, ancestor = set(), style_id
            while ancestor in self._by_id and ancestor not in visited:
                visited.add(ancestor)
                settings = _settings(self._by_id[ancestor].find(f"{W}rPr")) | settings
                ancestor = value_of(self._by_id[ancestor], "basedOn")
            self._resolved[style_id] = settings
        return self._resolved[style_id]


def _settings(properties: Any) -> Settings:
    """What one element of run properties sets."""
    settings: Settings = {}
    if properties is None:
        return settings
    for setting in contents(properties):
        name = setting.tag.removeprefix(W)
        value = setting.get(f"{W}val", "1")
        if name in _SWITCHES:
            settings[_SWITCHES[name]] = value not in OFF
        elif name == "vertAlign":
            settings["script"] = value.replace("baseline", "")
        elif name in ("sz", "position") and (length := re.fullmatch(r"(-?\d+(?:\.\d+)?)(pt)?", value)):
            points = float(length[1]) if length[2] else float(length[1]) / 2  # a bare number counts half points
            settings["size" if name == "sz" else "rise"] = points
        elif name == "color":
            settings["white"] = value.upper() == "FFFFFF"
        elif name == "rFonts":
            settings |= _fonts(setting)
    return settings


def _fonts(element: Any) -> Settings:
    fonts: Settings = {}
    for attribute, name in _FONTS.items():
        if element.get(f"{W}{attribute}Theme"):
            fonts[name] = ""  # the theme's font for text overrules a named one
        elif font := element.get(W + attribute):
            fonts[name] = font
    if hint := element.get(f"{W}hint"):
        fonts["prefers_eastern"] = hint == "eastAsia"
    return fonts
