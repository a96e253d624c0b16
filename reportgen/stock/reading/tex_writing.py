"""The signs of an equation in, their TeX out. The readers of Word's new and old equations share this."""

import re
from unicodedata import east_asian_width, name, normalize

from reportgen.runtime.messages import Message
from reportgen.stock.reading.not_drawn import NotDrawn

_FUNCTIONS = {"exp", "ln", "log", "max", "min", "sin", "cos", "tan", "lim", "det", "sinh", "cosh", "tanh", "arg"}
_NAMES = {
    "×": "times", "÷": "div", "±": "pm", "∓": "mp", "·": "cdot", "⋅": "cdot", "∙": "cdot", "・": "cdot", "≤": "le",
    "≦": "le", "≥": "ge", "≧": "ge", "≠": "ne", "≈": "approx", "≡": "equiv", "∼": "sim", "~": "sim", "〜": "sim",
    "∝": "propto", "∞": "infty", "∂": "partial", "∈": "in", "→": "to", "←": "leftarrow", "…": "ldots", "⋯": "cdots",
    "∑": "sum", "∏": "prod", "∫": "int", "∆": "Delta", "λ": "lambda", "Λ": "Lambda", "ε": "varepsilon", "ϵ": "epsilon",
    "φ": "varphi", "ϕ": "phi", "µ": "mu", "\\": "backslash", "⟨": "langle", "⟩": "rangle", "〈": "langle",
    "〉": "rangle", "⌊": "lfloor", "⌋": "rfloor", "⌈": "lceil", "⌉": "rceil",
}  # fmt: skip
_SPELLINGS = {"−": "-", "–": "-", "∗": "*", "′": "'", "∣": "|", "‖": r"\|", "^": r"\wedge "}
_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_WITHOUT_WIDTH = re.compile(r"[\u200b-\u200d\u2060-\u2064]")


def unknown_part(detail: object) -> NotDrawn:
    """Return the refusal of an equation that has something which is not understood."""
    return NotDrawn(Message("The equation has a part that cannot be read ({detail}).", detail=str(detail)))


def damaged_equation() -> NotDrawn:
    return NotDrawn(Message("The equation is empty or damaged."))


def signs(text: str) -> str:
    """Return the TeX of letters, digits and operators. Japanese among them is set as text."""
    tex = ""
    for run in re.findall(r"[\u3001-\u3007\u300c-\u301b\u3041-\u30fa\u30fc-\u9fff]+|.", _WITHOUT_WIDTH.sub("", text)):
        is_japanese = east_asian_width(run[0]) == "W" and run not in _NAMES
        tex += words(run) if is_japanese else _sign(run)
    return tex


def upright(text: str) -> str:
    """Return the TeX of signs whose letters stand upright, as those of a function's name do."""
    tex = ""
    for run in re.findall(r"[A-Za-z]+|[^A-Za-z]+", text):
        if run in _FUNCTIONS:
            tex += f"\\{run} "
        elif run.isascii() and run.isalpha():
            tex += rf"\mathrm{{{run}}}"
        else:
            tex += signs(run)
    return tex


def words(text: str) -> str:
    """Return the TeX of ordinary text inside an equation."""
    tex = ""
    for run in re.findall(r"[\w .,:;()、。（）]+|.", text.replace("_", "\0")):
        if run == "\0":
            tex += r"\_"
        elif len(run) > 1 or run.isalnum() or run in "、。":
            tex += rf"\text{{{run}}}"
        else:
            tex += _sign(run)
    return tex


def _sign(character: str) -> str:
    if character not in _NAMES and character not in _SPELLINGS:
        character = normalize("NFKC", character)  # full-width letters, and italic ones with codes of their own
    if character in _NAMES:
        return f"\\{_NAMES[character]} "
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if character in _LIKE_LATIN:
        return _LIKE_LATIN[character]
    if character.isspace():
        return r"\ "
    if character in tuple("{}%&#$_"):
        return "\\" + character
    if len(character) > 1 or (character.isascii() and character.isprintable()):
        return character
    known_as = name(character, "")
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", known_as)
    if greek:
        letter = greek[2].lower().replace("lamda", "lambda")
        return f"\\{letter} " if greek[1] == "SMALL" else f"\\{letter.capitalize()} "
    if not known_as or character == "\ufffd":
        raise unknown_part(f"U+{ord(character):04X}")
    return character


def bracketed(opening: str, inside: str, closing: str) -> str:
    """Return TeX between brackets that grow with it. Either bracket may be absent."""
    return rf"\left{signs(opening) or '.'}{inside}\right{signs(closing) or '.'}"


def fraction(above: str, below: str) -> str:
    """Return a fraction. A sum or a product in it has its limits at the side, where they do not run into the bar."""
    return re.sub(r"(\\sum|\\prod)(?=[_^])", r"{\1}", rf"\frac{{{above}}}{{{below}}}")


def scripts(below: str, above: str) -> str:
    """Return a subscript and a superscript, either of which may be empty."""
    tex = f"_{{{below.strip()}}}" if below.strip() else ""
    if above.strip():
        tex += f"^{{{above.strip()}}}"
    return tex


def grid(rows: list[list[str]]) -> str:
    """Return the TeX of a matrix, or of equations one under another."""
    return r"\begin{matrix}" + r" \\ ".join(" & ".join(row) for row in rows) + r"\end{matrix}"
