"""What a computed number on the page tells when it is pointed at: its result, its full value and what is behind it.

Each such number is a <data> element. `data-result` names its result, and `title` holds the tip, which a browser shows
without a script. tips.css shows the same words when the number is clicked or tapped.
"""

import re
from html import escape
from typing import Any

from reportgen.document.quotations import QUOTED, basis_in
from reportgen.language.basis import Basis, Reading
from reportgen.language.describing import Describer, Description, Setting
from reportgen.language.edition import Edition, capitalised
from reportgen.language.locale import N_, Locale
from reportgen.results import PROPOSAL

# A tip must fit on a phone. `reportgen show` lists everything.
MOST_FILES, MOST_SETTINGS, MOST_OPERANDS = 8, 6, 6
LONGEST_SETTING = 60  # characters
PARTS = {
    "interval": N_("90% interval"),
    "range": N_("Lowest to highest"),
    "mean": N_("Mean"),
    "lowest": N_("Lowest value"),
    "highest": N_("Highest value"),
}
_WITH_TIP = re.compile(r'<data data-result="[^>]*>(.*?)</data>', re.S)


def with_tips(page: str, edition: Edition) -> str:
    """Return the page with a <data> element for each <quoted> one. `edition` has the stock's whole results."""
    tips = Tips(edition)
    return QUOTED.sub(lambda number: tips.element(basis_in(number), number["printed"]), page)


def without_tips(page: str) -> str:
    """Return the page with its numbers as plain text, as it is printed."""
    return _WITH_TIP.sub(r"\1", page)


class Tips:
    """Writes the tips of one page."""

    def __init__(self, edition: Edition) -> None:
        self._edition = edition
        self._describer = Describer(edition)
        self._descriptions: dict[str, Description] = {}
        self._backgrounds: dict[str, list[str]] = {}

    def element(self, basis: Basis, printed: str) -> str:
        """Return the element for a number. That of an author's arithmetic names all its operands."""
        names = dict.fromkeys(reading.name for reading in basis.readings)
        attributes = {"data-result": " ".join(names)}
        if basis.calculated is None:
            reading = basis.readings[0]
            attributes |= _place_attributes(reading)
            attributes["value"] = " ".join(map(repr, reading.values))
            lines = self._about_result(reading)
        else:
            attributes["data-part"] = "calculated"
            attributes["value"] = repr(basis.calculated)
            lines = self._about_calculation(basis)
        attributes["title"] = "\n".join(lines)
        attributes["tabindex"] = "-1"  # A tap can then give it the focus, but the Tab key passes over it.
        written = " ".join(f'{name}="{escape(value)}"' for name, value in attributes.items())
        on_one_line = written.replace("\n", "&#10;")
        return f"<data {on_one_line}>{printed}</data>"

    def _about_result(self, reading: Reading) -> list[str]:
        description = self._description(reading.name)
        if reading.name not in self._backgrounds:
            self._backgrounds[reading.name] = self._background(description)
        lines = [capitalised(description.label), self._unrounded(reading), *self._backgrounds[reading.name]]
        return [line for line in lines if line]

    def _about_calculation(self, basis: Basis) -> list[str]:
        calculated = f"{basis.calculated:,}"
        lines = [self._edition.t("Calculated in the text as {value}, from:", value=calculated)]
        for reading in basis.readings[:MOST_OPERANDS]:
            label = capitalised(self._description(reading.name).label)
            lines.append(f"{label}: {self._unrounded(reading)}")
        if len(basis.readings) > MOST_OPERANDS:
            lines.append(self._edition.t("and {count} more", count=len(basis.readings) - MOST_OPERANDS))
        return lines

    def _description(self, name: str) -> Description:
        if name not in self._descriptions:
            self._descriptions[name] = self._describer.describe(name)
        return self._descriptions[name]

    def _unrounded(self, reading: Reading) -> str:
        """Return a line such as: ssb (2024) = 12,345.678 t."""
        edition = self._edition
        place = [label for label in (reading.row, reading.column) if label is not None]
        if reading.first is not None and reading.last is not None:
            place.append(Locale(edition.language).years(reading.first, reading.last))
        if reading.part in PARTS:
            place.append(edition.t(PARTS[reading.part]))
        where = f" ({', '.join(place)})" if place else ""
        amounts = [self._describer.unrounded(reading.name, value) for value in reading.values]
        amount_or_range = f" {edition.locale.dash} ".join(amounts)
        return f"{reading.name}{where} = {amount_or_range}"

    def _background(self, description: Description) -> list[str]:
        """Return the lines that every number of one result shares: its meaning, method, inputs and settings."""
        t = self._edition.t
        lines = [description.meaning]
        if description.method:
            lines.append(t("Method: {page}", page=description.method))
        files = list(dict.fromkeys(table.file for table in description.inputs))
        if files:
            lines.append(t("Inputs: {files}", files=self._some_of(files, MOST_FILES, len(files))))
        if description.settings:
            telling = [f"{setting.key} = {setting.written}" for setting in self._most_telling(description)]
            short = [setting for setting in telling if len(setting) <= LONGEST_SETTING]
            listed = self._some_of(short, MOST_SETTINGS, len(description.settings))
            lines.append(t("Settings: {settings}", settings=listed))
        command = f"reportgen show STOCK {description.name}"
        lines.append(t("In full: {command}", command=command))
        return lines

    def _most_telling(self, description: Description) -> list[Setting]:
        """Return a result's settings, with those that are not at their defaults first.

        Among those, the later steps of the assessment lead, since they are the nearest to the result.
        """
        edition = self._edition
        if edition.proposal and description.name.startswith(f"{PROPOSAL}."):
            edition = edition.proposal
        chosen = edition.definition.model_dump(exclude_defaults=True)
        steps = ["projection", "mse", "reference_points", "recruitment", "model", "data"]

        def rank(setting: Setting) -> tuple[bool, int]:
            section = setting.key.partition(".")[0]
            step = steps.index(section) if section in steps else len(steps)
            return not _has_key(chosen, setting.key), step

        return sorted(description.settings, key=rank)

    def _some_of(self, items: list[str], most: int, total: int) -> str:
        """Return the first few items, and how many of the total they leave out."""
        shown = items[:most]
        if total > len(shown):
            shown.append(self._edition.t("and {count} more", count=total - len(shown)))
        return ", ".join(shown)


def _place_attributes(reading: Reading) -> dict[str, str]:
    """Return the attributes that say which years or cell of its result a number is, and what it is of them."""
    attributes = {}
    if reading.year is not None:
        attributes["data-year"] = str(reading.year)
    elif reading.first is not None:
        attributes["data-years"] = f"{reading.first}-{reading.last}"
    if reading.row is not None:
        attributes["data-row"] = reading.row
    if reading.column is not None:
        attributes["data-column"] = reading.column
    if reading.part != "value":
        attributes["data-part"] = reading.part
    return attributes


def _has_key(settings: Any, key: str) -> bool:
    """Say whether plain settings hold a key such as data.index.cpue.weight, where an entry goes by its id or number."""
    for part in key.split("."):
        if isinstance(settings, list | tuple):
            settings = {entry.get("id", str(number)): entry for number, entry in enumerate(settings, 1)}
        if not isinstance(settings, dict) or part not in settings:
            return False
        settings = settings[part]
    return True
