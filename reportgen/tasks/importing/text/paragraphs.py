"""Copying a paragraph with its equations and footnotes, or saying why it, or a sentence of it, is not copied."""

import re
from dataclasses import dataclass, field
from itertools import groupby
from string import ascii_uppercase

from reportgen.runtime.messages import Message
from reportgen.stock.reading.word_prose import Paragraph, Piece, Prose, words_of
from reportgen.stock.reading.word_symbols import UNKNOWN
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.text import equations, sentences
from reportgen.tasks.importing.text.account import Account
from reportgen.tasks.importing.text.entries import Kind, TextFate
from reportgen.tasks.importing.text.generated import Generated
from reportgen.tasks.importing.text.homes import Treatment
from reportgen.tasks.importing.text.markdown import as_item, markdown_of
from reportgen.tasks.importing.text.mentions import EQUATION, Targets, labels_in
from reportgen.tasks.importing.text.outline import Section
from reportgen.tasks.importing.text.pages import Block, Pages

LAST_YEARS_ADVICE = Message(
    "It belongs to last year's advice or verdicts, which may not be printed as this year's. "
    "Those follow from the settings in stock.toml."
)
_JAPANESE = re.compile("[ぁ-んァ-ヶー一-鿿々]+")
# Words that stand before a formula. Those before an operator, as in 資源量 = N × W, are a part of it.
_OPENING_WORDS = re.compile(rf"\\text\{{(?P<words>{_JAPANESE.pattern})\}}(?:\\quad\s+(?=[^=\s])|\s+(?=[A-Za-z][^=]*=))")
Fate = tuple[TextFate, str]  # with the names of our paragraphs, for a sentence that they replace
COPY: Fate = (TextFate.COPIED, "")
LIST: Fate = (TextFate.LISTED, "")


@dataclass
class Copier:
    """What every step of copying one report shares."""

    draft: Draft
    prose: Prose
    generated: Generated
    account: Account
    pages: Pages
    targets: Targets
    own_labels: set[str] = field(default_factory=set)  # of the figures and tables that none of ours replaces
    _equations: int = 0
    _lettered: int = 0
    _footnotes: int = 0

    def take(self, paragraph: Paragraph, section: Section) -> None:
        """Give a paragraph its fate, sentence by sentence where they differ."""
        split = sentences.split_sentences(paragraph.pieces)
        fates = self._fates(split, section)
        if set(fates) == {COPY}:
            self.copy(paragraph, paragraph.pieces, section)
            return
        copied: list[Piece] = []
        for fate, group in groupby(zip(split, fates, strict=True), key=lambda pair: pair[1][0]):
            alike = list(group)
            pieces = [piece for sentence, _ in alike for piece in sentence]
            if fate == TextFate.COPIED:
                self.account.copied(paragraph, self.pages.file_of(section), words=words_of(pieces))
                copied += pieces if alike[0][0] is split[0] else sentences.without_conjunction(pieces)
            elif fate == TextFate.REPLACED:
                names = dict.fromkeys(name for _, (_, its_names) in alike for name in its_names.split())
                self.account.replaced(paragraph, ", ".join(names), words=words_of(pieces))
            else:
                self.account.listed(paragraph, LAST_YEARS_ADVICE, words=words_of(pieces))
        if copied:
            self._write(paragraph, copied, section)

    def copy(self, paragraph: Paragraph, pieces: list[Piece], section: Section) -> None:
        """Copy all of a paragraph into its section's file."""
        stretches = equations.split_at_equations(pieces)
        if not all(isinstance(stretch, equations.Displayed) for stretch in stretches):
            self.account.copied(paragraph, self.pages.file_of(section))
        self._write(paragraph, pieces, section)

    def _fates(self, split: list[list[Piece]], section: Section) -> list[Fate]:
        home = self.pages.homes[section]
        texts = [words_of(sentence) for sentence in split]
        if home.treatment == Treatment.WHOLE:
            return [LIST if sentences.states_abc(text) else COPY for text in texts]
        species = self.draft.get("", "name", {}).get("ja", "")
        fates = []
        for text, names in zip(texts, sentences.tellers(split, self.generated, species), strict=True):
            shows_own_exhibit = not self.own_labels.isdisjoint(labels_in(text))
            if home.treatment == Treatment.ADVICE:
                is_knowledge = sentences.cites_a_work(text) and not sentences.states_verdict(text)
                is_knowledge = is_knowledge and not sentences.speaks_of_advice(text)
                fates.append(COPY if is_knowledge and home.file else self._of_advice(text))
            elif names and not shows_own_exhibit:
                fates.append((TextFate.REPLACED, " ".join(names)))
            elif sentences.states_verdict(text):
                fates.append(self._of_advice(text))
            elif home.treatment == Treatment.VERDICTS and home.file != "reference-points":
                fates.append(LIST if sentences.speaks_of_advice(text) else COPY)
            else:
                fates.append(COPY)
        if home.treatment == Treatment.DISCUSSION and COPY in fates:
            # The author's remarks lean on the results that they stand among, so those stay too.
            for place, text in enumerate(texts):
                if not sentences.states_verdict(text):
                    fates[place] = COPY
        return fates

    def _of_advice(self, sentence: str) -> Fate:
        if sentences.states_abc(sentence) and "ABC" in self.generated.paragraphs.get("conclusion.abc", ""):
            return TextFate.REPLACED, "conclusion.abc"
        return LIST

    def _write(self, paragraph: Paragraph, pieces: list[Piece], section: Section) -> None:
        for stretch in equations.split_at_equations(pieces):
            if isinstance(stretch, equations.Displayed):
                self._write_equation(paragraph, stretch, section)
            else:
                block = self.pages.add(Block(section, paragraph))
                block.words = as_item(paragraph, self.line(paragraph, stretch, section))

    def line(self, paragraph: Paragraph, pieces: list[Piece], section: Section) -> str:
        """Return pieces as Markdown. Their footnotes, and the pictures of their equations, are added as blocks."""

        def of_other(piece: Piece) -> str:
            if piece.note:
                return self._footnote(piece.note, section)
            return self._inline_equation(paragraph, piece, section)

        return markdown_of(pieces, of_other)

    def _footnote(self, key: str, section: Section) -> str:
        note = self.prose.notes.get(key)
        if note is None:
            return ""
        self._footnotes += 1
        mark = f"[^{self._footnotes}]"
        block = self.pages.add(Block(section, note, before=f"{mark}: "))
        block.words = self.line(note, [piece for piece in note.pieces if not piece.note], section)
        self.account.copied(note, self.pages.file_of(section), kind=Kind.FOOTNOTE)
        return mark

    def _inline_equation(self, paragraph: Paragraph, piece: Piece, section: Section) -> str:
        formula = equations.formula_of([piece], self.prose.document)
        if formula.tex:
            self.account.copied(paragraph, self.pages.file_of(section), kind=Kind.EQUATION, words=formula.tex)
            self._name_japanese_in(formula.tex, section)
            return f"${formula.tex}$"
        self._write_picture(paragraph, formula, "", section)
        return "〔下の式〕" if formula.picture else UNKNOWN

    def _write_equation(self, paragraph: Paragraph, displayed: equations.Displayed, section: Section) -> None:
        formula = equations.formula_of(displayed.pieces, self.prose.document)
        if not formula.tex:
            if displayed.lead or not formula.picture:
                words = displayed.lead if formula.picture else f"{displayed.lead}{UNKNOWN}"
                self.pages.add(Block(section, paragraph, markdown_of([Piece(words)])))
            self._write_picture(paragraph, formula, displayed.number, section)
            return
        tex = equations.words_in_tex(displayed.lead) + formula.tex
        opening = _OPENING_WORDS.match(tex)
        if opening:
            # The font of formulas has no Japanese, so a word such as 最小 goes on the line above.
            self.pages.add(Block(section, paragraph, markdown_of([Piece(opening["words"])])))
            self.account.copied(paragraph, self.pages.file_of(section), words=opening["words"])
            tex = tex[opening.end() :]
        self._name_japanese_in(tex, section)
        markdown, words = f"$$ {tex} $$", tex
        if displayed.number:
            name = self._equation_name()
            self.targets.add(EQUATION + displayed.number, "equation", name, section.top, is_copied=True)
            markdown += f" ({name})"
            words += f" ({displayed.number})"
        self.pages.add(Block(section, paragraph, before=markdown))
        self.account.copied(paragraph, self.pages.file_of(section), kind=Kind.EQUATION, words=words)

    def _name_japanese_in(self, tex: str, section: Section) -> None:
        """Tell the user of Japanese within a formula, which a page would show as empty boxes."""
        words = _JAPANESE.findall(tex)
        if words:
            self.draft.notes.append(
                Message(
                    "{file}: A formula cannot print {words}. Write a symbol there, and explain it in the text.",
                    file=self.pages.file_of(section),
                    words="、".join(words),
                )
            )

    def _write_picture(self, paragraph: Paragraph, formula: equations.Formula, number: str, section: Section) -> None:
        """An equation that is a picture cannot be numbered among ours, so it is given a letter."""
        if formula.picture is None:
            self.account.listed(paragraph, formula.reason, Kind.EQUATION)
            return
        name = self._equation_name()
        ending, content = formula.picture
        file = f"images/{name}.{ending}"
        self.draft.files[file] = content
        caption = ""
        if number:
            rounds, letter = divmod(self._lettered, len(ascii_uppercase))
            self._lettered += 1
            caption = f"{EQUATION} {ascii_uppercase[letter] * (rounds + 1)}"
            self.targets.add_words(EQUATION + number, caption, section.top)
        call = f'{{% call add_figure("{name}", file="{file}", numbered=false) %}}{caption}{{% endcall %}}'
        self.pages.add(Block(section, paragraph, before=call))
        self.account.copied(paragraph, file, equations.as_picture(formula.reason), Kind.EQUATION)

    def _equation_name(self) -> str:
        self._equations += 1
        return f"equation{self._equations}"
