"""Notes the columns and rows of a tab that are not read, and warns of those that were meant to change the week."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence

from ...solver.english import count
from ..stores.workbook import Tab
from .findings import Findings, Unread, place
from .table import TOTALS, Row, Table, filled_rows, holds_values
from .text import folded, quoted, tidy

# Words in the name of a column or tab that ask for a limit, a price, a pairing, a place, a repetition or a period.
RULE = re.compile(
    r"\b(?:max|min(?!ute)|limit|cap\b|quota|at (?:most|least)|no more|only|must|never|not\b|no\b(?= \w)|can(?:no|')t"
    r"|avoid|except|exclu|requir|rules?\b|restrict|constraint|conflict|clash|prefer|priorit|senior|weight|rank"
    r"|rates?\b|pay\b|wage|premium|overtime|bonus|budget|cost|shifts?\b|nights?\b|weekends?\b|evenings?\b|breaks?\b"
    r"|rest\b|gap\b|longest|shortest|consecutive|(?:days?|time) ?off|with\b|together|pair|partner|buddy|supervised"
    r"|locations?\b|sites?\b|campus|rooms?\b|branch|cent(?:re|er)s?\b|venue|building|remote|online|in.person|mode\b"
    r"|language|levels?\b|role|lead\b|qualif|certif|repeat|recur|frequen|every|weekly|alternat|until|valid|expir"
    r"|effective|starts?\b|ends?\b|from\b|term\b|semester|clos(?:ed|ure|ing)|opening|holiday|blackout|unavailab"
    r"|cancel|denied|reject|withdrawn|(?:in)?active|enabled|disabled|ignore|skip)"
)
REMARK = re.compile(
    r"\b(?:notes?|comments?|remarks?|reasons?|description|what it does|phone|mobile|address|contact|pronouns?"
    r"|name|id|totals?|instructions?|read ?me|old|backup|copy|archived?)\b"
)
WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|_")
IF_A_REMARK = "If it is only for people to read, add the word notes to its name."


def words(name: str) -> str:
    """Spells `maxShifts` and `max_shifts` as `max shifts`."""
    return folded(WORD_BREAK.sub(" ", name[:300]))


def is_remark(name: str) -> bool:
    return bool(REMARK.search(words(name)))


def looks_like_rule(name: str) -> bool:
    return bool(RULE.search(words(name))) and not is_remark(name)


def filled_columns(tab: Tab, rows: Iterable[int]) -> list[int]:
    """Finds the columns with anything in these rows. A column of unticked boxes is empty."""
    return sorted({at for row in rows for at, cell in enumerate(tab.rows[row]) if cell.strip() not in ("", "FALSE")})


def other_columns(table: Table, also_read: Collection[int] = ()) -> Iterator[Unread]:
    """Gives the filled columns that the table does not know, each at its heading."""
    tab = table.tab
    rows = [*(row.index for row in table.above), *range(table.header + 1, len(tab.rows))]
    for at in filled_columns(tab, rows):
        if at not in table.columns.values() and at not in also_read:
            yield Unread("column", place(tab, table.header, at), tidy(tab.cell(table.header, at)))


def warn_of_rule(column: Unread, findings: Findings) -> None:
    if not findings.has_any_at(column.place):
        message = f"The column {quoted(column.text)} is not read, so the schedule does not follow it."
        findings.skip(column.place, f"{message} {IF_A_REMARK}")


def note_titles(tab: Tab, header: int, findings: Findings, read: Collection[int] = ()) -> None:
    """Notes the rows above a header, so that whatever was taken for a title can be seen."""
    for row in filled_rows(tab):
        if row >= header:
            break
        if row not in read:
            texts = dict.fromkeys(filter(None, map(tidy, tab.rows[row])))
            findings.unread.append(Unread("row", place(tab, row, 0), ", ".join(texts)))


def report_rows_above(table: Table) -> None:
    """Says which rows above the header were read, and warns of any that may be data but were not."""
    tab, findings, read = table.tab, table.findings, {row.index for row in table.above}
    note_titles(tab, table.header, findings, read)
    if read:
        message = f"The header has {count(len(read), 'row')} of data above it, as after a sort. They were read too."
        findings.warn(place(tab, table.header, 0), f"{message} Move this row back to the top, and freeze it.")
    for row in table.filled(range(table.header)):
        if row.index not in read and _may_be_data(row, beside_data=bool(read)):
            message = "This row is above the header, and was taken for a note. If it should count, move it below."
            findings.skip(place(tab, row.index, 0), message)


def _may_be_data(row: Row, beside_data: bool) -> bool:
    first = row.text(next(iter(row.table.columns)))
    is_total = any(word in TOTALS for word in words(first).strip(":").split())
    if row.is_example or is_total or len(row.texts) < 2:
        return False
    return beside_data or (bool(first) and holds_values(row))


def cells_of(tab: Tab, rows: Sequence[int], column: int) -> list[str]:
    """Gives the filled cells of a column."""
    return [text for row in rows if (text := tab.cell(row, column)) not in ("", "FALSE")]
