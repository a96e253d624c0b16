"""TeX in, typeset mathematics out: plain HTML for a symbol, SVG for anything more."""

import json
import re
from dataclasses import asdict, dataclass
from html import escape, unescape

from reportgen.document.html.embedding import data_uri
from reportgen.errors import mistake
from reportgen.runtime.cache import Cache
from reportgen.runtime.messages import Message

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "varepsilon": "ε", "lambda": "λ", "mu": "μ", "rho": "ρ", "sigma": "σ",
}  # fmt: skip
_SYMBOL = re.compile(r"([A-Za-zα-ω]+)(?:_(\w|\{[\w,+-]+\}))?(?:\^(\w))?")
_PENDING = re.compile(r'<tex class="(inline|display)">(.*?)</tex>', re.S)
KEPT_FORMULAS = 400
MAX_HEIGHT = 25  # ems
SIZE = 10.0  # the font size of the SVG, by which its lengths become ems


@dataclass(frozen=True)
class Formula:
    svg: str
    width: float
    height: float
    depth: float  # below the baseline


def inline_math(tex: str) -> str:
    symbol = _SYMBOL.fullmatch(re.sub(r"\\([a-z]+)", lambda match: GREEK.get(match[1], match[0]), tex))
    if not symbol:
        return f'<tex class="inline">{escape(tex)}</tex>'
    html = f"<i>{symbol[1]}</i>"
    for tag, script in (("sub", symbol[2]), ("sup", symbol[3])):
        if script:
            letters = re.sub(r"[^\W\d]+", r"<i>\g<0></i>", script.strip("{}").replace("-", "−"))
            html += f"<{tag}>{letters}</{tag}>"
    return html


def _in_known_environments(tex: str) -> str:
    """The converters know fewer names for lines of formulas than LaTeX does."""
    tex = re.sub(r"\\(begin|end)\{(?:aligned|eqnarray\*?|align)\}", r"\\\1{align*}", tex)
    tex = re.sub(r"\\(begin|end)\{gather(?:ed|\*)?\}", r"\\\1{matrix}", tex)
    tex = re.sub(r"\\(?:begin|end)\{equation\*?\}", "", tex)
    return rf"\begin{{matrix}}{tex}\end{{matrix}}" if "\\\\" in tex and "\\begin" not in tex else tex


def checked_mathml(tex: str) -> str:
    """Refuses what would otherwise be printed as raw TeX, or run together on one line."""
    from latex2mathml.converter import convert

    try:
        mathml = convert(_in_known_environments(tex))
    except Exception as error:  # the TeX parser has no common exception class
        raise mistake(
            Message("The formula {tex} cannot be typeset.", tex=tex), Message("Check its braces and commands.")
        ) from error
    if unknown := re.search(r">(\\[A-Za-z]+|&)<", mathml):
        raise mistake(
            Message("The formula {tex} cannot be typeset.", tex=tex),
            Message("Write it without {unknown}.", unknown=unknown[1]),
        )
    return mathml


def typeset(tex: str, display: bool) -> Formula:
    import ziamath

    checked_mathml(tex)
    ziamath.config.svg2 = False  # plain paths, which every viewer can draw
    ziamath.config.precision = 2
    try:
        # Ziamath spaces a leading minus as if it subtracted, unless it is set as text.
        math = ziamath.Latex(
            re.sub(r"([(=]\s*)-", r"\1\\text{−}", _in_known_environments(tex)), size=SIZE, inline=not display
        )
        width, height = math.getsize()
        svg = math.svg()
    except Exception as error:  # the TeX parser has no common exception class
        raise mistake(
            Message("The formula {tex} cannot be typeset.", tex=tex), Message("Check its braces and commands.")
        ) from error
    box = re.search(r'viewBox="(\S+) (\S+) (\S+) ([^"]+)"', svg)
    top, width, height = map(float, box.groups()[1:]) if box else (-height, width, height)
    if height > MAX_HEIGHT * SIZE:  # ziamath can stretch a bracket without end around a sum
        raise mistake(
            Message("The formula {tex} cannot be typeset.", tex=tex),
            Message("Use plain brackets in place of \\left and \\right."),
        )
    return Formula(svg, width / SIZE, height / SIZE, (top + height) / SIZE)


def with_formulas(html: str, cache: Cache) -> str:
    """Replaces each <tex> element with its image. Typesetting is slow, so each formula is kept."""
    known = json.loads(cache.get("formulas", "") or "{}")

    def image(match: re.Match[str]) -> str:
        if match[0] not in known:
            known[match[0]] = asdict(typeset(unescape(match[2]), match[1] == "display"))
        formula = Formula(**known[match[0]])
        style = f"width:{formula.width:.2f}em;vertical-align:{-formula.depth:.2f}em"
        source = data_uri(formula.svg.encode(), "image/svg+xml")
        return f'<img class="math" alt="{match[2]}" style="{style}" src="{source}">'

    before = len(known)
    html = _PENDING.sub(image, html)
    if len(known) > before:
        cache.put("formulas", "", json.dumps(dict([*known.items()][-KEPT_FORMULAS:])).encode())
    return html
