"""The fate of each figure and table: replaced by a computed one, copied to where it is mentioned, or listed."""

import re
from dataclasses import dataclass, field, replace
from math import ceil

from reportgen.runtime.messages import Message
from reportgen.stock.reading.word_grid import Spot
from reportgen.stock.reading.word_prose import Figure, Piece, Table, cut
from reportgen.tasks.importing.text import dating, table_files
from reportgen.tasks.importing.text.computed_figures import computed_figures, what_ours_may_lack
from reportgen.tasks.importing.text.exhibits import Exhibit
from reportgen.tasks.importing.text.homes import Treatment
from reportgen.tasks.importing.text.markdown import markdown_of
from reportgen.tasks.importing.text.mentions import labels_in
from reportgen.tasks.importing.text.outline import Section, squeezed
from reportgen.tasks.importing.text.pages import Block
from reportgen.tasks.importing.text.paragraphs import LAST_YEARS_ADVICE, Copier

_OF_ADVICE = re.compile(
    r"ABC|算定漁獲量|シナリオ|将来予測|将来の|予測値|シミュレーション|漁獲管理規則|管理基準値案|神戸"
)
_OF_RESULTS = re.compile("(?:コホート|資源|VPA)の?(?:解析|計算)の?結果|年齢別.*(?:漁獲尾数|資源尾数|漁獲係数)")
_TABLES_BY_AGE = ("catch_at_age", "numbers_at_age", "f_at_age", "biomass_at_age")
UNMENTIONED = Message("No copied text refers to it.")


@dataclass
class Placer:
    """Give it every exhibit with `compare` before any paragraph is copied, and `finish` it after the last."""

    copier: Copier
    result_tables: dict[Section, str] = field(default_factory=dict)  # ours, for each appendix that is only such tables
    _own: dict[Exhibit, Block | None] = field(default_factory=dict)  # with the place where it stood, if that is copied
    _replacing: dict[Exhibit, str] = field(default_factory=dict)  # the placeholders of ours
    _once_ours: set[Exhibit] = field(default_factory=set)  # these are copied only if the author's text mentions them
    _names: set[str] = field(default_factory=set)

    def compare(self, exhibit: Exhibit, drawn_as: tuple[str, str] | None = None) -> None:
        """Enter an exhibit as replaced if ours show the same, and else keep it as the author's own.

        `drawn_as` is its kind and its name, if reportgen made it last year.
        """
        treatment = self.copier.pages.homes[exhibit.section].treatment
        if treatment == Treatment.FLOW and "flow" in self.copier.generated.sections and not exhibit.label:
            self._enter_replaced(exhibit, 'section("flow")')
            return
        if drawn_as:
            self._once_ours.add(exhibit)
        if drawn_as and self.copier.generated.prints(*drawn_as):
            kind, names, remark = drawn_as[0], [drawn_as[1]], ""
        else:
            kind, names, remark = self._ours_for(exhibit, treatment)
        for name in names:
            self.copier.targets.add(exhibit.label, kind, name)
            if treatment == Treatment.RESULT_TABLES:
                self.copier.targets.add(f"補足資料{exhibit.section.top.number}", kind, name)
        if names:
            self._replacing[exhibit] = "、".join(f'{{{{ {kind}("{name}") }}}}' for name in names)
            self._enter_replaced(exhibit, ", ".join(f'{kind}("{name}")' for name in names), remark)
        else:
            self._own[exhibit] = None
            self.copier.own_labels.add(exhibit.label)

    def hold_place(self, exhibit: Exhibit) -> None:
        """Keep the place where an exhibit stands in a text that is being copied."""
        home = self.copier.pages.homes[exhibit.section]
        is_copied = home.treatment in (Treatment.WHOLE, Treatment.DISCUSSION, Treatment.REFERENCES)
        if exhibit in self._own and home.file and is_copied and exhibit not in self._once_ours:
            self._own[exhibit] = self.copier.pages.add(Block(exhibit.section, exhibit.body))
        elif exhibit in self._replacing and self._is_announced(exhibit):
            pointer = f"（{self._replacing[exhibit]}を参照）"
            announcing = self.copier.pages.written[-1]
            full_stop = "。" if announcing.words.endswith("。") else ""
            announcing.words = announcing.words.removesuffix("。") + pointer + full_stop

    def _is_announced(self, exhibit: Exhibit) -> bool:
        """Say whether the paragraph just copied ends by pointing to what follows, which is printed elsewhere."""
        written = self.copier.pages.written
        if not written or written[-1].section is not exhibit.section:
            return False
        return bool(re.search("(?:次[にの]|以下[にの]|下表)[^。]*。?$", written[-1].words))

    def finish(self) -> None:
        """Copy or list each of the author's own figures and tables."""
        pages = self.copier.pages
        first_mentions: dict[str, Block] = {}
        for block in pages.written:
            for label in labels_in(block.words):
                first_mentions.setdefault(label, block)
        for exhibit, place in self._own.items():
            mention = first_mentions.get(exhibit.label)
            obstacle = self._obstacle(exhibit, place, mention)
            if obstacle:
                for part in (exhibit.body, *exhibit.continued, *exhibit.lines):
                    self.copier.account.listed(part, obstacle)
                continue
            # One that is numbered for the main text goes to the chapter that mentions it, wherever it was laid out.
            stays = exhibit.section.top.is_appendix and not exhibit.label.startswith(("図", "表"))
            if mention and not (place and stays):
                place = Block(mention.section, exhibit.body)
                pages.blocks.insert(pages.blocks.index(mention) + 1, place)
                for label, block in first_mentions.items():
                    if block is mention:
                        first_mentions[label] = place  # so that the next one follows this
            assert place is not None
            self._write(exhibit, place)

    def _ours_for(self, exhibit: Exhibit, treatment: Treatment) -> tuple[str, list[str], str]:
        """Return the kind and the names of our exhibits that replace this one, and a remark on what they lack."""
        generated = self.copier.generated
        if isinstance(exhibit.body, Table):
            names, lacking = table_files.printed_in_ours(table_files.as_texts(exhibit.rows), generated)
            # A table without a number is pointed to as "below", so it stays where its text is copied.
            if not exhibit.label and treatment in (Treatment.WHOLE, Treatment.DISCUSSION):
                names = []
            remark = Message("Ours lacks its columns {headings}.", headings=" / ".join(lacking)) if lacking else ""
            return "table", names, remark
        is_table = exhibit.body.found.kind == "table"
        if not is_table and exhibit.label:
            names = computed_figures(exhibit.caption, generated.figures)
            return "figure", names, what_ours_may_lack(exhibit.caption, names)
        if treatment == Treatment.RESULT_TABLES or (is_table and _OF_RESULTS.search(squeezed(exhibit.caption))):
            return "table", [name for name in generated.tables if name in _TABLES_BY_AGE], ""
        return "figure", [], ""

    def _enter_replaced(self, exhibit: Exhibit, where: str, remark: str = "") -> None:
        """Enter an exhibit and its caption in the ledger as replaced by `where`. Its notes are listed."""
        for body in (exhibit.body, *exhibit.continued):
            self.copier.account.replaced(body, where, remark)
        for line in exhibit.lines:
            if line.text in exhibit.notes:
                why = Message("It is a note to a table that is replaced. Add it to your text if it still holds.")
                self.copier.account.listed(line, why)
            else:
                self.copier.account.replaced(line, where)
        if self.copier.pages.homes[exhibit.section].treatment == Treatment.RESULT_TABLES:
            self.result_tables[exhibit.section] = where

    def _obstacle(self, exhibit: Exhibit, place: Block | None, mention: Block | None) -> str:
        """Return why one of the author's exhibits is not copied, or nothing."""
        treatment = self.copier.pages.homes[exhibit.section].treatment
        if mention is None and (treatment in (Treatment.ADVICE, Treatment.VERDICTS) or self._is_advice(exhibit)):
            return LAST_YEARS_ADVICE
        if isinstance(exhibit.body, Table) and treatment == Treatment.ADVICE and exhibit.section.top.is_appendix:
            return LAST_YEARS_ADVICE  # such as the table of the latest year's spawning biomass against its target
        if isinstance(exhibit.body, Table) and re.search("ABC|漁獲シナリオ", squeezed(exhibit.body.text)):
            return LAST_YEARS_ADVICE
        if isinstance(exhibit.body, Figure) and exhibit.body.found.image is None:
            return exhibit.body.found.reason or UNMENTIONED
        if isinstance(exhibit.body, Table) and len(exhibit.rows) < 2:
            return Message("A table needs a row of headings and at least one more.")
        if not self.copier.pages.written or (mention is None and place is None):
            return UNMENTIONED
        return ""

    def _is_advice(self, exhibit: Exhibit) -> bool:
        """Say whether an exhibit is of last year's advice, by its caption or by years that had not yet come."""
        if isinstance(exhibit.body, Table):
            years = table_files.years_in(table_files.as_texts(exhibit.rows))
            if max(years, default=0) > self.copier.targets.year:
                return True
        return not exhibit.section.top.is_appendix and bool(_OF_ADVICE.search(squeezed(exhibit.caption)))

    def _write(self, exhibit: Exhibit, block: Block) -> None:
        """Save one of the author's exhibits as a file, and fill `block` with the call that prints it."""
        if isinstance(exhibit.body, Figure):
            assert exhibit.body.found.image is not None
            kind, folder = "figure", "images"
            ending, content = exhibit.body.found.image
            remark: str = exhibit.body.found.doubt or ""
        else:
            kind, folder = "table", "tables"
            ending, content = table_files.table_file(self._rows_without_mentions(exhibit))
            remark = Message("The equations in its cells must be typed again.") if exhibit.body.has_formulas else ""
        name = self._name(kind, exhibit.label)
        file = f"{folder}/{name}.{ending}"
        self.copier.draft.files[file] = content
        is_numbered = bool(exhibit.label)
        if is_numbered:
            self.copier.targets.add(exhibit.label, kind, name, is_copied=True)
        setting = "" if is_numbered else ", numbered=false"
        if isinstance(exhibit.body, Figure) and exhibit.body.found.size_mm:
            width, height = exhibit.body.found.size_mm
            setting += f", size_mm=[{ceil(width)}, {ceil(height)}]"
        block.before = f'{{% call add_{kind}("{name}", file="{file}"{setting}) %}}\n'
        lines = [self._markdown(text, exhibit) for text in (exhibit.caption, *exhibit.notes)]
        if exhibit.notes and not exhibit.caption:
            # The first note would be taken for the caption, so the notes follow as paragraphs.
            blocks = self.copier.pages.blocks
            blocks.insert(blocks.index(block) + 1, Block(block.section, exhibit.body, "\n\n".join(lines[1:])))
            lines = []
        reprinted = dating.reprint_note(kind, exhibit.caption, self.copier.targets.year)
        if reprinted:
            lines.append(reprinted)
        block.words = "\n\n".join(lines)
        block.after = "\n{% endcall %}"
        for body in (exhibit.body, *exhibit.continued):
            self.copier.account.copied(body, file, remark)
        for line in exhibit.lines:
            self.copier.account.copied(line, self.copier.pages.file_of(block.section))

    def _rows_without_mentions(self, exhibit: Exhibit) -> list[list[Spot]]:
        """Return a table's rows with each mention in a cell sent to last year's report, and list those cells."""
        rows = []
        for row in exhibit.rows:
            spots = []
            for spot in row:
                text, labels = self.copier.targets.in_cell(spot.text)
                spots.append(replace(spot, text=text))
                if labels:
                    why = Message("A cell cannot follow our numbering, so it refers to last year's report.")
                    self.copier.account.listed(exhibit.body, why, words=spot.text)
            rows.append(spots)
        return rows

    def _markdown(self, text: str, exhibit: Exhibit) -> str:
        """Return a caption or a note with the italics and the scripts that its paragraph has, if it is one whole."""
        for line in exhibit.lines:
            if text and line.text.endswith(text):
                joined = "".join(piece.text for piece in line.pieces)
                return markdown_of([replace(piece, bold=False) for piece in cut(line.pieces, joined.rindex(text))])
        return markdown_of([Piece(text)])

    def _name(self, kind: str, label: str) -> str:
        """Return an unused name for a copied exhibit: figure5 for 図5, and table-a2-1 for 補足表2-1."""
        number = re.sub(r"^\D*", "", label)
        stem = f"{kind}{number}" if label.startswith(("図", "表")) else f"{kind}-a{number}"
        if not label:
            stem = f"{kind}-unnumbered"
        name, count = stem, 1
        while name in self._names:
            count += 1
            name = f"{stem}_{count}"
        self._names.add(name)
        return name
