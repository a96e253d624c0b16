"""An author's round of sending a manuscript, merging it and building again, and what a reader then sees.

It uses only `build` and `merge`, and reads Word files by itself, so that it can judge the merge from outside.
"""

import io
import itertools
import re
from dataclasses import dataclass
from pathlib import Path

import docx
from docx.oxml.ns import qn

import reportgen
from tests.support import append, contents, edit
from tests.tasks.manuscripts import Draft, text_of

SETTINGS = """\
format = 1
id = "desk"
year = 2025
name = { ja = "模擬魚", en = "Simulated fish" }
area = { ja = "試験系群", en = "Test stock" }

[data]
catch = { file = "data/series.csv", column = "catch_t", unit = "t" }

[[data.index]]
id = "cpue"
file = "data/series.csv"
column = "cpue"

[model]
kind = "index"
"""
# Simulated years to 2019, and then five in which the index rises or falls. Only the last catch differs.
EARLY = "year,catch_t,cpue\n" + "".join(f"{2000 + n},{700 + 13 * n},{20 + 7 * n % 23}\n" for n in range(20))
RISING = EARLY + "2020,611,24\n2021,622,27\n2022,633,30\n2023,644,33\n2024,1357,35\n"
FALLING = EARLY + "2020,611,33\n2021,622,29\n2022,633,25\n2023,644,22\n2024,2468,19\n"
RISING_CATCH, FALLING_CATCH = "1,357", "2,468"
_MANUSCRIPTS = {}


@dataclass(frozen=True)
class Seen:
    """A paragraph or a table's row as a reader sees it. `marked` is its text with its emphasis in brackets."""

    style: str
    marked: str

    @property
    def text(self):
        return re.sub(r"⟦\w+:|⟧", "", self.marked)


def evenly_spaced(text):
    """Give the text with single spaces, and with none beside Japanese, where the typesetting decides them."""
    text = " ".join(text.split())
    return re.sub(r" (?=[\u3000-\u9fff\uff00-\uffef])|(?<=[\u3000-\u9fff\uff00-\uffef]) ", "", text)


def _emphasis(run):
    if run.rPr is None:
        return ""
    font = docx.text.run.Run(run, None).font
    return "_".join(name for name in ("bold", "italic", "subscript", "superscript") if getattr(font, name))


def seen(element):
    """Read a paragraph or a row of a table that has no tracked changes."""
    if element.tag == qn("w:tr"):
        return Seen("table", "|".join(text_of(cell) for cell in element.iter(qn("w:tc"))))
    pieces = [(text_of(run), _emphasis(run)) for run in element.iter(qn("w:r"))]
    letters = [(letter, emphasis) for words, emphasis in pieces for letter in words]
    emphases = iter(emphasis for letter, emphasis in letters if not letter.isspace())
    text = evenly_spaced("".join(letter for letter, _ in letters))
    letters = [(letter, "" if letter == " " else next(emphases)) for letter in text]
    marked = ""
    for emphasis, group in itertools.groupby(letters, key=lambda pair: pair[1]):
        words = "".join(letter for letter, _ in group)
        marked += f"⟦{emphasis}:{words}⟧" if emphasis else words
    marked += "".join(node.text or "" for node in element.iter(qn("m:t")))
    if element.find(f".//{qn('w:drawing')}") is not None:
        marked += "[picture]"
    return Seen((element.style or "").replace("BodyTextwithFormula", "BodyText"), marked)


def blocks(word):
    """Give the paragraphs that show anything, and the rows of tables, since two tables that touch become one."""
    found = word.element.body.xpath("w:p | w:tbl/w:tr")
    return [element for element in found if element.tag == qn("w:tr") or seen(element).marked]


def as_read(path):
    return [seen(element) for element in blocks(docx.Document(path))]


def listed(merged):
    """Give all that a merge says it has left, as one text."""
    return evenly_spaced("\n".join(str(problem) for problem in merged.left))


class Desk:
    """A folder with a stock, its output, and the manuscripts that came back."""

    def __init__(self, home, language):
        self.home, self.language = Path(home), language
        self.stock = self.home / "stock"
        self._numbers = itertools.count(1)

    def start(self, **sections):
        """Write a simulated stock whose index rises, with those sections of the author's."""
        append(self.stock / "stock.toml", SETTINGS)
        append(self.stock / "data/series.csv", RISING)
        for name, text in sections.items():
            append(self.file(name), text)
        return self

    def file(self, section):
        return self.stock / "text" / self.language / f"{section}.md"

    def source(self, section):
        return self.file(section).read_text(encoding="utf-8")

    def texts(self):
        return contents(self.stock / "text")

    def build(self):
        options = {"languages": self.language, "formats": "docx", "documents": "assessment", "quick": True}
        built = reportgen.build(self.stock, self.home / "out", **options)
        return built.folder / f"assessment.{self.language}.docx"

    def send(self, tracked=False):
        """Open the manuscript. Many tests start from the same stock, so its manuscript is built only once."""
        stock = (self.language, *sorted(contents(self.stock).items()))
        if stock not in _MANUSCRIPTS:
            _MANUSCRIPTS[stock] = self.build().read_bytes()
        return Draft(io.BytesIO(_MANUSCRIPTS[stock]), tracked)

    def receive(self, draft):
        return draft.save(self.home / f"returned-{next(self._numbers)}.docx")

    def merge(self, *drafts):
        return reportgen.merge(self.stock, [self.receive(draft) for draft in drafts])

    def read(self):
        """Build the manuscript again, and give its paragraphs and tables."""
        return as_read(self.build())

    def paragraphs(self):
        return [block.text for block in self.read() if block.style != "table"]

    def printed(self):
        return "\n".join(self.paragraphs())

    def let_the_stock_fall(self):
        """Revise the data, so that the last catch, the level, the trend and the ABC all change."""
        (self.stock / "data/series.csv").write_text(FALLING, encoding="utf-8")

    def let_a_year_pass(self):
        append(self.stock / "data/series.csv", "2025,1579,37\n")
        edit(self.stock / "stock.toml", "year = 2025", "year = 2026")
