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
from reportgen.tasks.importing.text.homes import Home, Treatment
from reportgen.tasks.importing.text.markdown import as_item, markdown_of
from reportgen.tasks.importing.text.mentions import EQUATION, Targets, labels_in
from reportgen.tasks.importing.text.outline import Section
from reportgen.tasks.importing.text.pages import Block, Pages

LAST_YEARS_ADVICE = Message(
    "It belongs to last year's advice or verdicts, which may not be printed as this year's. "
    "Those follow from the settings in stock.toml."
)


@dataclass
class _Sentence:
    """One sentence of a paragraph. `told_by` names those of our paragraphs that tell all that it says."""

    pieces: list[Piece]
    told_by: list[str] = field(default_factory=list)
    fate: TextFate = TextFate.COPIED

    @property
    def text(self) -> str:
        return words_of(self.pieces)


def _names_of_ours(judged: list[_Sentence]) -> list[str]:
    """Return the names of our paragraphs that tell these sentences, each once."""
    names = [name for sentence in judged for name in sentence.told_by]
    return list(dict.fromkeys(names))


def _remark_on_repeats(copied: list[_Sentence]) -> str:
    """Return a remark for copied sentences of which our own text tells some too, or nothing."""
    names = _names_of_ours(copied)
    if not names:
        return ""
    return Message("Part of it is also told by {names}. Remove what is said twice.", names=", ".join(names))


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
        judged = self._judged(split, section)
        if all(sentence.fate == TextFate.COPIED for sentence in judged):
            self.copy(paragraph, paragraph.pieces, section, _remark_on_repeats(judged))
            return
        copied: list[Piece] = []
        for fate, group in groupby(judged, key=lambda sentence: sentence.fate):
            neighbours = list(group)
            pieces = [piece for sentence in neighbours for piece in sentence.pieces]
            if fate == TextFate.COPIED:
                file = self.pages.file_of(section)
                self.account.copied(paragraph, file, _remark_on_repeats(neighbours), words=words_of(pieces))
                opens_the_paragraph = neighbours[0] is judged[0]
                copied += pieces if opens_the_paragraph else sentences.without_conjunction(pieces)
            elif fate == TextFate.REPLACED:
                names = _names_of_ours(neighbours)
                self.account.replaced(paragraph, ", ".join(names), words=words_of(pieces))
            else:
                self.account.listed(paragraph, LAST_YEARS_ADVICE, words=words_of(pieces))
        if copied:
            self._write(paragraph, copied, section)

    def copy(self, paragraph: Paragraph, pieces: list[Piece], section: Section, remark: str = "") -> None:
        """Copy all of a paragraph into its section's file. The `remark` goes into the ledger."""
        stretches = equations.split_at_equations(pieces)
        if not all(isinstance(stretch, equations.Displayed) for stretch in stretches):
            self.account.copied(paragraph, self.pages.file_of(section), remark)
        self._write(paragraph, pieces, section)

    def _judged(self, split: list[list[Piece]], section: Section) -> list[_Sentence]:
        """Return the sentences of a paragraph, each with its fate. That depends on the kind of section too."""
        home = self.pages.homes[section]
        judged = [_Sentence(pieces) for pieces in split]
        if home.treatment == Treatment.WHOLE:
            for sentence in judged:
                if sentences.states_abc(sentence.text):
                    sentence.fate = TextFate.LISTED
            return judged

        species = self.draft.get("", "name", {}).get("ja", "")
        for sentence, names in zip(judged, sentences.tellers(split, self.generated, species), strict=True):
            sentence.told_by = names
            self._judge(sentence, home)
        has_a_remark = any(sentence.fate == TextFate.COPIED for sentence in judged)
        if home.treatment == Treatment.DISCUSSION and has_a_remark:
            # The author's remarks lean on the results that they stand among, so those stay too.
            for sentence in judged:
                if not sentences.states_verdict(sentence.text):
                    sentence.fate = TextFate.COPIED
        return judged

    def _judge(self, sentence: _Sentence, home: Home) -> None:
        """Set the fate of one sentence by its own words. It stays copied unless a reason is found."""
        text = sentence.text
        shows_own_exhibit = not self.own_labels.isdisjoint(labels_in(text))
        is_a_verdict = sentences.states_verdict(text)
        is_of_advice = sentences.speaks_of_advice(text)
        if home.treatment == Treatment.ADVICE:
            is_knowledge = sentences.cites_a_work(text) and not is_a_verdict and not is_of_advice
            if not (is_knowledge and home.file):
                self._set_aside(sentence)
        elif sentence.told_by and not shows_own_exhibit:
            sentence.fate = TextFate.REPLACED
        elif is_a_verdict:
            self._set_aside(sentence)
        elif home.treatment == Treatment.VERDICTS and home.file != "reference-points" and is_of_advice:
            sentence.fate = TextFate.LISTED

    def _set_aside(self, sentence: _Sentence) -> None:
        """Keep a sentence of last year's advice out of the text. Its ABC counts as replaced if ours gives one."""
        ours_gives_an_abc = "ABC" in self.generated.paragraphs.get("conclusion.abc", "")
        if ours_gives_an_abc and sentences.states_abc(sentence.text):
            sentence.fate = TextFate.REPLACED
            sentence.told_by = ["conclusion.abc"]
        else:
            sentence.fate = TextFate.LISTED

    def _write(self, paragraph: Paragraph, pieces: list[Piece], section: Section) -> None:
        """Add pieces to the section's file, with a block of its own for each equation that has a line to itself."""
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
        """Copy a footnote's text under a new number, and return the mark that stands for it in the sentence."""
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
        """Return the Markdown of an equation within a sentence. One that cannot be read follows as its picture."""
        formula = equations.formula_of([piece], self.prose.document)
        if formula.tex:
            self.account.copied(paragraph, self.pages.file_of(section), kind=Kind.EQUATION, words=formula.tex)
            return f"${formula.tex}$"
        self._write_picture(paragraph, formula, "", section)
        return "〔下の式〕" if formula.picture else UNKNOWN

    def _write_equation(self, paragraph: Paragraph, displayed: equations.Displayed, section: Section) -> None:
        """Add an equation on a line of its own. If it has a number, the mentions of that number will point to it."""
        formula = equations.formula_of(displayed.pieces, self.prose.document)
        if not formula.tex:
            if displayed.lead or not formula.picture:
                words = displayed.lead if formula.picture else f"{displayed.lead}{UNKNOWN}"
                self.pages.add(Block(section, paragraph, markdown_of([Piece(words)])))
            self._write_picture(paragraph, formula, displayed.number, section)
            return
        tex, number = formula.tex, displayed.number
        if not number:
            tex, number = equations.without_own_number(tex)
        tex = equations.words_in_tex(displayed.lead) + tex
        # TeX drops a space, which would run an opening word such as 最小 into the first symbol.
        tex = re.sub(r"^(\\text\{[^{}]+\})\s+(?=[A-Za-z])", r"\1\\quad ", tex)
        markdown, words = f"$$ {tex} $$", tex
        if number:
            name = self._equation_name()
            self.targets.add(EQUATION + number, "equation", name, section.top, is_copied=True)
            markdown += f" ({name})"
            words += f" ({number})"
        self.pages.add(Block(section, paragraph, before=markdown))
        self.account.copied(paragraph, self.pages.file_of(section), kind=Kind.EQUATION, words=words)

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
