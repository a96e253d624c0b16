"""Saying where a number comes from, given the name of a result or the number as a report prints it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

import pandas as pd

from reportgen import pipeline
from reportgen.catalogue.lookup import find
from reportgen.catalogue.topics import TOPICS, topic_of
from reportgen.errors import Problem, UserError, mistake, suggest
from reportgen.language.describing import Describer, Description
from reportgen.language.edition import Edition
from reportgen.results import Results
from reportgen.runtime.messages import Message, user_language
from reportgen.runtime.progress import Progress, silent
from reportgen.stock.folder import Stock
from reportgen.tasks.showing.copied import Copied, read_number
from reportgen.tasks.showing.numbers import Address, rounding_to
from reportgen.tasks.showing.places import Place, places_in
from reportgen.tasks.text import BOUND


@dataclass(frozen=True)
class Match:
    """A result with the places that quote it. `side` is "lower" or "upper" where an end of its interval was found."""

    description: Description
    places: list[Place]
    side: str = ""


@dataclass(frozen=True)
class Shown:
    """The answer to one question.

    A name gives one of `matches`, and a number gives all of them, the likeliest first. `untraced` are the places where
    the number is printed and cannot be traced to a result. If it is nowhere, there is the `nearest` result. With no
    question, `topics` has every result under the title of its topic, a series at its latest year.
    """

    results: Results
    describer: Describer = field(repr=False)
    matches: list[Match] = field(default_factory=list)
    untraced: list[Place] = field(default_factory=list)
    nearest: Description | None = None
    topics: dict[str, list[Description]] = field(default_factory=dict)
    is_of_number: bool = False
    warnings: list[Problem] = field(default_factory=list)

    @property
    def found(self) -> bool:
        return bool(self.matches or self.untraced or self.topics)


def show(
    stock: pipeline.StockLike,
    what: str | float | None = None,
    *,
    year: int | None = None,
    language: str | None = None,
    quick: bool = False,
    progress: Progress = silent,
) -> Shown:
    """List the results, or say what one is and where it comes from. Nothing is written.

    `what` is the name of a result, or a number as it is printed, such as "13.8 thousand tonnes". `year` picks one year
    of a series or of a table. The answer is in `language`, which by default is the user's.
    """
    if language not in (None, "ja", "en"):
        raise mistake(
            Message('"{language}" is not a language of the reports.', language=language), suggest("", ["ja", "en"])
        )
    loaded = pipeline.load(stock)
    results = pipeline.assess(loaded, quick=quick, progress=progress)
    describer = Describer(Edition(results, loaded.definition, language or user_language()))
    shown = Shown(results, describer)
    if what is None:
        return replace(shown, topics=_by_topic(describer, year))
    asked = str(what).strip()
    number = None if asked in results else read_number(asked)
    if number:
        return _of_number(shown, loaded, number, year)
    return _of_name(shown, loaded, asked, year)


def _by_topic(describer: Describer, year: int | None) -> dict[str, list[Description]]:
    """Describe every result. With a year, describe only the series that have it."""
    results, language = describer.edition.results, describer.edition.language
    topics: dict[str, list[Description]] = {topic.title[language]: [] for topic in TOPICS}
    for name in [*results.units, *results.verdicts]:
        years = _years_of(results, name) if name in results.series else []
        if year is not None and year not in years:
            continue
        latest = years[-1] if years else None
        found = find(name)
        title = topic_of(found.result.name if found else name).title[language]
        topics[title].append(describer.describe(name, year or latest))
    if not any(topics.values()):
        raise mistake(Message("No series has a value for {year}.", year=year), Message("Leave out --year."))
    return {title: listed for title, listed in topics.items() if listed}


def _years_of(results: Results, name: str) -> list[int]:
    """Return the years in which a series has a value, or those that are the rows or the columns of a table."""
    if name in results.series:
        return list(results.series[name].dropna().index.tolist())
    table = results.tables.get(name, pd.DataFrame())
    labels = [*table.index.tolist(), *table.columns.tolist()]
    return sorted({label for label in labels if isinstance(label, int) and 1800 < label < 2300})


def _of_name(shown: Shown, stock: Stock, name: str, year: int | None) -> Shown:
    """Describe the result that has this name, and find the places that quote it."""
    results = shown.results
    if name not in results:
        raise _unknown(name, shown.describer)
    years = _years_of(results, name)
    if year is not None and not years:
        raise mistake(Message('"{name}" is not by year.', name=name), Message("Leave out --year."))
    if year is not None and year not in years:
        raise mistake(
            Message('"{name}" has no value for {year}.', name=name, year=year),
            Message("Its years are {first_year} to {last_year}.", first_year=years[0], last_year=years[-1]),
        )
    language = _languages(shown, stock)[0]
    verdict = name if name in results.verdicts else ""
    places = []
    for place in _places(shown, stock, language, verdict):
        is_whole = place.kind in ("table", "figure")
        if any(each.name == name and (is_whole or _is_in(each, year)) for each in place.addresses):
            places.append(place)
    return replace(shown, matches=[Match(shown.describer.describe(name, year), places)])


def _unknown(name: str, describer: Describer) -> UserError:
    """Return the error for a name that the results lack. It offers the nearest, by name or else by label."""
    results = describer.edition.results
    names = [*results.units, *results.verdicts]
    by_words = {}
    for known in reversed(names):  # so that the first of several results with one label is the one offered
        by_words[describer.catalogue.label(known).lower()] = known
    by_words |= {known.lower(): known for known in names}
    close = get_close_matches(name.lower(), by_words, n=1)
    cure = Message("List them with reportgen show STOCK.")
    if close:
        cure = Message('Did you mean "{nearest}"?', nearest=by_words[close[0]])
    return mistake(Message('"{name}" is neither a result of this stock nor one number.', name=name), cure)


def _of_number(shown: Shown, stock: Stock, number: Copied, year: int | None) -> Shown:
    """Look in the sentences, then in the tables, and then among all the results."""
    printed_at: dict[Address | None, list[Place]] = {}
    for language in _languages(shown, stock):
        # A result is shown with its places in one language, which is the user's if the number is printed so there.
        in_this_language = _where_printed(number, _places(shown, stock, language), year)
        printed_at = in_this_language | printed_at
    untraced = printed_at.pop(None, [])
    in_order = [address for address in printed_at if address]
    in_order.sort(key=lambda address: _rank(printed_at[address], shown.describer.edition.language))
    rounding, nearest = rounding_to(number, shown.describer)
    in_order += [address for address in rounding if address not in printed_at and _is_in(address, year)]

    describe = shown.describer.describe
    matches = []
    for address in in_order:
        description = describe(address.name, address.year, address.cell)
        matches.append(Match(description, printed_at.get(address, []), address.side))
    shown = replace(shown, matches=matches, untraced=untraced, is_of_number=True)
    if nearest and not shown.found:
        return replace(shown, nearest=describe(nearest.name, nearest.year))
    return shown


def _where_printed(number: Copied, places: Iterable[Place], year: int | None) -> dict[Address | None, list[Place]]:
    """Return the places that print a number, by the result that each quotes. Those that quote none are under None."""
    found: dict[Address | None, list[Place]] = {}
    for place in places:
        if place.number is None or not number.is_printed_as(place.number):
            continue
        if not place.addresses and year is None:
            found.setdefault(None, []).append(place)
        for address in place.addresses:
            if _is_in(address, year):
                found.setdefault(address, []).append(place)
    return found


def _rank(places: list[Place], language: str) -> tuple[bool, bool, int]:
    """A result that sentences quote comes before one in tables alone, and one that is quoted often before the rest."""
    sentences = [place for place in places if place.kind == "sentence"]
    return not sentences, places[0].language != language, -len(sentences)


def _is_in(address: Address, year: int | None) -> bool:
    """Say whether a number is of this year, which may be the row or the column of its table. None is any year."""
    if year is None or year == address.year:
        return True
    return address.cell is not None and year in address.cell


def _languages(shown: Shown, stock: Stock) -> list[str]:
    """Return the languages of the stock's reports, with the user's first."""
    own = shown.describer.edition.language
    return sorted(stock.definition.report.languages, key=lambda language: language != own)


def _places(shown: Shown, stock: Stock, language: str, verdict: str = "") -> list[Place]:
    """Return the places of all the stock's documents. A fault in the text of one becomes a warning in `shown`."""
    documents: list[str] = []
    for listed in stock.definition.report.documents:
        documents += BOUND.get(listed, [listed])
    places = []
    for document in dict.fromkeys(documents):
        try:
            places += places_in(stock, shown.results, document, language, verdict)
        except UserError as error:
            unsearched = Message(
                "The document {document} ({language}) was not searched, because its text has an error.",
                document=document,
                language=language,
            )
            shown.warnings.extend([Problem(unsearched), *error.problems])
    return places
