"""A Word paragraph in, its kind out, with the names of the formatting in it that a report cannot have.

Formatting counts only where it differs from the paragraph's style, since a word processor may repeat the style's
settings on the paragraph or on its runs when it saves the file.
"""

import re
import unicodedata
from typing import Any

from reportgen.document.office.word_styles import style_names
from reportgen.stock.reading.word_formatting import Styles
from reportgen.stock.reading.word_runs import Span
from reportgen.stock.reading.word_xml import OFF, W, related_part, value_of

Look = dict[str, str]  # settings by their names in the file, such as "u" or "ind left"

_OF_RUNS = {
    "u": "underline",
    "highlight": "highlight",
    "color": "colour",
    "shd": "shading",
    "sz": "size",
    "caps": "capitals",
    "smallCaps": "capitals",
    "bdr": "border",
    "position": "position",
    **dict.fromkeys(("em", "outline", "shadow", "emboss", "imprint"), "effect"),
}
_OF_PARAGRAPHS = {
    "jc": "alignment",
    "shd": "shading",
    "pBdr": "border",
    "pageBreakBefore": "page break",
    **dict.fromkeys(("ind left", "ind right", "ind firstLine", "ind hanging"), "indent"),
    **dict.fromkeys(("spacing before", "spacing after", "spacing line"), "spacing"),
}
_SAME_AS_UNSET = (*OFF, "none", "nil", "auto", "left", "start")
_SIDES = {"start": "left", "end": "right"}
_PLAIN_STYLES = ("", "normal", "normal (web)", "no spacing", "plain text", "table contents")
_HEADING = re.compile(r"(?:heading|見出し) ?([1-9])\b")
_LIST = re.compile(r"(?:table comment )?(?:list (?:bullet|number|level)|bullet|list(?! paragraph| continue))\b ?(\d)?")
_BODY_OUTLINE_LEVEL = 9  # those of headings count from 0


class Paragraphs:
    """Answers questions about the paragraphs of one document."""

    def __init__(self, word: Any, styles: Styles) -> None:
        self._styles = styles
        sheet = word.styles.element
        self._by_id = {style.get(f"{W}styleId"): style for style in sheet.iterchildren(f"{W}style")}
        self._defaults = {
            "rPr": _look(sheet.find(f"{W}docDefaults/{W}rPrDefault/{W}rPr")),
            "pPr": _look(sheet.find(f"{W}docDefaults/{W}pPrDefault/{W}pPr")),
        }
        usual = sheet.find(f"{W}style[@{W}type='paragraph'][@{W}default='1']")
        self._usual_style = "" if usual is None else usual.get(f"{W}styleId", "")
        self._numbering = related_part(word, "numbering")
        self._looks: dict[tuple[str, str], Look] = {}
        self._our_styles = {name.lower() for name in style_names()}

    def form(self, paragraph: Any) -> tuple[str, int]:
        """Return the kind of paragraph, as `Item.form` names it, and its depth in a list."""
        name = self._styles.name_of(paragraph)
        look = self._of_style(paragraph, "pPr") | _look(paragraph.find(f"{W}pPr"))
        heading = _HEADING.match(name)
        if heading:
            return f"heading{heading[1]}", 0
        first_word = name.partition(" ")[0]
        outline_level = int(look.get("outlineLvl", _BODY_OUTLINE_LEVEL))
        if outline_level < _BODY_OUTLINE_LEVEL and first_word != "title":
            return f"heading{outline_level + 1}", 0
        in_list = self._place_in_list(name, look)
        if in_list:
            return in_list
        if first_word in ("caption", "note", "equation", "title"):
            return first_word, 0
        return "body", 0

    def _place_in_list(self, style_name: str, look: Look) -> tuple[str, int] | None:
        named = _LIST.match(style_name)
        level_by_name = int(named[1]) - 1 if named and named[1] else 0
        if look.get("numId", "0") != "0":
            level = int(look.get("ilvl", 0))
            mark = self._mark(look["numId"], level)
            if mark == "none":
                return None
            return "bullet" if mark == "bullet" else "number", max(level, level_by_name)
        if not named:
            return None
        if "bullet" not in style_name:  # our own numbers are typed
            return "number", level_by_name
        is_switched_off = "numId" in look
        return None if is_switched_off else ("bullet", level_by_name)

    def _mark(self, list_id: str, level: int) -> str:
        """Return how a list marks its items at one level, such as "bullet" or "decimal"."""
        instance = self._definition("num", "numId", list_id)
        shared = self._definition("abstractNum", "abstractNumId", value_of(instance, "abstractNumId"))
        linked_style = self._by_id.get(value_of(shared, "numStyleLink"))
        if linked_style is not None:
            linked = self._definition("num", "numId", value_of(linked_style, "pPr/numPr/numId"))
            shared = self._definition("abstractNum", "abstractNumId", value_of(linked, "abstractNumId"))
        marks: dict[str, str] = {}
        for definition in (shared, instance):
            if definition is not None:
                marks |= {each.get(f"{W}ilvl"): value_of(each, "numFmt") for each in definition.iter(f"{W}lvl")}
        return marks.get(str(level), marks.get("0", "bullet"))

    def _definition(self, tag: str, key: str, value: str) -> Any:
        return next((each for each in self._numbering.iterchildren(W + tag) if each.get(W + key) == value), None)

    def formatting(self, paragraph: Any) -> list[str]:
        """Name what sets the whole paragraph apart from those that the report's styles make."""
        names = _differences(self._of_style(paragraph, "pPr"), _look(paragraph.find(f"{W}pPr")), _OF_PARAGRAPHS)
        form, _ = self.form(paragraph)
        if form.startswith(("bullet", "number", "heading")):  # Word's lists bring their own, and we close up headings
            return [name for name in names if name not in ("indent", "spacing")]
        style = self._styles.name_of(paragraph)
        if style not in self._our_styles and style not in (*_PLAIN_STYLES, "list paragraph") and form == "body":
            names.append("style")
        return names

    def formatting_of_span(self, span: Span, paragraph: Any) -> list[str]:
        """Name what sets some characters apart from the rest of their paragraph, other than emphasis."""
        names = []
        if span.run.getparent().tag == f"{W}rubyBase":
            names.append("ruby")
        properties = span.run.find(f"{W}rPr")
        if properties is None:
            return names
        own = self._inherited(value_of(properties, "rStyle"), "rPr") | _look(properties)
        names += _differences(self._of_style(paragraph, "rPr"), own, _OF_RUNS)
        if self._has_another_font(span, paragraph):
            names.append("font")
        return names

    def _has_another_font(self, span: Span, paragraph: Any) -> bool:
        """Only letters and digits count, since Word itself chooses a font for a sign that the text's font lacks."""
        fonts = []
        if re.search("[A-Za-z0-9]", span.text):
            fonts.append(span.emphasis.ascii_font)
        if re.search("[ぁ-ヿ一-鿿]", span.text):
            fonts.append(span.emphasis.eastern_font)
        fonts = [font for font in fonts if font and not self._styles.has_symbols(font)]
        if not fonts:
            return False
        of_style = self._styles.of_paragraph(paragraph)
        usual = {_font_name(of_style.get(key, "")) for key in ("ascii_font", "eastern_font")}
        return any(_font_name(font) not in usual for font in fonts)

    def definition_of_style(self, paragraph: Any) -> str:
        """Say how the paragraph's style sets its characters and aligns its lines, as in "size 21, alignment both"."""
        characters = self._of_style(paragraph, "rPr")
        settings = []
        for setting, name in (_OF_RUNS | {"b": "bold", "i": "italic"}).items():
            settings.append((name, _meaning(setting, characters.get(setting, "0"))))
        settings.append(("alignment", _meaning("jc", self._of_style(paragraph, "pPr").get("jc", "0"))))
        fonts = self._styles.of_paragraph(paragraph)
        settings += [("font", _font_name(fonts.get(key, ""))) for key in ("ascii_font", "eastern_font")]
        return ", ".join(f"{name} {value}" for name, value in settings if value)

    def _of_style(self, paragraph: Any, group: str) -> Look:
        style_id = value_of(paragraph, "pPr/pStyle") or self._usual_style
        return self._defaults[group] | self._inherited(style_id, group)

    def _inherited(self, style_id: str, group: str) -> Look:
        """Return what a style and those that it is based on set, of paragraphs ("pPr") or of runs ("rPr")."""
        if (style_id, group) not in self._looks:
            look: Look = {}
            visited = set()
            ancestor = style_id
            while ancestor in self._by_id and ancestor not in visited:
                visited.add(ancestor)
                look = _look(self._by_id[ancestor].find(W + group)) | look
                ancestor = value_of(self._by_id[ancestor], "basedOn")
            self._looks[style_id, group] = look
        return self._looks[style_id, group]


def _look(properties: Any) -> Look:
    """Return what one element of properties sets."""
    look: Look = {}
    if properties is None:
        return look
    for setting in properties.iterchildren(f"{W}*"):
        name = setting.tag.removeprefix(W)
        if name == "numPr":
            look |= _look(setting)
        elif name in ("ind", "spacing"):
            for attribute, length in setting.items():
                side = attribute.removeprefix(W)
                look[f"{name} {_SIDES.get(side, side)}"] = length
        elif name == "shd":
            look[name] = setting.get(f"{W}fill", "auto").upper().replace("FFFFFF", "auto").lower()
            if setting.get(f"{W}val", "").startswith("pct"):  # the grey pattern of Word's shading button
                look[name] = setting.get(f"{W}val")
        elif name == "pBdr":
            is_drawn = any(side.get(f"{W}val") not in _SAME_AS_UNSET for side in setting)
            look[name] = "1" if is_drawn else "0"
        else:
            look[name] = setting.get(f"{W}val", "1")
    return look


def _differences(usual: Look, own: Look, names: dict[str, str]) -> list[str]:
    """Name the settings in which `own` departs from `usual`, each once."""
    found = []
    for setting, name in names.items():
        if setting in own and _meaning(setting, own[setting]) != _meaning(setting, usual.get(setting, "0")):
            found.append(name)
    return list(dict.fromkeys(found))


def _meaning(setting: str, value: str) -> str:
    """Return one spelling for the values that look alike."""
    is_black = setting == "color" and value == "000000"
    is_single_spaced = setting == "spacing line" and value == "240"
    if value in _SAME_AS_UNSET or is_black or is_single_spaced:
        return ""
    return {"true": "1", "on": "1", "end": "right"}.get(value, value.lower())


def _font_name(font: str) -> str:
    """Japanese fonts have an English name too, which Word uses on an English system."""
    name = unicodedata.normalize("NFKC", font).partition(";")[0]
    return name.replace("明朝", "Mincho").replace("ゴシック", "Gothic").lower()
