"""What a report says in words about how its cohort analysis was tuned."""

import re
from unicodedata import normalize

from reportgen.runtime.messages import Message
from reportgen.stock.printed.indices import PrintedIndex
from reportgen.stock.printed.report import Report
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.report_series import printed_indices

LONGEST_AVERAGE = 20  # years, which is the most that model.terminal_years takes

_YEAR = r"(?:19|20)\d\d"
# A footnote that begins with its years, such as "* 2014年は…" or "注: 2007、2009年の産卵量は…".
_NOTE = re.compile(rf"[*※注][\d)]?[:.]?((?:{_YEAR}年?(?:、|,|・|と|および)?)+)(?<=年)(?:の(.+?))?は(.*)")
_LEFT_OUT = re.compile(
    "(?:チューニング|調整|解析|計算)(?:から|には?|では?)"
    "(?:除外した|除いた|含まれていない|含めていない|含めなかった|用いていない|用いなかった|使用していない|使用しなかった)。?$"
)
_ANY_VALUE = ("", "値", "指標値", "資源量指標値", "データ")
_TERMINAL_F = re.compile("ターミナルF|最近年.*(?:F|漁獲係数|選択率)")
_MEAN_OF_YEARS = re.compile(r"(?:過去|直近|直前の?)(\d+)年間?[^。]*平均")


def leave_out_noted_years(draft: Draft, report: Report) -> None:
    """Empty each value of a tuning index that a note under its table says was left out of the fit, and say so."""
    for index_id, index in printed_indices(report).items():
        table = draft.frame(f"data.index#{index_id}", "file")
        if table is None:
            continue
        for year, note in _years_left_out(index).items():
            if year not in table[index_id].dropna().index:
                continue
            table.loc[year, index_id] = float("nan")
            file = draft.table("indices", table)
            said = Message(
                "The report leaves {name} of {year} ({value:g}) out of its tuning, so that cell of {file} is empty.",
                name=index.name,
                year=year,
                value=index.values[year],
                file=file,
            )
            # The user has been told that the values under this note were read as they stand, which is no longer so.
            draft.notes = [line for line in draft.notes if note not in _squeezed(line)] + [said]
            draft.remarks = [line for line in draft.remarks if note not in _squeezed(line)] + [said]


def stated_terminal_years(report: Report) -> list[int]:
    """Return each number of years over which the report says that F was averaged for the last year."""
    counts = []
    for page in report.pages:
        text = _squeezed("".join(page.lines()))
        for sentence in text.split("。"):
            mean = _MEAN_OF_YEARS.search(sentence)
            if mean and _TERMINAL_F.search(sentence) and 1 <= int(mean[1]) <= LONGEST_AVERAGE:
                counts.append(int(mean[1]))
    return list(dict.fromkeys(counts))


def _years_left_out(index: PrintedIndex) -> dict[int, str]:
    """Return each year that is left out of this index, or of every index of its table, with the note that says so."""
    years = {}
    for line in _lines_under(index):
        note = _NOTE.match(_squeezed(line))
        if not note or not _LEFT_OUT.search(note[3]):
            continue
        subject = note[2] or ""
        if subject in _ANY_VALUE or subject == _squeezed(index.name):
            for year in re.findall(_YEAR, note[1]):
                years[int(year)] = note[0]
    return years


def _lines_under(index: PrintedIndex) -> list[str]:
    """Return the lines that follow an index's table, down to the next caption or appendix."""
    part = index.table.parts[-1]
    last_row = max(part.tracks if part.across else part.lines)
    lines = []
    for row in sorted(row for row in part.page.rows if row > last_row):
        line = "".join(part.page.row(row).values())
        if re.match(r"(?:補足)?(?:表|図|資料)\d", _squeezed(line)):
            break
        lines.append(line)
    return lines


def _squeezed(text: str) -> str:
    return "".join(normalize("NFKC", text).split())
