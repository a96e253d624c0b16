"""TeX in, typeset mathematics out: plain HTML for a symbol, SVG for anything more."""

import re
from base64 import b64encode
from dataclasses import asdict, dataclass
from html import escape, unescape

from reportgen.errors import mistake

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "varepsilon": "ε", "lambda": "λ", "mu": "μ", "rho": "ρ", "sigma": "σ",
}  # fmt: skip
_SYMBOL = re.compile(r"([A-Za-zα-ω]+)(?:_(\w|\{[\w,+-]+\}))?(?:\^(\w))?")
_PENDING = re.compile(r'<tex class="(inline|display)">(.*?)</tex>', re.S)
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


def typeset(tex: str, display: bool) -> Formula:
    import ziamath

    ziamath.config.svg2 = False  # plain paths, which every viewer can draw
    ziamath.config.precision = 2
    try:
        # Ziamath spaces a leading minus as if it subtracted, unless it is set as text.
        math = ziamath.Latex(re.sub(r"([(=]\s*)-", r"\1\\text{−}", tex), size=SIZE, inline=not display)
        (width, height), svg = math.getsize(), math.svg()
    except Exception as error:  # the TeX parser has no common exception class
        raise mistake(f"The formula {tex} cannot be typeset.", "Check its braces and commands.") from error
    box = re.search(r'viewBox="(\S+) (\S+) (\S+) ([^"]+)"', svg)
    top, width, height = map(float, box.groups()[1:]) if box else (-height, width, height)
    return Formula(svg, width / SIZE, height / SIZE, (top + height) / SIZE)


class Formulas:
    """Typesets each formula once. `known` can be kept between builds, since typesetting is slow."""

    def __init__(self, known: dict[str, dict] | None = None) -> None:
        self.known = known or {}

    def get(self, tex: str, display: bool) -> Formula:
        key = f"{display:d}{tex}"
        if key not in self.known:
            self.known[key] = asdict(typeset(tex, display))
        return Formula(**self.known[key])

    def into_html(self, html: str) -> str:
        """Replaces each <tex> element with its image."""

        def image(match: re.Match[str]) -> str:
            formula = self.get(unescape(match[2]), match[1] == "display")
            style = f"width:{formula.width:.2f}em;vertical-align:{-formula.depth:.2f}em"
            source = b64encode(formula.svg.encode()).decode()
            return f'<img class="math" alt="{match[2]}" style="{style}" src="data:image/svg+xml;base64,{source}">'

        return _PENDING.sub(image, html)
