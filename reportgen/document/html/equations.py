"""Typesetting TeX for a page: a lone symbol becomes plain HTML, and anything more becomes an SVG image."""

import json
import re
from dataclasses import asdict, dataclass
from html import escape, unescape

from reportgen.document.html.embedding import data_uri
from reportgen.document.html.japanese_math import JAPANESE_WORDS, with_japanese
from reportgen.errors import UserError, mistake
from reportgen.runtime.cache import Cache
from reportgen.runtime.messages import Message

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "varepsilon": "ε", "lambda": "λ", "mu": "μ", "rho": "ρ", "sigma": "σ",
}  # fmt: skip
KEPT_FORMULAS = 400
MAX_HEIGHT = 25  # ems
SIZE = 10.0  # the font size of the SVG, by which its lengths become ems

_COMMAND = re.compile(r"\\([a-z]+)")
# Letters with at most a subscript and a superscript, such as F_{a,y} or σ^2.
_SYMBOL = re.compile(r"(?P<letters>[A-Za-zα-ω]+)(?:_(?P<sub>\w|\{[\w,+-]+\}))?(?:\^(?P<sup>\w))?")
_LETTERS = re.compile(r"[^\W\d]+")
_PENDING = re.compile(r'<tex class="(?P<setting>inline|display)">(?P<tex>.*?)</tex>', re.S)
_LEFT_AS_TEX = re.compile(r">(\\[A-Za-z]+|&)<")  # what the converter to MathML passes through when it does not know it
_LEADING_MINUS = re.compile(r"([(=]\s*)-")
_VIEW_BOX = re.compile(r'viewBox="\S+ (?P<top>\S+) (?P<width>\S+) (?P<height>[^"]+)"')


@dataclass(frozen=True)
class Formula:
    """A typeset formula, with its lengths in ems of the text around it."""

    svg: str
    width: float
    height: float
    depth: float  # below the baseline


def inline_math(tex: str) -> str:
    """Return the HTML of a formula within a sentence. All but a lone symbol is left for `with_formulas` to draw."""
    with_greek = _COMMAND.sub(lambda command: GREEK.get(command[1], command[0]), tex)
    symbol = _SYMBOL.fullmatch(with_greek)
    if not symbol:
        return f'<tex class="inline">{escape(tex)}</tex>'
    html = f"<i>{symbol['letters']}</i>"
    if symbol["sub"]:
        html += f"<sub>{_script_html(symbol['sub'])}</sub>"
    if symbol["sup"]:
        html += f"<sup>{_script_html(symbol['sup'])}</sup>"
    return html


def _script_html(script: str) -> str:
    """Return a subscript or a superscript with its letters in italics, and a true minus sign for each hyphen."""
    text = script.strip("{}").replace("-", "−")
    return _LETTERS.sub(r"<i>\g<0></i>", text)


def _in_known_environments(tex: str) -> str:
    """Return a formula of several lines in an environment that the converters know. They know fewer than LaTeX."""
    tex = re.sub(r"\\(begin|end)\{(?:aligned|eqnarray\*?|align)\}", r"\\\1{align*}", tex)
    tex = re.sub(r"\\(begin|end)\{gather(?:ed|\*)?\}", r"\\\1{matrix}", tex)
    tex = re.sub(r"\\(?:begin|end)\{equation\*?\}", "", tex)
    has_line_break = r"\\" in tex
    if has_line_break and r"\begin" not in tex:
        return r"\begin{matrix}" + tex + r"\end{matrix}"
    return tex


def _refusal(tex: str, cure: Message | None = None) -> UserError:
    """Return the error that names a formula which cannot be typeset."""
    message = Message("The formula {tex} cannot be typeset.", tex=tex)
    return mistake(message, cure or Message("Check its braces and commands."))


def checked_mathml(tex: str) -> str:
    """Return the formula as MathML. One that would be printed as raw TeX, or run together on one line, is refused."""
    from latex2mathml.converter import convert

    try:
        mathml = convert(_in_known_environments(tex))
    except Exception as error:  # the TeX parser has no common exception class
        raise _refusal(tex) from error
    unknown = _LEFT_AS_TEX.search(mathml)
    if unknown:
        raise _refusal(tex, Message("Write it without {unknown}.", unknown=unknown[1]))
    return mathml


def typeset(tex: str, display: bool) -> Formula:
    """Return the formula as an image. With `display` it is set for a line of its own, and else for a sentence."""
    import ziamath

    checked_mathml(tex)
    ziamath.config.svg2 = False  # plain paths, which every viewer can draw
    ziamath.config.precision = 2
    # Ziamath spaces a leading minus as if it subtracted, unless it is set as text.
    prepared = _LEADING_MINUS.sub(r"\1\\text{−}", _in_known_environments(tex))
    try:
        math = ziamath.Latex(prepared, size=SIZE, inline=not display)
        if JAPANESE_WORDS.search(tex):
            math = with_japanese(math, SIZE)
        width, height = math.getsize()
        svg = math.svg()
    except Exception as error:  # the TeX parser has no common exception class
        raise _refusal(tex) from error

    # The baseline is at 0 and y runs downwards, so the top is negative.
    top = -height
    box = _VIEW_BOX.search(svg)
    if box:
        top = float(box["top"])
        width = float(box["width"])
        height = float(box["height"])
    if height > MAX_HEIGHT * SIZE:  # ziamath can stretch a bracket without end around a sum
        raise _refusal(tex, Message("Use plain brackets in place of \\left and \\right."))
    return Formula(svg, width / SIZE, height / SIZE, depth=(top + height) / SIZE)


def with_formulas(html: str, cache: Cache) -> str:
    """Return the page with an image for each <tex> element. Typesetting is slow, so the formulas are cached."""
    known = json.loads(cache.get("formulas", "") or "{}")
    count_before = len(known)

    def image(pending: re.Match[str]) -> str:
        element = pending[0]
        if element not in known:
            is_display = pending["setting"] == "display"
            known[element] = asdict(typeset(unescape(pending["tex"]), is_display))
        formula = Formula(**known[element])
        style = f"width:{formula.width:.2f}em;vertical-align:{-formula.depth:.2f}em"
        source = data_uri(formula.svg.encode(), "image/svg+xml")
        return f'<img class="math" alt="{pending["tex"]}" style="{style}" src="{source}">'

    html = _PENDING.sub(image, html)
    if len(known) > count_before:
        newest = list(known.items())[-KEPT_FORMULAS:]
        cache.put("formulas", "", json.dumps(dict(newest)).encode())
    return html
