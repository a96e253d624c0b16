"""What `show` prints."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from reportgen.console.terminal import print_table, say, worded
from reportgen.runtime.messages import Message

if TYPE_CHECKING:
    from reportgen.language.describing import Description
    from reportgen.tasks.show import Match, Shown
    from reportgen.tasks.showing.places import Place

# Without --all, long lists are cut to these lengths.
MOST_PRINTED = 30  # of the matches that a report prints
MOST_UNPRINTED = 8
MOST_PLACES = 3  # of each match, in the short form
MOST_ROWS = 60
MOST_CELLS = 2  # of one table
SIDES = {"lower": Message("lower end of the 90% interval"), "upper": Message("upper end of the 90% interval")}
PARTS = {
    "mean": Message("the mean"),
    "range": Message("an end of the range"),
    "lowest": Message("the lowest"),
    "highest": Message("the highest"),
    "calculated": Message("calculated in the text"),
}


def print_shown(shown: "Shown", asked: str | None, year: int | None, everything: bool) -> None:
    """Print the list of results, the account of one result, or all that was found for a number."""
    if shown.topics:
        _print_topics(shown)
    elif not shown.found:
        say(Message("No result rounds to {number}, and the report does not print it.", number=asked))
        if shown.nearest:
            say(Message("This is the nearest."))
            print_table([(_title(shown.nearest), shown.nearest.printed, shown.nearest.unrounded)])
    elif shown.is_of_number:
        _print_matches(shown, everything)
    else:
        _print_in_full(shown, shown.matches[0], year, everything)


def _print_topics(shown: "Shown") -> None:
    for title, descriptions in shown.topics.items():
        print(title)
        for each in descriptions:
            value = each.printed
            if each.kind == "table":
                rows, columns = shown.results.tables[each.name].shape
                value = worded(Message("table of {rows} by {columns}", rows=rows, columns=columns))
            if each.year is not None:
                value += f" ({each.year})"
            # Names and labels differ too much in length for columns, which would push the values off the screen.
            print(f"  {each.name:<30}  {each.label}: {value}")
        print()
    say(Message("Give one of these names, or a number as it is printed, to see where it comes from."))


def _print_matches(shown: "Shown", everything: bool) -> None:
    """Print each match briefly, and then the likeliest in full."""
    if len(shown.matches) == 1 and not shown.untraced:
        _print_in_full(shown, shown.matches[0], None, everything)
        return
    printed = [match for match in shown.matches if match.places]
    unprinted = [match for match in shown.matches if not match.places]
    if printed:
        say(Message("The report prints this number for these results."))
        _print_briefly(shown, printed, None if everything else MOST_PRINTED, everything)
    if shown.untraced:
        say(Message("Here it cannot be traced to a result. It may be typed, a setting, or worked out on the spot."))
        _print_places(shown, shown.untraced, None if everything else MOST_UNPRINTED, everything, "  ")
        print()
    if unprinted:
        say(Message("These results round to it, but no place was found that prints them this way."))
        _print_briefly(shown, unprinted, None if everything else MOST_UNPRINTED, everything)
    if printed or (unprinted and not shown.untraced):
        say(Message("The first of them is described in full below. To see another in full, give its name."))
        _print_in_full(shown, shown.matches[0], None, everything)


def _print_briefly(shown: "Shown", matches: Sequence["Match"], most: int | None, everything: bool) -> None:
    for match in matches[:most]:
        unrounded, _ = _values(shown, match)
        print(f"  {_title(match.description, match.side)}" + (f" = {unrounded}" if unrounded else ""))
        _print_places(shown, match.places, None if everything else MOST_PLACES, everything, "      ")
    _say_if_cut(len(matches), most, "  ")
    print()


def _print_in_full(shown: "Shown", match: "Match", year: int | None, everything: bool) -> None:
    description = match.description
    print(_title(description, match.side))
    unrounded, printed = _values(shown, match)
    rows = [(Message("Meaning"), description.meaning), (Message("Unrounded"), unrounded), (Message("Printed"), printed)]
    if description.kind == "verdict":
        rows = [(Message("Meaning"), description.meaning), (Message("Verdict"), printed)]
    if description.interval and not match.side:
        limits = [shown.describer.unrounded(description.name, limit) for limit in description.interval]
        rows.append((Message("90% interval"), " – ".join(limits)))
    if description.method:
        rows.append((Message("Method"), worded(Message("the manual's page {page}", page=description.method))))
    print_table([(worded(heading), text) for heading, text in rows if text])
    if not unrounded and not shown.is_of_number:
        _print_contents(shown, description, year, everything)

    print()
    if match.places:
        say(Message("Where the report quotes it"))
        _print_places(shown, match.places, None, everything, "  ")
    else:
        say(Message("No sentence or table of the report was found to quote it."))
    if description.inputs:
        print()
        say(Message("Inputs behind it"))
        print_table([(each.label, f"{each.file}  {each.place}") for each in description.inputs])
    for is_typed, title in ((True, Message("Settings typed in stock.toml")), (False, Message("Settings by default"))):
        settings = [setting for setting in description.settings if setting.is_typed == is_typed]
        if settings:
            print()
            say(title)
        if is_typed or everything:
            for setting in settings:
                print(f"  {setting.key + ' = ' + setting.written:<50}  # {setting.label}")
        elif settings:  # a line for each of the many defaults would push the answer off the screen
            print("  " + "; ".join(f"{setting.key} = {setting.written}" for setting in settings))


def _print_contents(shown: "Shown", description: "Description", year: int | None, everything: bool) -> None:
    """Print every year of a series, or the cells of a table, unrounded."""
    describer, name = shown.describer, description.name
    print()
    if description.kind == "series":
        rows = [[worded(Message("year")), worded(Message("Printed")), worded(Message("Unrounded"))]]
        if name in shown.results.intervals:
            rows[0].append(worded(Message("90% interval")))
        for each_year in shown.results.series[name].index.tolist():
            each = describer.describe(name, each_year)
            row = [str(each_year), each.printed, each.unrounded]
            if name in shown.results.intervals:
                row.append(" – ".join(describer.printed(name, limit) for limit in each.interval or ()))
            rows.append(row)
        print_table(rows)
        return
    table = shown.results.tables[name]
    if year is not None:
        table = table.loc[[year]].T if year in table.index else table[[year]]
    most = None if everything else MOST_ROWS
    rows = [[describer.unit_of(name), *map(str, table.columns)]]
    for label, numbers in zip(table.index[:most], table.to_numpy().tolist(), strict=False):
        rows.append([str(label), *map(describer.all_digits, numbers)])
    print_table(rows)
    _say_if_cut(len(table), most, "  ")


def _title(description: "Description", side: str = "") -> str:
    """Return a result's name with its year or cell, and its label."""
    name = description.name
    if description.year is not None:
        name += f" ({description.year})"
    if description.cell is not None:
        row, column = description.cell
        name += f" [{row}, {column}]"
    if side:
        return f"{name}: {description.label}, {worded(SIDES[side])}"
    return f"{name}: {description.label}"


def _values(shown: "Shown", match: "Match") -> tuple[str, str]:
    """Return the number that was found, unrounded and as it is printed. A whole series or table has neither."""
    description = match.description
    if not match.side or not description.interval:
        return description.unrounded, description.printed
    lower, upper = description.interval
    limit = lower if match.side == "lower" else upper
    return shown.describer.unrounded(description.name, limit), shown.describer.printed(description.name, limit)


def _print_places(shown: "Shown", places: Sequence["Place"], most: int | None, everything: bool, indent: str) -> None:
    """Print each sentence, and each table or figure once with some of its cells."""
    lines_under: dict[str, list[str]] = {}
    of_cells = set()
    for place in places:
        where = _where(place)
        lines = lines_under.setdefault(where, [])
        if place.kind == "cell":
            of_cells.add(where)
        line = _what_stands(shown, place)
        if line and line not in lines:
            lines.append(line)
    for where, lines in list(lines_under.items())[:most]:
        print(indent + where)
        most_lines = MOST_CELLS if where in of_cells and not everything else None
        for line in lines[:most_lines]:
            print(f"{indent}    {line}")
        _say_if_cut(len(lines), most_lines, f"{indent}    ")
    _say_if_cut(len(lines_under), most, indent)


def _where(place: "Place") -> str:
    """Return the document, the section or the table or figure, and the paragraph or the author's file."""
    parts = [f"{place.document}.{place.language}"]
    # Numbered tables and figures may be gathered at the end, far from the section that they belong to.
    parts.append(place.exhibit or place.section)
    if place.paragraph:
        parts.append(worded(Message("paragraph {name}", name=place.paragraph)))
    parts.append(place.file)
    return " | ".join(filter(None, parts))


def _what_stands(shown: "Shown", place: "Place") -> str:
    """Return a cell with its row and column, or a number among the words around it."""
    if place.kind == "cell":
        headings = ", ".join(filter(None, (place.row, place.column)))
        return f"{headings}: {place.printed}"
    if place.kind != "sentence":
        return ""
    words = f"{place.before}[{place.printed}]{place.after}"
    if not place.part or place.unrounded is None:
        return words
    part = worded(PARTS[place.part])
    if place.years:
        part += f", {place.years[0]}–{place.years[1]}"
    unrounded = shown.describer.all_digits(place.unrounded)
    if place.part != "calculated":
        unrounded = shown.describer.unrounded(place.addresses[0].name, place.unrounded)
    return f"{words} ({part}: {unrounded})"


def _say_if_cut(count: int, most: int | None, indent: str) -> None:
    if most is not None and count > most:
        print(indent + worded(Message("There are {count} more, which --all lists.", count=count - most)))
